import type { ElevationSource } from "../source.ts";

/** The lowest and the highest height. Before any is known, the low one is the greater. */
export type HeightRange = [low: number, high: number];

/** No dry land lies lower than the shore of the Dead Sea. */
const LOWEST_LAND = -450;

/** Widens a range to hold the heights that have data. */
export function widenRange(range: HeightRange, heights: Float32Array): void {
  let [low, high] = range;
  for (let i = 0; i < heights.length; i++) {
    if (heights[i] < low) low = heights[i];
    if (heights[i] > high) high = heights[i];
  }
  range[0] = low;
  range[1] = high;
}

/** What the range of heights says of a source that covers a limited area. */
export function factsOfRange([low, high]: HeightRange): Pick<ElevationSource, "floor" | "range" | "hasSeaFloor"> {
  if (low > high) return { floor: -100 };
  const hasSeaFloor = low < LOWEST_LAND ? true : low >= 0 ? false : undefined;
  return { floor: low - Math.max(1, 0.08 * (high - low)), range: [low, high], hasSeaFloor };
}
