/** `value`, kept between `min` and `max`. */
export function clamp(value: number, min: number, max: number): number {
  return Math.min(Math.max(value, min), max);
}

/** `a` at `t` = 0 and `b` at `t` = 1; `t` is not clamped. */
export function lerp(a: number, b: number, t: number): number {
  return a + (b - a) * t;
}

/**
 * Carries `value` linearly from one range to another, without clamping. An empty source range acts as a step:
 * `toMin` below it, `toMax` from it on.
 */
export function remap(value: number, fromMin: number, fromMax: number, toMin: number, toMax: number): number {
  if (fromMin === fromMax) return value < fromMin ? toMin : toMax;
  return lerp(toMin, toMax, (value - fromMin) / (fromMax - fromMin));
}
