// Tells the floor of the sea from dry land below sea level.
import type { Bounds } from "../mercator.ts";
import { contains, widthOf } from "./bounds.ts";

/** No dry land lies lower than the shore of the Dead Sea, and outside the depressions hardly any below the second. */
const LOWEST_LAND = -450, LOWEST_USUAL_LAND = -30;

/** Where much dry land lies below sea level. */
const DEPRESSIONS: Bounds[] = [
  [35.1, 30.3, 35.9, 33.2], // Jordan valley
  [25, 28.3, 31.3, 30.6], // Qattara and Faiyum
  [39.8, 11.3, 42.5, 14.7], // Danakil and Assal
  [44.5, 36.5, 58.5, 50], // Caspian lowland
  [88, 42.3, 90.5, 43.1], // Turpan
  [-117.4, 35.7, -116.4, 36.9], // Death Valley
  [-116.4, 32.2, -115.1, 33.9], // Salton Sink
  [-68.9, -49.9, -67.9, -49.3], // San Julián
  [135.8, -29.8, 138.5, -27.5], // Lake Eyre
  [4.5, 50.7, 7, 53.2], // Polders and lignite pits
];

/** Whether a position lies in a region where ground below sea level is dry, so that no sea should be drawn there. */
export function inDepression(longitude: number, latitude: number): boolean {
  return DEPRESSIONS.some((bounds) => contains(bounds, longitude, latitude));
}

/** Whether an area whose lowest ground is `low` includes sea floor. Undefined where that cannot be told. */
export function showsSeaFloor(low: number, bounds: Bounds): boolean | undefined {
  if (low >= 0) return false;
  const dry = inDepression(bounds[0] + widthOf(bounds) / 2, (bounds[1] + bounds[3]) / 2);
  return low < (dry ? LOWEST_LAND : LOWEST_USUAL_LAND) || undefined;
}
