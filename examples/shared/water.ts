import type { Stage } from "@kaibab/engine";

/** The altitude of a stage's water; -Infinity where it has none. */
export function waterLevel({ look: { water = false } = {} }: Stage): number {
  return water === false ? -Infinity : typeof water === "number" ? water : water.level ?? 0;
}
