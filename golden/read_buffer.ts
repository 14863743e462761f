import { throwOnGpuError } from "./error_scope.ts";

/** A typed array whose elements a shader can hold. */
export type NumberArray =
  | Int8Array
  | Uint8Array
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | Float16Array
  | Float32Array
  | BigUint64Array;

/** The part of a buffer that {@linkcode readBuffer} reads. */
export interface ReadBufferOptions {
  /** Bytes to skip. Default: 0. */
  byteOffset?: number;
  /** Elements to read. Default: as many as remain. */
  length?: number;
}

/**
 * Copies a buffer to the CPU, after all work submitted so far. The buffer needs `COPY_SRC` or `MAP_READ` usage.
 *
 * @example
 * ```ts
 * import { readBuffer } from "@kaibab/engine/golden";
 *
 * const device = await (await navigator.gpu.requestAdapter())!.requestDevice();
 * const buffer = device.createBuffer({ size: 16, usage: GPUBufferUsage.COPY_SRC });
 * console.log(await readBuffer(device, buffer, Float32Array)); // [0, 0, 0, 0]
 * device.destroy();
 * ```
 */
export async function readBuffer<T extends NumberArray>(
  device: GPUDevice,
  buffer: GPUBuffer,
  type: { new (bytes: ArrayBuffer): T; BYTES_PER_ELEMENT: number },
  options: ReadBufferOptions = {},
): Promise<T> {
  const what = `Cannot read buffer ${JSON.stringify(buffer.label)}`;
  const { byteOffset = 0, length = Math.floor((buffer.size - byteOffset) / type.BYTES_PER_ELEMENT) } = options;
  const end = byteOffset + length * type.BYTES_PER_ELEMENT;
  // The GPU copies and maps whole words, so a little more may be fetched than is returned.
  const from = byteOffset - byteOffset % 8;
  const size = Math.ceil(end / 4) * 4 - from;
  if (![byteOffset, length].every((n) => Number.isInteger(n) && n >= 0) || from + size > buffer.size) {
    throw new RangeError(`${what}: ${length} elements at byte ${byteOffset} are not within its ${buffer.size} bytes`);
  }
  if (length === 0) return new type(new ArrayBuffer(0));

  let bytes: ArrayBuffer;
  if (buffer.usage & GPUBufferUsage.MAP_READ) {
    bytes = await mapCopy(buffer, from, size);
  } else if (buffer.usage & GPUBufferUsage.COPY_SRC) {
    bytes = await download(device, what, size, (encoder, to) => encoder.copyBufferToBuffer(buffer, from, to, 0, size));
  } else {
    throw new TypeError(`${what}: add GPUBufferUsage.COPY_SRC to its usage`);
  }
  return new type(bytes.slice(byteOffset - from, end - from));
}

/** Lets `copy` fill a staging buffer and returns its bytes. A refused copy throws, or it would read as zeros. */
export async function download(
  device: GPUDevice,
  what: string,
  size: number,
  copy: (encoder: GPUCommandEncoder, staging: GPUBuffer) => void,
): Promise<ArrayBuffer> {
  const usage = GPUBufferUsage.COPY_DST | GPUBufferUsage.MAP_READ;
  const staging = device.createBuffer({ label: "read-back", size, usage });
  try {
    await throwOnGpuError(device, what, () => {
      const encoder = device.createCommandEncoder();
      copy(encoder, staging);
      device.queue.submit([encoder.finish()]);
    });
    return await mapCopy(staging, 0, size);
  } finally {
    staging.destroy();
  }
}

async function mapCopy(buffer: GPUBuffer, offset: number, size: number): Promise<ArrayBuffer> {
  await buffer.mapAsync(GPUMapMode.READ, offset, size);
  const bytes = buffer.getMappedRange(offset, size).slice(0);
  buffer.unmap();
  return bytes;
}
