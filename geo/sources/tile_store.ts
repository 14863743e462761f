import { describeUrl } from "../../io/location.ts";
import { readIfPresent } from "../../io/read.ts";
import { type Bounds, type Square, WORLD } from "../mercator.ts";
import type { HeightEncoding } from "./decode_tile.ts";
import type { SourceContext } from "./source.ts";

/** What is known of a pyramid of tiles before any is read. */
export interface PyramidFacts {
  minZoom: number;
  maxZoom: number;
  bounds: Bounds;
  encoding?: HeightEncoding;
  credit?: string;
}

/** Somewhere that encoded tiles come from. A tile is addressed as a square whose level is its zoom. */
export interface TileStore extends PyramidFacts {
  /** The store as messages call it, free of keys. */
  name: string;
  /** A tile's bytes, or `null` where there is none. */
  read(tile: Square, signal?: AbortSignal): Promise<Uint8Array | null>;
}

/** A URL's path has its braces escaped. */
const PLACEHOLDER = /(?:\{|%7B)(z|x|-?y)(?:\}|%7D)/gi;

/** Whether a URL has places for a tile's numbers. */
export function isTemplate(url: URL): boolean {
  return url.href.search(PLACEHOLDER) >= 0;
}

/** Tiles at a URL with `{z}`, `{x}` and `{y}` in it. `{-y}` counts rows from the south. */
export function templateStore(template: URL, facts: Partial<PyramidFacts>, context: SourceContext): TileStore {
  return {
    ...facts,
    name: describeUrl(template),
    minZoom: facts.minZoom ?? 0,
    maxZoom: facts.maxZoom ?? 20,
    bounds: facts.bounds ?? WORLD,
    read({ level, x, y }, signal) {
      const numbers: Record<string, number> = { z: level, x, y, "-y": 2 ** level - 1 - y };
      const url = template.href.replace(PLACEHOLDER, (_, name: string) => String(numbers[name.toLowerCase()]));
      return readIfPresent(new URL(url), { fetch: context.fetch, signal });
    },
  };
}
