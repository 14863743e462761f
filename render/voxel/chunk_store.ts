import type { VoxelGrid } from "../../geo/voxel_grid.ts";
import type { Chunk } from "../../geo/voxel_window.ts";
import { CHUNK_PAGES } from "../../shaders/voxel/faces.wgsl.ts";
import type { Gpu } from "../gpu/gpu.ts";
import { type BuiltChunk, cellFormat } from "./chunk_builder.ts";
import { FacePool, PAGE_BYTES } from "./face_pool.ts";

/** The largest storage buffer that every device can bind. */
const LARGEST_BINDING = 128 * 2 ** 20;

/** Which chunks are on the GPU, within a budget of memory. */
export class ChunkStore {
  readonly pool: FacePool;
  readonly built = new Map<Chunk, BuiltChunk>();
  /** In pages. It comes down when the device turns out to have less. */
  #limit: number;
  #growing?: Promise<boolean>;

  constructor(gpu: Gpu, budget: number) {
    this.pool = new FacePool(gpu);
    this.#limit = Math.floor(Math.min(budget, LARGEST_BINDING) / PAGE_BYTES);
  }

  /** Whether so many chunks fit whatever their ground. It goes by the worst case, which is known beforehand. */
  fits(chunks: number): boolean {
    return chunks * CHUNK_PAGES <= this.#limit;
  }

  /** Drops the chunks for which `keep` says no. */
  retain(keep: (chunk: Chunk) => boolean): void {
    for (const [chunk, { allotment }] of this.built) {
      if (keep(chunk)) continue;
      this.pool.release(allotment);
      this.built.delete(chunk);
    }
  }

  #stale(chunks: Set<Chunk>): Chunk[] {
    return [...chunks].filter((chunk) => this.built.get(chunk)?.version !== chunk.version);
  }

  #shortfall(chunks: Set<Chunk>): number {
    const lacking = (chunk: Chunk) => CHUNK_PAGES - (this.built.get(chunk)?.allotment.pages.length ?? 0);
    return this.#stale(chunks).reduce((pages, chunk) => pages + lacking(chunk), 0) - this.pool.freePages;
  }

  /** Makes room for building the chunks. Resolves to false if the device has less memory than was thought. */
  reserve(chunks: Set<Chunk>): Promise<boolean> {
    return this.#growing ??= this.#reserve(chunks).finally(() => this.#growing = undefined);
  }

  async #reserve(chunks: Set<Chunk>): Promise<boolean> {
    const { pool } = this;
    if (pool.capacity + this.#shortfall(chunks) > this.#limit) this.retain((chunk) => chunks.has(chunk));
    const needed = Math.max(1, pool.capacity + this.#shortfall(chunks));
    if (needed <= pool.capacity) return true;
    const wanted = Math.min(this.#limit, Math.max(needed, Math.ceil(pool.capacity * 1.25)));
    if (await pool.grow(wanted)) return true;
    this.#limit = Math.max(pool.capacity, Math.floor(wanted * 0.7));
    return false;
  }

  /** Allots memory to up to `most` of the chunks that are new or have changed, and gives those to be built. */
  takeBatch(chunks: Set<Chunk>, grid: VoxelGrid, most: number): BuiltChunk[] {
    const batch: BuiltChunk[] = [];
    for (const chunk of this.#stale(chunks).slice(0, most)) {
      const old = this.built.get(chunk)?.allotment;
      if (this.pool.freePages + (old?.pages.length ?? 0) < CHUNK_PAGES) break;
      if (old) this.pool.release(old);
      const built = { chunk, version: chunk.version, allotment: this.pool.allot()!, ...cellFormat(chunk, grid) };
      this.built.set(chunk, built);
      batch.push(built);
    }
    return batch;
  }
}
