import type { Square } from "../../geo/mercator.ts";
import {
  BORDER,
  HEIGHT_CELLS,
  HEIGHT_STRIDE,
  type HeightPage,
  IMAGERY_CELLS,
  IMAGERY_STRIDE,
  type ImageryPage,
  windowIn,
} from "../../geo/page.ts";
import type { Gpu } from "../gpu/gpu.ts";
import { Atlas } from "./atlas.ts";
import { imageryTexels, isOpaque, slopeTexels } from "./page_texels.ts";

/** A square with the pages that serve it. */
export interface Served extends Square {
  heights?: HeightPage;
  imagery?: ImageryPage;
}

/** The corner and the side of a square in an atlas, in texels, and the level of its page. */
export type AtlasWindow = [x: number, y: number, side: number, level: number];

const NO_IMAGERY: AtlasWindow = [BORDER, BORDER, 0, 31];

/** The heights and the imagery on the GPU; see `shaders/terrain/pages.wgsl.ts`. */
export class PageAtlases {
  readonly heights: Atlas<HeightPage>;
  readonly imagery: Atlas<ImageryPage>;
  readonly #opaque = new WeakMap<ImageryPage, boolean>();

  constructor(gpu: Gpu) {
    this.heights = new Atlas(gpu, HEIGHT_STRIDE, [
      {
        name: "heightAtlas",
        format: "r32float",
        mips: 1,
        texels: (page) => [page.heights as Float32Array<ArrayBuffer>],
      },
      { name: "slopeAtlas", format: "rgba16float", mips: 2, texels: slopeTexels },
    ]);
    this.imagery = new Atlas(gpu, IMAGERY_STRIDE, [
      { name: "imageryAtlas", format: "rgba8unorm", mips: 3, texels: imageryTexels },
    ]);
  }

  get textures(): Record<string, GPUTexture> {
    return { ...this.heights.textures, ...this.imagery.textures };
  }

  /** Uploads the pages of the squares. */
  hold(squares: Served[]): void {
    this.heights.hold(heightsOf(squares));
    this.imagery.hold(imageryOf(squares));
  }

  /** The same, in a layout that depends on these squares alone. */
  arrange(squares: Served[]): void {
    this.heights.arrange(heightsOf(squares));
    this.imagery.arrange(imageryOf(squares));
  }

  /** Whether `hold` can take so many pages. */
  fits(squares: Served[]): boolean {
    const { heights, imagery } = this;
    return (squares.length <= heights.limit || heightsOf(squares).size <= heights.limit) &&
      (squares.length <= imagery.limit || imageryOf(squares).size <= imagery.limit);
  }

  heightWindow(square: Served): AtlasWindow {
    return windowOf(this.heights, HEIGHT_CELLS, square.heights!, square);
  }

  imageryWindow(square: Served): AtlasWindow {
    return square.imagery ? windowOf(this.imagery, IMAGERY_CELLS, square.imagery, square) : NO_IMAGERY;
  }

  /** Whether some of a square has no imagery. */
  isBare({ imagery }: Served): boolean {
    if (imagery && !this.#opaque.has(imagery)) this.#opaque.set(imagery, isOpaque(imagery));
    return !imagery || !this.#opaque.get(imagery);
  }
}

/** The pages of the squares, each once and in their order. */
export function heightsOf(squares: Served[]): Set<HeightPage> {
  return new Set(squares.map((square) => square.heights!));
}

export function imageryOf(squares: Served[]): Set<ImageryPage> {
  return new Set(squares.flatMap((square) => square.imagery ?? []));
}

function windowOf<Page extends Square>(atlas: Atlas<Page>, cells: number, page: Page, square: Square): AtlasWindow {
  const [x, y] = atlas.corner(page), [u, v, size] = windowIn(page, square);
  return [x + BORDER + u * cells, y + BORDER + v * cells, size * cells, page.level];
}
