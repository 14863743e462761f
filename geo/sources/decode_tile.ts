// Turns a tile's bytes into samples. Runs in a worker.
import { decodeImage } from "../../io/image.ts";
import { InputError } from "../../io/input_error.ts";
import { DEEPEST, HIGHEST } from "../ellipsoid.ts";

/** How a picture's colours stand for heights: Terrarium, or Mapbox's Terrain-RGB. */
export type HeightEncoding = "terrarium" | "mapbox";

/** A square of samples, row by row from the north. */
export interface Tile<Samples> {
  size: number;
  samples: Samples;
}

export async function decodeColourTile({ bytes }: { bytes: Uint8Array }): Promise<Tile<Uint32Array>> {
  const { width, height, pixels } = await decodeImage(bytes);
  if (width !== height || width < 128 || (width & (width - 1)) !== 0) {
    throw new InputError(`a ${width}x${height} picture, but tiles must be squares of 128, 256, 512 or 1024 pixels`);
  }
  return { size: width, samples: new Uint32Array(pixels.buffer, pixels.byteOffset, width * height) };
}

export async function decodeHeightTile(
  input: { bytes: Uint8Array; encoding: HeightEncoding },
): Promise<Tile<Float32Array>> {
  const { size, samples: colours } = await decodeColourTile(input);
  const [step, lowest] = input.encoding === "terrarium" ? [1 / 256, -32768] : [0.1, -10000];
  const samples = new Float32Array(colours.length);
  for (let i = 0; i < samples.length; i++) {
    const colour = colours[i], code = (colour & 0xff) << 16 | colour & 0xff00 | colour >> 16 & 0xff;
    const height = lowest + code * step;
    samples[i] = colour >>> 24 === 0 || code === 0 || height < DEEPEST || height > HIGHEST ? NaN : height;
  }
  return { size, samples };
}
