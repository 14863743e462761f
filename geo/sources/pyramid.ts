import { InputError, messageOf } from "../../io/input_error.ts";
import { Limiter } from "../../io/limiter.ts";
import { mapX, mapY, overlapTest, type Square, squareAt, squareId, wrap } from "../mercator.ts";
import { SharedCache } from "../shared_cache.ts";
import type { Tile } from "./decode_tile.ts";
import type { SourceContext } from "./source.ts";
import type { TileStore } from "./tile_store.ts";

export type Samples = Float32Array | Uint32Array;

/** What differs between a pyramid of heights and one of colours. */
export interface SampleKind<S extends Samples> {
  /** `null` for a tile that holds nothing. */
  decode(bytes: Uint8Array, tile: Square, signal: AbortSignal): Promise<Tile<S> | null>;
  /** An array in which every sample says "no data". */
  empty(length: number): S;
  /** Bilinear interpolation between the samples to the north-west, north-east, south-west and south-east. */
  blend(nw: number, ne: number, sw: number, se: number, u: number, v: number): number;
}

const PARALLEL_READS = 6;
/** Decoded tiles are kept only until their pages have been cut, so this need not be large. */
const DECODED_BYTES = 24 * 2 ** 20;

/** A store's tiles, decoded and cached, seen as one endless picture for each zoom. */
export class Pyramid<S extends Samples> {
  /** Samples along a tile's side. */
  tileSize = 256;
  readonly #store: TileStore;
  readonly #kind: SampleKind<S>;
  readonly #context: SourceContext;
  readonly #overlaps: (level: number, x: number, y: number) => boolean;
  readonly #reads = new Limiter(PARALLEL_READS);
  readonly #tiles = new SharedCache<number, Tile<S> | null>(DECODED_BYTES, (tile) => tile?.samples.byteLength ?? 512);

  constructor(store: TileStore, kind: SampleKind<S>, context: SourceContext) {
    this.#store = store;
    this.#kind = kind;
    this.#context = context;
    this.#overlaps = overlapTest(store.bounds);
  }

  /** Reads the coarsest tile in the middle of the data, which shows the tiles' size and whether the store answers. */
  async probe(): Promise<Tile<S> | null> {
    const { minZoom, bounds: [west, south, east, north] } = this.#store;
    const longitude = (west + east + (east < west ? 360 : 0)) / 2;
    const tile = await this.tile(squareAt(minZoom, mapX(longitude), mapY((south + north) / 2)));
    this.tileSize = tile?.size ?? this.tileSize;
    return tile;
  }

  tile(square: Square, signal?: AbortSignal): Promise<Tile<S> | null> {
    const { level, x, y } = square;
    // Tile cutters write all four children of a tile, so the parent's overlap with the bounds decides.
    const inside = level === 0 || this.#overlaps(level - 1, x >> 1, y >> 1);
    if (!inside || level < this.#store.minZoom || y < 0 || y >= 2 ** level) return Promise.resolve(null);
    return this.#tiles.get(squareId(level, x, y), (signal) => this.#read(square, signal), signal);
  }

  async #read(square: Square, signal: AbortSignal): Promise<Tile<S> | null> {
    const { counts } = this.#context;
    try {
      const bytes = await this.#reads.run(() => this.#store.read(square, signal), signal);
      const tile = bytes && await this.#kind.decode(bytes, square, signal);
      counts[tile ? "loaded" : "missing"]++;
      return tile;
    } catch (error) {
      signal.throwIfAborted();
      counts.failed++;
      const Failure = error instanceof InputError ? InputError : Error;
      throw new Failure(`tile ${square.level}/${square.x}/${square.y} of ${this.#store.name}: ${messageOf(error)}`);
    }
  }

  /**
   * A square window of the picture at a zoom, from the sample (`left`, `top`). Where a tile is absent its nearest
   * ancestor fills in, enlarged.
   */
  async window(zoom: number, left: number, top: number, size: number, signal?: AbortSignal): Promise<S> {
    const out = this.#kind.empty(size * size), side = this.tileSize, across = 2 ** zoom;
    const parts: Promise<void>[] = [];
    for (let y = Math.floor(top / side); y * side < top + size; y++) {
      for (let x = Math.floor(left / side); x * side < left + size; x++) {
        const square = { level: zoom, x: wrap(x, across), y: Math.max(0, Math.min(across - 1, y)) };
        // Past the map's end at a pole, the last row of samples goes on.
        const rowShift = (y - square.y) * side;
        parts.push(this.#paste(square, rowShift, out, size, left - x * side, top - y * side, signal));
      }
    }
    await Promise.all(parts);
    return out;
  }

  /** Copies the part of a tile that a window covers. (`left`, `top`) is the window's corner in the tile's samples. */
  async #paste(
    square: Square,
    rowShift: number,
    out: S,
    size: number,
    left: number,
    top: number,
    signal?: AbortSignal,
  ) {
    const side = this.tileSize;
    const x0 = Math.max(0, left), x1 = Math.min(side, left + size);
    const y0 = Math.max(0, top), y1 = Math.min(side, top + size);
    for (let up = 0; up <= square.level - this.#store.minZoom; up++) {
      const tile = await this.tile({ level: square.level - up, x: square.x >> up, y: square.y >> up }, signal);
      if (!tile) continue;
      const { samples, size: stride } = tile, part = 2 ** up, scale = stride / side / part, last = stride - 1;
      const cornerX = square.x % part * side, cornerY = square.y % part * side;
      for (let y = y0; y < y1; y++) {
        const v = Math.max(0, Math.min(last, (cornerY + y + rowShift + 0.5) * scale - 0.5));
        const row = Math.floor(v), north = row * stride, south = Math.min(last, row + 1) * stride;
        const start = (y - top) * size - left;
        if (scale === 1 && up === 0) {
          out.set(samples.subarray(north + x0, north + x1), start + x0);
          continue;
        }
        for (let x = x0; x < x1; x++) {
          const u = Math.max(0, Math.min(last, (cornerX + x + 0.5) * scale - 0.5));
          const west = Math.floor(u), east = Math.min(last, west + 1);
          out[start + x] = this.#kind.blend(
            samples[north + west],
            samples[north + east],
            samples[south + west],
            samples[south + east],
            u - west,
            v - row,
          );
        }
      }
      return;
    }
  }
}
