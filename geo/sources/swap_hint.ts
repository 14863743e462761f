import { type Bounds, wrap } from "../mercator.ts";

/** Whether a position lies within bounds, which may cross the antimeridian. */
export function contains([west, south, east, north]: Bounds, longitude: number, latitude: number): boolean {
  return latitude >= south && latitude <= north && wrap(longitude - west, 360) <= east - west + (east < west ? 360 : 0);
}

/** Advice for a position that lies outside the bounds, but would lie inside with its two numbers swapped. */
export function swapHint(longitude: number, latitude: number, bounds: Bounds): string | undefined {
  if (contains(bounds, longitude, latitude) || !contains(bounds, latitude, longitude)) return;
  return `longitude comes first: did you mean ${latitude},${longitude}?`;
}
