import { makeFloorPage, makeHeightPage } from "./height_page.ts";
import { Layer } from "./layer.ts";
import { mapX, mapY, squareAt, squareId, wrap } from "./mercator.ts";
import { type HeightPage, type ImageryPage, MAX_LEVEL, samplePage } from "./page.ts";
import type { ElevationSource, ImagerySource } from "./sources/source.ts";
import { TerrainNode } from "./terrain_node.ts";

/** Nodes that no round has visited for this long are forgotten. They hold on to pages, and are cheap to make again. */
const NODE_ROUNDS = 8;

/**
 * The streamer: one quadtree over an elevation source and an optional imagery source. Whoever needs ground asks for
 * nodes during a round; the tileset loads what they lack and meanwhile lends them their ancestors' pages.
 */
export class Tileset implements Disposable {
  readonly elevation: ElevationSource;
  readonly heights: Layer<Float32Array, HeightPage>;
  readonly imagery?: Layer<Uint32Array, ImageryPage>;
  /** Serves the squares that have no data. */
  readonly floor: HeightPage;
  readonly #layers: (Layer<Float32Array, HeightPage> | Layer<Uint32Array, ImageryPage>)[];
  readonly #nodes = new Map<number, TerrainNode>();
  #round = 0;
  #failure: unknown;
  #wake?: () => void;

  /** Takes over the sources. `budget` is the bytes of pages to keep beyond those in use. */
  constructor(elevation: ElevationSource, imagery: ImagerySource | undefined, budget: number) {
    this.elevation = elevation;
    this.floor = makeFloorPage(elevation.floor);
    this.heights = new Layer(
      elevation,
      imagery ? budget / 4 : budget,
      (square, samples) => makeHeightPage(square, samples, elevation.floor),
    );
    this.imagery = imagery &&
      new Layer(imagery, budget * 3 / 4, ({ level, x, y }, colours) => ({ level, x, y, colours }));
    this.#layers = this.imagery ? [this.heights, this.imagery] : [this.heights];
    for (const layer of this.#layers) {
      layer.onLoad = (error) => {
        this.#failure ??= error;
        if (error || !layer.backlogged) this.#wake?.();
      };
    }
  }

  /** Pages that the last round wanted and that are not there yet. */
  get pending(): number {
    return this.heights.pending + (this.imagery?.pending ?? 0);
  }

  /** The node of a square. `x` may run past the antimeridian. */
  node(level: number, x: number, y: number): TerrainNode {
    x = wrap(x, 1 << level);
    const id = squareId(level, x, y);
    let node = this.#nodes.get(id);
    if (!node) this.#nodes.set(id, node = new TerrainNode(level, x, y));
    node.round = this.#round;
    return node;
  }

  /** Wants a node's heights, and gives it the best that there are now. Nearer nodes load first. */
  wantHeights(node: TerrainNode, distance: number): void {
    const page = this.heights.want(node, distance);
    node.final = page !== undefined;
    node.setHeights(page === null ? this.floor : page ?? this.heights.best(node));
  }

  /** The same for imagery. Says whether the node has the page that it will keep. */
  wantImagery(node: TerrainNode, distance: number): boolean {
    if (!this.imagery) return true;
    const page = this.imagery.want(node, distance);
    node.imagery = page === undefined ? this.imagery.best(node) : page ?? undefined;
    return page !== undefined;
  }

  /** Whether a source has data under a node, but only at finer levels. */
  startsDeeper({ level, x, y }: TerrainNode): boolean {
    return this.#layers.some((layer) => level < layer.source.minLevel && layer.overlaps(level, x, y));
  }

  /** Runs one round: `choose` says what it wants, and the loading for that goes on in the background. */
  update<Choice>(choose: () => Choice): Choice {
    const choice = choose();
    for (const layer of this.#layers) layer.endRound();
    if (++this.#round % NODE_ROUNDS === 0) {
      for (const [id, node] of this.#nodes) if (node.round < this.#round - NODE_ROUNDS) this.#nodes.delete(id);
    }
    return choice;
  }

  /**
   * Runs rounds until one lacks nothing, and gives that round's choice. It is the same whatever was in memory before,
   * and in whatever order the pages came. An empty queue is not enough: each arrival may call for finer pages.
   */
  async settle<Choice>(choose: () => Choice, onRound?: (pending: number) => void): Promise<Choice> {
    this.#failure = undefined;
    while (true) {
      const choice = this.update(choose);
      onRound?.(this.pending);
      if (this.pending === 0) return choice;
      await new Promise<void>((resolve) => this.#wake = resolve);
      // Pages come in bursts, as a tile holds many; let the burst end before choosing again.
      await new Promise((resolve) => setTimeout(resolve));
      if (this.#failure) throw this.#failure;
    }
  }

  /** The height at a place by the finest page in memory; undefined where there is none, or no data. */
  heightAt(longitude: number, latitude: number): number | undefined {
    const x = wrap(mapX(longitude), 1), y = mapY(latitude);
    const page = this.heights.best(squareAt(MAX_LEVEL, x, y));
    if (!page) return undefined;
    const across = 1 << page.level, u = x * across - page.x, v = y * across - page.y;
    return page.coverage && samplePage(page.coverage, u, v) < 0.999 ? undefined : samplePage(page.heights, u, v);
  }

  [Symbol.dispose](): void {
    for (const layer of this.#layers) layer[Symbol.dispose]();
    this.#nodes.clear();
    this.#failure ??= new Error("the tileset has been disposed");
    this.#wake?.();
  }
}
