/** What read-back must know about a texture format, all of it taken from the format's name. */
export interface FormatInfo {
  channels: number;
  kind: "unorm" | "snorm" | "float" | "uint" | "sint" | "depth";
  /** Bits a channel, where a copy gives an array of plain numbers. Absent for packed and opaque formats. */
  bits?: number;
}

/** Describes an uncompressed colour or depth format; undefined for any other. */
export function describeFormat(format: GPUTextureFormat): FormatInfo | undefined {
  const plain = /^(r|rg|rgba|bgra)(8|16|32)(unorm|snorm|float|uint|sint)(-srgb)?$/.exec(format);
  if (plain) return { channels: plain[1].length, kind: plain[3] as FormatInfo["kind"], bits: Number(plain[2]) };
  if (format === "depth16unorm") return { channels: 1, kind: "depth", bits: 16 };
  if (format.startsWith("depth32float")) return { channels: 1, kind: "depth", bits: 32 };
  if (format.startsWith("depth24plus")) return { channels: 1, kind: "depth" };
  if (format === "rg11b10ufloat" || format === "rgb9e5ufloat") return { channels: 3, kind: "float" };
  if (format === "rgb10a2unorm") return { channels: 4, kind: "unorm" };
  if (format === "rgb10a2uint") return { channels: 4, kind: "uint" };
}

/** Turns tightly packed texels of a format that has `bits` into the numbers they stand for. */
export function decodeTexels(
  bytes: ArrayBuffer,
  { kind, bits = 32 }: FormatInfo,
): Float32Array | Uint32Array | Int32Array {
  const unsigned = new (bits === 8 ? Uint8Array : bits === 16 ? Uint16Array : Uint32Array)(bytes);
  const signed = new (bits === 8 ? Int8Array : bits === 16 ? Int16Array : Int32Array)(bytes);
  if (kind === "uint") return new Uint32Array(unsigned);
  if (kind === "sint") return new Int32Array(signed);
  if (bits === 32) return new Float32Array(bytes);
  if (kind === "float") return new Float32Array(new Float16Array(bytes));
  if (kind === "snorm") return new Float32Array(signed).map((n) => Math.max(n / (2 ** (bits - 1) - 1), -1));
  return new Float32Array(unsigned).map((n) => n / (2 ** bits - 1));
}
