import type { Pixels } from "../io/pixels.ts";

/** The colours of errors from 0 to 1. Lightness rises all the way, so the map also reads without colour vision. */
export const HEAT_COLOURS: number[][] = [[0, 0, 0], [84, 24, 130], [190, 52, 118], [250, 138, 84], [255, 250, 196]];

/** A picture of a comparison's errors. */
export function heatMap(errors: Float32Array, width: number): Pixels {
  const pixels = new Uint8Array(4 * errors.length).fill(255);
  errors.forEach((error, i) => {
    const position = error * (HEAT_COLOURS.length - 1);
    const stop = Math.min(Math.floor(position), HEAT_COLOURS.length - 2);
    const [from, to] = [HEAT_COLOURS[stop], HEAT_COLOURS[stop + 1]];
    for (let c = 0; c < 3; c++) pixels[4 * i + c] = Math.round(from[c] + (to[c] - from[c]) * (position - stop));
  });
  return { width, height: errors.length / width, pixels };
}
