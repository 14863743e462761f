import { DEEPEST, HIGHEST } from "./ellipsoid.ts";
import { GroundBox } from "./ground_box.ts";
import { mapScale, type Square, wrap } from "./mercator.ts";
import { BORDER, HEIGHT_CELLS, HEIGHT_STRIDE, type HeightPage, type ImageryPage, windowIn } from "./page.ts";
import type { Tileset } from "./tileset.ts";
import type { Viewpoint } from "./viewpoint.ts";
import type { VoxelGrid } from "./voxel_grid.ts";

/** Columns along a chunk's side. */
export const CHUNK = 32;
/** Rings are made from nodes no coarser than this, so that whole chunks go around the world. */
const COARSEST_LEVEL = 6;

/** A node that a chunk or its rim of neighbouring columns overlaps, with the pages that serve it. */
export interface ChunkPart extends Square {
  /** The node's corner, in columns from the chunk's. */
  left: number;
  top: number;
  heights?: HeightPage;
  imagery?: ImageryPage;
}

/** A square of columns of one ring. */
export interface Chunk {
  readonly ring: number;
  readonly x: number;
  readonly y: number;
  readonly box: GroundBox;
  readonly parts: ChunkPart[];
  /** Altitudes that its ground lies between. */
  low: number;
  high: number;
  /** Counts up whenever one of its pages changes. */
  version: number;
}

/** A chunk in a view. */
export interface SeenChunk {
  chunk: Chunk;
  distance: number;
  /** A bit for each side (east, west, south, north) on which the ring ends. */
  openSides: number;
  /** The chunk of the next ring out that it was split from. */
  parent?: SeenChunk;
}

/** `openSides` of a chunk whose neighbours are not known to match it. */
export const ALL_SIDES = 15;

/** How high something other than the terrain stands in a square of the map, or -Infinity. */
export type Standing = (x: number, y: number, size: number) => number;

const SIDES = [[1, 0], [-1, 0], [0, 1], [0, -1]];

function isAsFine(page: Square | undefined, other: Square | undefined): boolean {
  return (page?.level ?? -1) >= (other?.level ?? -1);
}

/**
 * The chunks around an eye: rings of ever larger cubes that tile the ground without gaps. Which chunks make up the
 * window depends on the eye's place on the map alone, and what a chunk holds does not depend on the eye at all.
 */
export class VoxelWindow {
  readonly grid: VoxelGrid;
  /** A ring ends about this many of its own columns from the eye. */
  radius: number;
  /** The outermost ring. */
  lastRing = 0;
  readonly #tileset: Tileset;
  readonly #standing?: Standing;
  readonly #chunks = new Map<string, Chunk>();
  #eye = { x: 0, y: 0 };
  #range = 0;

  constructor(tileset: Tileset, grid: VoxelGrid, radius: number, standing?: Standing) {
    this.#tileset = tileset;
    this.grid = grid;
    this.radius = radius;
    this.#standing = standing;
  }

  /** Centres the window on a point of the map, with a range in metres. */
  moveTo(x: number, y: number, range: number): void {
    const columns = this.grid.columns(0);
    this.#eye = { x: x * columns, y: y * columns };
    this.#range = range / mapScale(y) * columns;
    const rings = Math.ceil(Math.log2(this.#range / this.radius));
    this.lastRing = Math.max(0, Math.min(rings, this.grid.level - COARSEST_LEVEL));
    for (const [key, { ring, x, y }] of this.#chunks) if (!this.#reached(ring, x, y)) this.#chunks.delete(key);
  }

  /** Whether a chunk is one of those that the window is made of now. */
  holds({ ring, x, y }: { ring: number; x: number; y: number }): boolean {
    return this.#reached(ring, x, y) && !this.#splits(ring, x, y);
  }

  /** Whether it is one of those, or has been split into some of them. */
  spans({ ring, x, y }: { ring: number; x: number; y: number }): boolean {
    return this.#reached(ring, x, y);
  }

  /** Columns of ring 0 from the eye to a chunk's nearest point. */
  #distance(ring: number, x: number, y: number): number {
    const side = CHUNK * 2 ** ring, around = this.grid.columns(0);
    const east = wrap((x + 0.5) * side - this.#eye.x + around / 2, around) - around / 2;
    const dx = Math.max(0, Math.abs(east) - side / 2),
      dy = Math.max(0, Math.abs((y + 0.5) * side - this.#eye.y) - side / 2);
    return Math.sqrt(dx * dx + dy * dy);
  }

  #splits(ring: number, x: number, y: number): boolean {
    // The split goes by the parent's nearest point, so its children reach a little past that.
    return ring > 0 && this.#distance(ring, x, y) < (this.radius - CHUNK) * 2 ** (ring - 1);
  }

  #reached(ring: number, x: number, y: number): boolean {
    if (ring > this.lastRing || y < 0 || y * CHUNK >= this.grid.columns(ring)) return false;
    return this.#distance(ring, x, y) < this.#range &&
      (ring === this.lastRing || this.#splits(ring + 1, x >> 1, y >> 1));
  }

  /** The chunks in a view, nearest first; it wants their pages. Call it during a round. */
  select(view: Viewpoint): SeenChunk[] {
    const seen: SeenChunk[] = [];
    const visit = (ring: number, x: number, y: number, low: number, high: number, parent?: SeenChunk): void => {
      if (!this.#reached(ring, x, y)) return;
      const chunk = this.#chunk(ring, x, y), { box } = chunk;
      let distance = box.setRange(low, high).distanceTo(view.eye);
      if (!view.sees(box, distance)) return;
      const final = this.#wantHeights(chunk, distance);
      if (chunk.parts.some((part) => !part.heights)) return;

      const splits = this.#splits(ring, x, y), blind = chunk.parts.some((part) => part.heights === this.#tileset.floor);
      const margin = this.grid.step(ring) + (splits ? (chunk.high - chunk.low) / 4 + this.grid.step(ring) : 0);
      if (!(splits && blind)) distance = box.setRange(chunk.low - margin, chunk.high + margin).distanceTo(view.eye);
      if (!view.sees(box, distance)) return;
      if (splits && final) {
        const { low, high } = box, outer = { chunk, distance, openSides: ALL_SIDES, parent };
        for (let child = 0; child < 4; child++) {
          visit(ring - 1, 2 * x + (child & 1), 2 * y + (child >> 1), low, high, outer);
        }
        return;
      }
      // Until its heights have come a chunk stands in for its children, and then no side of it can be trusted.
      const open = SIDES.map(([dx, dy]) => splits || !this.holds({ ring, x: x + dx, y: y + dy }));
      this.wantImagery(chunk, distance);
      seen.push({ chunk, distance, openSides: open.reduce((bits, open, side) => bits | +open << side, 0), parent });
    };

    const side = CHUNK * 2 ** this.lastRing, { x, y } = this.#eye;
    const reach = Math.min(this.#range, this.grid.columns(0) / 2 - side);
    for (let row = Math.floor((y - reach) / side); row * side < y + reach; row++) {
      for (let column = Math.floor((x - reach) / side); column * side < x + reach; column++) {
        visit(this.lastRing, column, row, DEEPEST, HIGHEST);
      }
    }
    return seen.sort((a, b) => a.distance - b.distance);
  }

  #chunk(ring: number, x: number, y: number): Chunk {
    const columns = this.grid.columns(ring);
    x = wrap(x, columns / CHUNK);
    const key = `${ring} ${x} ${y}`;
    let chunk = this.#chunks.get(key);
    if (chunk) return chunk;
    const level = this.grid.level - ring, span = this.grid.columnsPerNode, parts: ChunkPart[] = [];
    const lastRow = Math.min(Math.floor((y + 1) * CHUNK / span), 2 ** level - 1);
    for (let j = Math.max(0, Math.floor((y * CHUNK - 1) / span)); j <= lastRow; j++) {
      for (let i = Math.floor((x * CHUNK - 1) / span); i * span <= (x + 1) * CHUNK; i++) {
        parts.push({ level, x: wrap(i, 2 ** level), y: j, left: i * span - x * CHUNK, top: j * span - y * CHUNK });
      }
    }
    const size = CHUNK / columns;
    chunk = { ring, x, y, parts, box: new GroundBox(x * size, y * size, size), low: 0, high: 0, version: 0 };
    this.#chunks.set(key, chunk);
    return chunk;
  }

  /** Says whether the chunk has the heights that it will keep. */
  #wantHeights(chunk: Chunk, distance: number): boolean {
    let final = true, changed = false;
    for (const part of chunk.parts) {
      const node = this.#tileset.node(part.level, part.x, part.y);
      this.#tileset.wantHeights(node, distance);
      final &&= node.final;
      // While a page is loaded anew after its eviction, the chunk keeps the one that it has.
      if (node.heights === part.heights || (!node.final && isAsFine(part.heights, node.heights))) continue;
      part.heights = node.heights;
      changed = true;
    }
    if (changed) this.#measure(chunk);
    return final;
  }

  /** Wants a chunk's imagery, as `select` does for those that it gives. Call it during a round. */
  wantImagery(chunk: Chunk, distance: number): void {
    for (const part of chunk.parts) {
      const node = this.#tileset.node(part.level, part.x, part.y), final = this.#tileset.wantImagery(node, distance);
      if (node.imagery === part.imagery || (!final && isAsFine(part.imagery, node.imagery))) continue;
      part.imagery = node.imagery;
      chunk.version++;
    }
  }

  /** Finds the chunk's range of heights from the very samples that its columns are made of. */
  #measure(chunk: Chunk): void {
    const size = CHUNK / this.grid.columns(chunk.ring);
    let low = Infinity, high = this.#standing?.(chunk.x * size, chunk.y * size, size) ?? -Infinity;
    for (const part of chunk.parts) {
      if (!part.heights) continue;
      const [u, v, side] = windowIn(part.heights, part), { heights } = part.heights;
      const sample = (start: number, column: number) =>
        (start + side * Math.max(0, Math.min(1, column / this.grid.columnsPerNode))) * HEIGHT_CELLS + BORDER - 0.5;
      // A triangle reaches up to two columns past the rim.
      const west = Math.floor(sample(u, -3 - part.left)), east = sample(u, CHUNK + 3 - part.left) + 1;
      for (let row = Math.floor(sample(v, -3 - part.top)); row < sample(v, CHUNK + 3 - part.top) + 1; row++) {
        for (let column = west; column < east; column++) {
          const height = heights[row * HEIGHT_STRIDE + column];
          if (height < low) low = height;
          if (height > high) high = height;
        }
      }
    }
    chunk.low = low;
    chunk.high = high;
    chunk.version++;
  }
}
