import type { Gpu } from "./gpu.ts";

/** Where the rows of a texture go in a larger picture of four bytes a pixel. */
export interface Placement {
  bytes: Uint8Array;
  width: number;
  left: number;
  top: number;
}

/** Copies a texture of four bytes a texel into a picture. The copy is queued at once, behind all submitted work. */
export async function readInto(gpu: Gpu, texture: GPUTexture, picture: Placement): Promise<void> {
  const { width, height } = texture, bytesPerRow = Math.ceil(width * 4 / 256) * 256;
  const staging = gpu.guard(() => {
    const buffer = gpu.buffer("read-back", bytesPerRow * height, GPUBufferUsage.MAP_READ);
    const encoder = gpu.device.createCommandEncoder();
    encoder.copyTextureToBuffer({ texture }, { buffer, bytesPerRow }, [width, height]);
    gpu.device.queue.submit([encoder.finish()]);
    return buffer;
  });
  try {
    await staging.mapAsync(GPUMapMode.READ).catch(async (error) => {
      await gpu.check();
      throw new Error(`the GPU device was lost: ${error.message}`);
    });
    const rows = new Uint8Array(staging.getMappedRange());
    for (let row = 0; row < height; row++) {
      const start = row * bytesPerRow;
      picture.bytes.set(
        rows.subarray(start, start + width * 4),
        ((picture.top + row) * picture.width + picture.left) * 4,
      );
    }
  } finally {
    gpu.free(staging);
  }
}
