// Random fields over the map. A field of order n has 2 ** n cells around the world, so it wraps without a seam.

const TURN = 1024;
const COS = Float64Array.from({ length: TURN + 1 }, (_, i) => Math.cos(2 * Math.PI * i / TURN));
const SIN = Float64Array.from({ length: TURN + 1 }, (_, i) => Math.sin(2 * Math.PI * i / TURN));

/** A random direction, as a step of the turn, for a corner of a cell. */
function cornerAngle(column: number, row: number, seed: number): number {
  let hash = Math.imul(column, 0x27d4eb2d) ^ Math.imul(row, 0x165667b1) ^ seed;
  hash = Math.imul(hash ^ hash >>> 15, 0x85ebca6b);
  return Math.imul(hash ^ hash >>> 13, 0xc2b2ae35) >>> 22;
}

/** A seed for one field of a world. */
export function fieldSeed(world: number, field: number): number {
  const mixed = Math.imul(world ^ world >>> 16, 0x7feb352d) + Math.imul(field + 1, 0x9e3779b9) | 0;
  return Math.imul(mixed ^ mixed >>> 15, 0x846ca68b);
}

/** Gradient noise from about -1 to 1. */
export function swell(x: number, y: number, order: number, seed: number): number {
  // The shift keeps the fields' lattices, where each is zero, from lining up.
  const cells = 1 << order, px = x * cells + (seed & 255) / 256, py = y * cells + (seed >> 8 & 255) / 256;
  const column = Math.floor(px), row = Math.floor(py), u = px - column, v = py - row;
  const west = column & cells - 1, east = column + 1 & cells - 1;
  const a = cornerAngle(west, row, seed), b = cornerAngle(east, row, seed);
  const c = cornerAngle(west, row + 1, seed), d = cornerAngle(east, row + 1, seed);
  const s = u * u * u * (u * (u * 6 - 15) + 10), t = v * v * v * (v * (v * 6 - 15) + 10);
  const north = (COS[a] * u + SIN[a] * v) * (1 - s) + (COS[b] * (u - 1) + SIN[b] * v) * s;
  const south = (COS[c] * u + SIN[c] * (v - 1)) * (1 - s) + (COS[d] * (u - 1) + SIN[d] * (v - 1)) * s;
  return (north + (south - north) * t) * 1.6;
}

/** The value and the slope of a wave, each from -1 to 1. */
export interface Wave {
  value: number;
  slope: number;
}

/**
 * Stripes across the direction (`dx`, `dy`), whose length is the stripes to a cell. Each corner of a cell starts its
 * own wave at a random phase and the four are blended (phasor noise, Tricard et al. 2019), so the stripes can follow a
 * direction that changes from place to place.
 */
export function stripes(x: number, y: number, order: number, seed: number, dx: number, dy: number, out: Wave): void {
  const cells = 1 << order, px = x * cells + (seed & 255) / 256, py = y * cells + (seed >> 8 & 255) / 256;
  const column = Math.floor(px), row = Math.floor(py), u = px - column, v = py - row;
  const s = u * u * (3 - 2 * u), t = v * v * (3 - 2 * v);
  let cos = 0, sin = 0;
  for (let corner = 0; corner < 4; corner++) {
    const i = corner & 1, j = corner >> 1;
    const phase = cornerAngle(column + i & cells - 1, row + j, seed) + ((u - i) * dx + (v - j) * dy + 8) * TURN;
    const whole = phase | 0, part = phase - whole, at = whole & TURN - 1;
    const weight = (i ? s : 1 - s) * (j ? t : 1 - t);
    cos += (COS[at] + (COS[at + 1] - COS[at]) * part) * weight;
    sin += (SIN[at] + (SIN[at + 1] - SIN[at]) * part) * weight;
  }
  // Where the waves cancel the stripes fork. Restoring their full height there would leave a spike.
  const gain = 1 / Math.sqrt(cos * cos + sin * sin + 0.12);
  out.value = cos * gain;
  out.slope = -sin * gain;
}
