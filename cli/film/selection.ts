// The part of a film that `--only` and `--shard` ask for.
import { InputError } from "../../io/input_error.ts";

export interface Selection {
  only?: [first: number, last: number];
  shard?: [index: number, count: number];
}

export function readSelection({ only, shard }: Record<string, unknown>): Selection {
  const selection: Selection = {};
  if (only !== undefined) {
    const [, first, last = first] = String(only).trim().match(/^(\d{1,9})(?:\s*[-–]\s*(\d{1,9}))?$/) ?? [];
    if (!(+first <= +last)) {
      throw new InputError(`--only "${only}": give a frame, or the first and the last, as in 0-59`);
    }
    selection.only = [+first, +last];
  }
  if (shard !== undefined) {
    const [, index, count] = String(shard).trim().match(/^(\d{1,9})\s*\/\s*(\d{1,9})$/) ?? [];
    if (!(+index < +count)) throw new InputError(`--shard "${shard}": give I/N with I from 0 to N-1, as in 0/4 or 3/4`);
    selection.shard = [+index, +count];
  }
  return selection;
}

/** The frames' numbers, in order. A shard is a run of neighbours, which share most of their terrain. */
export function selectFrames({ only, shard: [index, count] = [0, 1] }: Selection, frames: number): number[] {
  const [first, last] = only ?? [0, frames - 1];
  if (last >= frames) throw new InputError(`--only asks for frame ${last}, but the film has frames 0 to ${frames - 1}`);
  const [start, end] = [index, index + 1].map((part) => first + Math.ceil(part * (last + 1 - first) / count));
  return Array.from({ length: end - start }, (_, i) => start + i);
}
