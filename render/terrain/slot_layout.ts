// Gives pages slots that depend on the set of pages alone, and that mostly stay the same when a few come or go.
import type { Square } from "../../geo/mercator.ts";

/** The slot that a square asks for at its nth try. */
function wish({ level, x, y }: Square, attempt: number, slots: number): number {
  let hash = 0;
  for (const part of [level, x, y, attempt]) {
    hash = Math.imul(hash ^ part, 0x9e3779b1) + 1;
    hash ^= hash >>> 15;
  }
  return (hash >>> 0) % slots;
}

/**
 * The page of each slot. All ask for a slot by a hash of their square; the first in a fixed order gets it, and the
 * others try again. There must be a slot for each, and with a tenth to spare few need many tries.
 */
export function assignSlots<Page extends Square>(pages: Iterable<Page>, slots: number): (Page | undefined)[] {
  const owners = new Array<Page | undefined>(slots).fill(undefined);
  let waiting = [...pages].sort((a, b) => a.level - b.level || a.y - b.y || a.x - b.x);
  for (let attempt = 0; waiting.length > 0; attempt++) {
    waiting = waiting.filter((page) => (owners[wish(page, attempt, slots)] ??= page) !== page);
  }
  return owners;
}
