// The files that `render` writes.
import { encodeJpeg, encodePng } from "../io/image.ts";
import { InputError } from "../io/input_error.ts";
import type { Pixels } from "../io/pixels.ts";

/** Gives the encoder that a file's name asks for. Throws if there is none, before any work is done. */
export function pictureEncoder(file: string): (picture: Pixels, credits: string[]) => Promise<Uint8Array> {
  if (/\.jpe?g$/i.test(file)) return encodeJpeg;
  if (!/\.png$/i.test(file)) throw new InputError(`cannot tell what to write to ${file}; end its name in .png or .jpg`);
  return (picture, credits) => encodePng(picture, { text: { Software: "Kaibab", Copyright: credits.join("; ") } });
}

/** A greyscale Portable Float Map: little-endian, bottom row first. */
export function encodePfm(values: Float32Array, width: number, height: number): Uint8Array {
  const header = new TextEncoder().encode(`Pf\n${width} ${height}\n-1.0\n`);
  const bytes = new Uint8Array(header.length + values.byteLength), view = new DataView(bytes.buffer, header.length);
  bytes.set(header);
  for (let row = 0; row < height; row++) {
    for (let x = 0; x < width; x++) {
      view.setFloat32((row * width + x) * 4, values[(height - 1 - row) * width + x], true);
    }
  }
  return bytes;
}

/** Throws now if a file could not be written later, because it or a part of its path is of the wrong kind. */
export async function checkWritable(file: string): Promise<void> {
  const found = await Deno.stat(file).catch((error) => {
    if (error instanceof Deno.errors.NotADirectory) {
      throw new InputError(`cannot write ${file}: a part of its path is a file`);
    }
  });
  if (found && !found.isFile) throw new InputError(`cannot write ${file}: it is a folder or a device; name a file`);
}
