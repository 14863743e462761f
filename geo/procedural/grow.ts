// Makes one page of the invented world. Runs in a worker.
import { EQUATOR, type Square } from "../mercator.ts";
import { BORDER, HEIGHT_CELLS, HEIGHT_STRIDE } from "../page.ts";
import { stripes, swell, type Wave } from "./fields.ts";
import { ease, type Landform, landformAt, worldSeeds } from "./landform.ts";

/** The orders of the widest gullies (2.4 km) and of the narrowest (5 m). */
const FIRST_GULLY = 14, LAST_GULLY = 23;
/** A gully's depth for its width. */
const GULLY_DEPTH = 0.075;
/** The thickness of a pair of hard and soft beds in canyon country, in metres. */
const BED = 260;

const form: Landform = { height: 0, dryness: 0, rank: 0 };
const wave: Wave = { value: 0, slope: 0 };

/** Hard beds stand as cliffs and soft ones weather to benches. */
function terrace(height: number): number {
  const phase = 2 * Math.PI * height / BED;
  const bent = phase + 0.9 * Math.sin(phase * 0.41);
  return height + BED / (2 * Math.PI) * (0.62 * Math.sin(bent) + 0.13 * Math.sin(2 * bent));
}

/**
 * Heights, dryness and hollowness for a square. Each sample depends on its place on the map and on the level alone, so
 * neighbouring pages agree exactly where they overlap.
 *
 * Gullies are stripes that run down the slope, in octaves. Each octave sees the slope that the wider ones left, so
 * small gullies branch off large ones; and it spares their crests and beds, which therefore stay sharp and unbroken.
 */
export function growLand({ seed, level, x, y }: Square & { seed: number }): { samples: Float32Array } {
  const seeds = worldSeeds(seed), spacing = 1 / (HEIGHT_CELLS * 2 ** level), metres = spacing * EQUATOR;
  // One more sample all round gives the slope.
  const stride = HEIGHT_STRIDE + 2, left = x * HEIGHT_CELLS - BORDER - 0.5, top = y * HEIGHT_CELLS - BORDER - 0.5;
  const base = new Float64Array(stride * stride), dry = base.slice(), ranks = base.slice();
  for (let row = 0, at = 0; row < stride; row++) {
    for (let column = 0; column < stride; column++, at++) {
      landformAt((left + column) * spacing, (top + row) * spacing, seeds, form);
      base[at] = form.height;
      dry[at] = form.dryness;
      ranks[at] = form.rank;
    }
  }

  // Anything narrower than four samples would alias.
  const finest = Math.min(LAST_GULLY, level + Math.log2(HEIGHT_CELLS) - 2);
  const plane = HEIGHT_STRIDE ** 2, samples = new Float32Array(3 * plane);
  for (let row = 1, out = 0; row <= HEIGHT_STRIDE; row++) {
    for (let column = 1; column <= HEIGHT_STRIDE; column++, out++) {
      const at = row * stride + column, px = (left + column) * spacing, py = (top + row) * spacing;
      let slopeX = (base[at + 1] - base[at - 1]) / (2 * metres);
      let slopeY = (base[at + stride] - base[at - stride]) / (2 * metres);
      const steepness = Math.sqrt(slopeX * slopeX + slopeY * slopeY);
      const strength = ease(-150, 900, base[at]) * (1 - dry[at] * ease(0.75, 1, ranks[at]) * 0.9) + 0.03;
      let height = base[at], open = ease(0, 0.45, steepness), shape = ranks[at] * (1 - dry[at]), hollow = 0;
      let depth = GULLY_DEPTH * strength * EQUATOR / (1 << FIRST_GULLY), weight = 0.5;

      for (let order = FIRST_GULLY; order <= finest; order++) {
        const length = Math.sqrt(slopeX * slopeX + slopeY * slopeY) + 1e-9;
        const acrossX = -slopeY / length, acrossY = slopeX / length;
        stripes(px, py, order, seeds[order], acrossX * 0.85, acrossY * 0.85, wave);
        shape += (wave.value - shape) * open;
        height += (shape - 0.25) * depth + swell(px, py, order, seeds[order + 16]) * depth * 0.35;
        hollow -= shape * weight;
        // The slope of a V, not of a sine, so that side gullies leave their parent straight and at an even angle.
        const flank = wave.slope / (Math.abs(wave.slope) + 0.15), tilt = flank * open * 0.42;
        slopeX += acrossX * tilt;
        slopeY += acrossY * tilt;
        open = (1 - (1 - open) ** 2) * Math.min(1, Math.abs(wave.slope) * 1.6);
        depth *= order < 19 ? 0.48 : 0.4;
        weight *= 0.72;
      }

      samples[out] = dry[at] > 0 ? height + (terrace(height) - height) * dry[at] * ease(20, 150, height) : height;
      samples[out + plane] = dry[at];
      samples[out + 2 * plane] = hollow;
    }
  }
  return { samples };
}
