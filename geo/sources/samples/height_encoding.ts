// Heights that are stored as colours.
import { InputError } from "../../../io/input_error.ts";
import { DEEPEST, HIGHEST } from "../../ellipsoid.ts";
import type { HeightEncoding } from "../options.ts";

/** The metres of one step of the 24-bit code, and of code 0. */
const CODES = { terrarium: [1 / 256, -32768], mapbox: [0.1, -10000] } as const;
/** Even at zoom 0, neighbouring heights differ by less than this many metres on average. A photo's differ by more. */
const ROUGHEST = 600;

/** A source that was named for elevation holds pictures. */
export class NotHeightsError extends InputError {
  constructor(name: string) {
    super(`${name} holds colours, not heights in the Terrarium or Terrain-RGB encoding; use it with --imagery`);
  }
}

/** The metres that opaque colours stand for. Black, transparent and impossible ones give NaN. */
export function decodeHeights(colours: Uint32Array, encoding: HeightEncoding): Float32Array {
  const [step, lowest] = CODES[encoding], heights = new Float32Array(colours.length);
  for (let i = 0; i < heights.length; i++) {
    const colour = colours[i], code = (colour & 0xff) << 16 | colour & 0xff00 | colour >> 16 & 0xff;
    const height = lowest + code * step;
    // -9999 is a raster's mark for a void, which tile cutters pass on.
    const isVoid = colour >>> 24 === 0 || code === 0 || height === -9999;
    heights[i] = isVoid || height < DEEPEST || height > HIGHEST ? NaN : height;
  }
  return heights;
}

/**
 * What colours seem to hold. The two encodings cannot be confused: heights on Earth have a red of at most 2 in one,
 * and of 84 to 165 in the other.
 */
export function guessContent(colours: Uint32Array): HeightEncoding | "grey" | "picture" | "nothing" {
  const pairs: number[] = [], step = Math.ceil(colours.length / 4096) | 1;
  const hasData = (colour: number) => colour >>> 24 !== 0 && (colour & 0xffffff) !== 0;
  for (const stride of [step, 1]) {
    for (let at = 0; at < colours.length && pairs.length < 8192; at += stride) {
      if (hasData(colours[at])) pairs.push(colours[at], colours[at + 1] ?? colours[at]);
    }
    if (pairs.length > 0) break;
  }
  if (pairs.length === 0) return "nothing";
  if (pairs.every((colour) => (colour & 0xffff) === (colour >> 8 & 0xffff))) return "grey";
  for (const encoding of ["terrarium", "mapbox"] as const) {
    const heights = decodeHeights(Uint32Array.from(pairs), encoding);
    let plausible = 0, roughness = 0;
    for (let at = 0; at < heights.length; at += 2) {
      if (!Number.isNaN(heights[at]) || (pairs[at] & 0xffffff) === 0x0a0000) plausible++;
      roughness += Math.abs(heights[at] - heights[at + 1]) || 0;
    }
    if (plausible >= 0.9 * pairs.length / 2 && roughness < ROUGHEST * plausible) return encoding;
  }
  return "picture";
}

/** What to tell the user where a source did not state its encoding. */
export function inferenceNote(name: string, encoding: HeightEncoding): string {
  return `${name} does not state its encoding; its heights are plausible as ${encoding} (--encoding ${encoding})`;
}
