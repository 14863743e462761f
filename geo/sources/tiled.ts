// Sources whose pages are cut from a pyramid of picture tiles.
import { mapX, mapY, type Square, squareAt, wrap } from "../mercator.ts";
import { BORDER, HEIGHT_CELLS, IMAGERY_CELLS, MAX_LEVEL } from "../page.ts";
import type { HeightEncoding } from "./decode_tile.ts";
import { Pyramid, type Samples } from "./pyramid.ts";
import type { ElevationSource, ImagerySource, PageSource, SourceContext } from "./source.ts";
import type { TileStore } from "./tile_store.ts";

function pagesOf<S extends Samples>(store: TileStore, pyramid: Pyramid<S>, cells: number): PageSource<S> {
  // A tile holds several pages, so a page's level is deeper than its tile's zoom.
  const deeper = Math.log2(pyramid.tileSize / cells);
  return {
    name: store.name,
    bounds: store.bounds,
    credit: store.credit,
    minLevel: store.minZoom + deeper,
    maxLevel: Math.min(MAX_LEVEL, store.maxZoom + deeper),
    async load({ level, x, y }, signal) {
      const zoom = level - deeper;
      if (!await pyramid.tile({ level: zoom, x: x >> deeper, y: y >> deeper }, signal)) return null;
      return pyramid.window(zoom, x * cells - BORDER, y * cells - BORDER, cells + 2 * BORDER, signal);
    },
    [Symbol.dispose]() {},
  };
}

/** Bilinear interpolation that leaves out samples without data, as long as most of the weight has data. */
function blendHeights(nw: number, ne: number, sw: number, se: number, u: number, v: number): number {
  const plain = (nw + (ne - nw) * u) * (1 - v) + (sw + (se - sw) * u) * v;
  if (!Number.isNaN(plain)) return plain;
  let sum = 0, weights = 0;
  [nw, ne, sw, se].forEach((height, corner) => {
    const weight = (corner & 1 ? u : 1 - u) * (corner & 2 ? v : 1 - v);
    if (Number.isNaN(height)) return;
    sum += height * weight;
    weights += weight;
  });
  return weights >= 0.25 ? sum / weights : NaN;
}

function blendColours(nw: number, ne: number, sw: number, se: number, u: number, v: number): number {
  let colour = 0;
  for (let shift = 0; shift < 32; shift += 8) {
    const north = (nw >>> shift & 255) * (1 - u) + (ne >>> shift & 255) * u;
    const south = (sw >>> shift & 255) * (1 - u) + (se >>> shift & 255) * u;
    colour |= Math.round(north + (south - north) * v) << shift;
  }
  return colour;
}

export async function tiledElevation(
  store: TileStore,
  encoding: HeightEncoding,
  context: SourceContext,
): Promise<ElevationSource> {
  const pyramid: Pyramid<Float32Array> = new Pyramid(store, {
    empty: (length) => new Float32Array(length).fill(NaN),
    blend: blendHeights,
    async decode(bytes, { level, x, y }, signal) {
      const tile = await context.workers.run("decodeHeightTile", { bytes, encoding });
      if (tile.samples.every(Number.isNaN)) return null;
      // Some services pad their finer zooms at sea with tiles of 0 m, where the parent has the sea floor.
      const padding = level > 0 && tile.samples.every((height) => height === 0) &&
        await pyramid.tile({ level: level - 1, x: x >> 1, y: y >> 1 }, signal).then((parent) => parent !== null);
      return padding ? null : tile;
    },
  }, context);
  const first = await pyramid.probe();
  const lowest = first?.samples.reduce((low, height) => height < low ? height : low, 0) ?? 0;

  /** The finest tile that there is at a point of the map. */
  async function finestAt(x: number, y: number): Promise<Square | undefined> {
    for (let zoom = Math.min(store.maxZoom, MAX_LEVEL); zoom >= store.minZoom; zoom--) {
      if (await pyramid.tile(squareAt(zoom, x, y))) return squareAt(zoom, x, y);
    }
  }

  return {
    ...pagesOf(store, pyramid, HEIGHT_CELLS),
    floor: lowest - 100,
    async sample(longitude, latitude) {
      const x = wrap(mapX(longitude), 1), y = mapY(latitude);
      const finest = await finestAt(x, y);
      if (!finest) return null;
      const across = pyramid.tileSize * 2 ** finest.level, u = x * across - 0.5, v = y * across - 0.5;
      const [nw, ne, sw, se] = await pyramid.window(finest.level, Math.floor(u), Math.floor(v), 2);
      const height = blendHeights(nw, ne, sw, se, wrap(u, 1), wrap(v, 1));
      return Number.isNaN(height) ? null : height;
    },
  };
}

export async function tiledImagery(store: TileStore, context: SourceContext): Promise<ImagerySource> {
  const pyramid = new Pyramid<Uint32Array>(store, {
    empty: (length) => new Uint32Array(length),
    blend: blendColours,
    decode: (bytes) => context.workers.run("decodeColourTile", { bytes }),
  }, context);
  await pyramid.probe();
  return pagesOf(store, pyramid, IMAGERY_CELLS);
}
