import { assertAlmostEquals, assertEquals, assertGreater, assertLess } from "@std/assert";
import { flip } from "../../golden/flip.ts";
import type { Pixels } from "../../golden/mod.ts";
import { flat, paint } from "./fixtures/pictures.ts";

// The CIELAB values of sRGB's green and blue under D65, as any colour table gives them.
const [GREEN, BLUE] = [[87.735, -86.183, 83.179], [32.297, 79.188, -107.86]];

function colourError(p: number[], q: number[]) {
  const distance = ([l, a, b]: number[], [m, c, d]: number[]) =>
    (Math.abs(l - m) + Math.hypot(l * a - m * c, l * b - m * d) / 100) ** 0.7;
  const share = distance(p, q) / distance(GREEN, BLUE);
  return share < 0.4 ? share * 0.95 / 0.4 : 0.95 + 0.05 * (share - 0.4) / 0.6;
}

Deno.test("flat colours have the error that their CIELAB values give", () => {
  const error = (a: number | number[], b: number | number[]) => flip(flat(a), flat(b), 67)[0];
  assertEquals(error(90, 90), 0);
  assertAlmostEquals(error([0, 255, 0], [0, 0, 255]), 1, 1e-5);
  assertAlmostEquals(error(0, 255), 0.9674, 1e-4);
  assertAlmostEquals(error(119, 128), colourError([50.034, 0, 0], [53.585, 0, 0]), 2e-4);
  assertAlmostEquals(error([255, 0, 0], 128), colourError([53.241, 80.092, 67.203], [53.585, 0, 0]), 2e-4);
});

/** One pixel's error by the paper's formulas as they stand: square kernels, YyCxCz and the standard's own matrices. */
function literalFlip(pictures: Pixels[], px: number, py: number, ppd: number) {
  const times = (m: number[][], v: number[]) => m.map((row) => row[0] * v[0] + row[1] * v[1] + row[2] * v[2]);
  const toXyz = [[0.4124564, 0.3575761, 0.1804375], [0.2126729, 0.7151522, 0.072175], [0.0193339, 0.119192, 0.9503041]];
  const toRgb = [[3.2404542, -1.5371385, -0.4985314], [-0.969266, 1.8760108, 0.041556], [
    0.0556434,
    -0.2040259,
    1.0572252,
  ]];
  const white = times(toXyz, [1, 1, 1]);
  const relativeXyz = (rgb: number[]) => times(toXyz, rgb).map((value, c) => value / white[c]);
  const opponent = ([x, y, z]: number[]) => [116 * y - 16, 500 * (x - y), 200 * (y - z)];

  const [a, b] = pictures.map(({ width, height, pixels }) => {
    const filter = (channel: number, radius: number, weight: (x: number, y: number) => number) => {
      const sums = [[0, 0], [0, 0]]; // Weighted values and weights, apart for each sign of the weight.
      for (let y = -radius; y <= radius; y++) {
        for (let x = -radius; x <= radius; x++) {
          const i = Math.min(Math.max(py + y, 0), height - 1) * width + Math.min(Math.max(px + x, 0), width - 1);
          const stored = Array.from(pixels.subarray(4 * i, 4 * i + 3), (byte) => byte / 255);
          const rgb = stored.map((v) => v > 0.04045 ? ((v + 0.055) / 1.055) ** 2.4 : v / 12.92);
          const w = weight(x, y);
          sums[Number(w < 0)][0] += w * opponent(relativeXyz(rgb))[channel];
          sums[Number(w < 0)][1] += Math.abs(w);
        }
      }
      return sums.reduce((total, [value, weights]) => total + (weights && value / weights), 0);
    };
    const gauss = (a: number, b: number, x: number, y: number) =>
      a * Math.sqrt(Math.PI / b) * Math.exp(-(Math.PI ** 2) * (x * x + y * y) / ppd ** 2 / b);
    const radius = Math.ceil(3 * Math.sqrt(0.04 / (2 * Math.PI ** 2)) * ppd);
    const y = (filter(0, radius, (x, y) => gauss(1, 0.0047, x, y)) + 16) / 116;
    const x = y + filter(1, radius, (x, y) => gauss(1, 0.0053, x, y)) / 500;
    const z = y - filter(2, radius, (x, y) => gauss(34.1, 0.04, x, y) + gauss(13.5, 0.025, x, y)) / 200;
    const rgb = times(toRgb, [x, y, z].map((v, c) => v * white[c])).map((v) => Math.min(Math.max(v, 0), 1));
    const lab = opponent(relativeXyz(rgb).map((t) => t > 0.008856 ? Math.cbrt(t) : 7.787 * t + 16 / 116));

    const sigma = 0.041 * ppd;
    const feature = (factor: (t: number) => number) => {
      const along = (axis: number) =>
        filter(
          0,
          Math.ceil(3 * sigma),
          (...p) => factor(p[axis]) * Math.exp(-(p[0] ** 2 + p[1] ** 2) / 2 / sigma ** 2),
        );
      return Math.hypot(along(0), along(1)) / 116;
    };
    return { lab, edge: feature((t) => -t), point: feature((t) => t * t / sigma ** 2 - 1) };
  });
  const feature = Math.sqrt(Math.max(Math.abs(a.edge - b.edge), Math.abs(a.point - b.point)) / Math.SQRT2);
  return colourError(a.lab, b.lab) ** (1 - feature);
}

Deno.test("the separable filters agree with the paper's square ones, also at the borders", () => {
  const a = paint(23, 9, (x, y) => [x * 11, (x * y * 37) % 256, x > 11 ? 250 : 5]);
  const b = paint(23, 9, (x, y) => x === 5 && y === 4 ? 255 : [x * 10, (x * y * 37) % 256, y > 4 ? 200 : 30]);
  for (const ppd of [20, 67]) {
    const errors = flip(a, b, ppd);
    for (let i = 0; i < errors.length; i += 7) {
      assertAlmostEquals(errors[i], literalFlip([a, b], i % 23, Math.floor(i / 23), ppd), 5e-4, `pixel ${i}`);
    }
  }
});

Deno.test("a fine pattern blends into its average from afar, but not from close by", () => {
  const checks = paint(40, 40, (x, y) => (x + y) % 2 * 255);
  const centre = (ppd: number) => flip(checks, flat(188, 40, 40), ppd)[20 * 40 + 20];
  assertLess(centre(67), 0.03);
  assertGreater(centre(10), 0.5);
});
