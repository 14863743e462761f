import type { Bounds } from "../mercator.ts";
import { contains } from "./bounds.ts";

/** Advice for a position that lies outside the bounds, but would lie inside with its two numbers swapped. */
export function swapHint(longitude: number, latitude: number, bounds: Bounds): string | undefined {
  if (contains(bounds, longitude, latitude) || !contains(bounds, latitude, longitude)) return;
  return `longitude comes first: did you mean ${latitude},${longitude}?`;
}
