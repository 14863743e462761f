import { overlapTest, type Square, squareId } from "./mercator.ts";
import type { PageSource } from "./sources/source.ts";

interface Entry<Page> extends Square {
  readonly id: number;
  /** Undefined until it is known; null where the source has none. */
  page?: Page | null;
  loading?: AbortController;
  /** The last round that wanted it, and from how far. */
  round: number;
  distance: number;
  bytes: number;
}

/** Most pages are cut from a tile that others wait for too, so this is far above the number of requests. */
const PARALLEL_LOADS = 48;
/** What an entry costs besides its samples. */
const ENTRY_BYTES = 256;

/**
 * Streams the pages of one source. Work goes in rounds: the caller says what it wants, and ending the round starts the
 * nearest loads, cancels those that are no longer wanted, and evicts the least recently used pages beyond the budget.
 */
export class Layer<Samples extends ArrayBufferView, Page> implements Disposable {
  readonly source: PageSource<Samples>;
  /** Whether a square overlaps the source's bounds. */
  readonly overlaps: (level: number, x: number, y: number) => boolean;
  /** Bytes of pages in memory. */
  bytes = 0;
  /** Called when a load has ended, with its error if it failed. */
  onLoad: (error?: unknown) => void = () => {};
  readonly #makePage: (square: Square, samples: Samples) => Page;
  readonly #budget: number;
  readonly #entries = new Map<number, Entry<Page>>();
  readonly #loading = new Set<Entry<Page>>();
  /** Wanted and not yet started, nearest last. */
  #queue: Entry<Page>[] = [];
  #wanted: Entry<Page>[] = [];
  #round = 0;

  constructor(source: PageSource<Samples>, budget: number, makePage: (square: Square, samples: Samples) => Page) {
    this.source = source;
    this.overlaps = overlapTest(source.bounds);
    this.#budget = budget;
    this.#makePage = makePage;
  }

  /** Pages that are wanted and not there yet. */
  get pending(): number {
    return this.#queue.length + this.#loading.size;
  }

  /** Pages that this round has wanted so far and that are not there. */
  get wanted(): number {
    return this.#wanted.length;
  }

  /** Whether loads are waiting for their turn. */
  get backlogged(): boolean {
    return this.#queue.length > 0;
  }

  /**
   * Wants the page that serves a square: its own, or where the source has none, the nearest ancestor's.
   * Gives `undefined` while that is loading, and `null` when there is none at all.
   */
  want(square: Square, distance: number): Page | null | undefined {
    for (let level = Math.min(square.level, this.source.maxLevel); level >= this.source.minLevel; level--) {
      const up = square.level - level, x = square.x >> up, y = square.y >> up, id = squareId(level, x, y);
      let entry = this.#entries.get(id);
      if (!entry) this.#entries.set(id, entry = { id, level, x, y, round: -1, distance, bytes: 0 });
      if (entry.round !== this.#round) {
        entry.round = this.#round;
        entry.distance = distance;
        if (entry.page === undefined) this.#wanted.push(entry);
      }
      entry.distance = Math.min(entry.distance, distance);
      if (entry.page !== null) return entry.page;
    }
    return null;
  }

  /** The finest page in memory that covers a square. It loads nothing, but keeps that page from eviction. */
  best(square: Square): Page | undefined {
    for (let level = Math.min(square.level, this.source.maxLevel); level >= this.source.minLevel; level--) {
      const up = square.level - level, entry = this.#entries.get(squareId(level, square.x >> up, square.y >> up));
      if (!entry?.page) continue;
      entry.round = this.#round;
      return entry.page;
    }
  }

  endRound(): void {
    for (const entry of [...this.#queue, ...this.#loading]) if (entry.round !== this.#round) this.#drop(entry);
    this.#queue = this.#wanted.filter((entry) => !entry.loading && entry.page === undefined);
    this.#queue.sort((a, b) => b.distance - a.distance || b.level - a.level);
    this.#wanted = [];
    if (this.bytes > this.#budget) this.#evict();
    this.#round++;
    this.#startLoads();
  }

  #startLoads(): void {
    while (this.#queue.length > 0 && this.#loading.size < PARALLEL_LOADS) this.#load(this.#queue.pop()!);
  }

  async #load(entry: Entry<Page>): Promise<void> {
    const { signal } = entry.loading = new AbortController();
    this.#loading.add(entry);
    let failure: unknown;
    try {
      const samples = await this.source.load(entry, signal);
      if (signal.aborted) return;
      entry.page = samples && this.#makePage(entry, samples);
      this.bytes += entry.bytes = ENTRY_BYTES + (samples?.byteLength ?? 0);
    } catch (error) {
      if (signal.aborted) return;
      failure = error;
      this.#entries.delete(entry.id); // So that a later round can try again.
    }
    entry.loading = undefined;
    this.#loading.delete(entry);
    this.#startLoads();
    this.onLoad(failure);
  }

  #drop(entry: Entry<Page>): void {
    entry.loading?.abort();
    this.#loading.delete(entry);
    this.#entries.delete(entry.id);
    this.bytes -= entry.bytes;
  }

  /** Goes some way below the budget, so that the sort is seldom needed. Pages in use stay, whatever the budget. */
  #evict(): void {
    const unused = [...this.#entries.values()].filter((entry) => entry.round !== this.#round);
    for (const entry of unused.sort((a, b) => a.round - b.round)) {
      if (this.bytes <= this.#budget * 0.9) return;
      this.#drop(entry);
    }
  }

  [Symbol.dispose](): void {
    this.#queue = [];
    for (const entry of this.#entries.values()) this.#drop(entry);
    this.source[Symbol.dispose]();
  }
}
