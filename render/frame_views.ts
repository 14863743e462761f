// Works out which views a frame needs.
import { selectPatches } from "../geo/selection.ts";
import { Viewpoint } from "../geo/viewpoint.ts";
import type { Frame } from "./frame.ts";
import { cropLens, pixelOf, sidePlanes } from "./lens.ts";
import type { View } from "./view.ts";

/** A part of a picture, in pixels. */
export interface Tile {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** The pixels of a 1080p picture. A larger one is drawn in tiles, which bounds the memory for targets and pages. */
const TILE_PIXELS = 2048 * 1152, TILE_SIDE = 4096;
/** Tiles start at multiples of this, so that the passes of lower resolution line up across them. */
const TILE_STEP = 12;

/** Cuts a picture into tiles. `most` is the pixels that one may have. */
export function tilesOf(width: number, height: number, most = TILE_PIXELS): Tile[] {
  if (width * height <= most && Math.max(width, height) <= TILE_SIDE) return [{ left: 0, top: 0, width, height }];
  const cut = (length: number, limit: number) => Math.ceil(length / Math.ceil(length / limit) / TILE_STEP) * TILE_STEP;
  const side = Math.min(TILE_SIDE / 2, Math.sqrt(most)), across = cut(width, side), down = cut(height, side);
  const tiles: Tile[] = [];
  for (let top = 0; top < height; top += down) {
    for (let left = 0; left < width; left += across) {
      tiles.push({ left, top, width: Math.min(across, width - left), height: Math.min(down, height - top) });
    }
  }
  return tiles;
}

/** The view of a tile. Its detail goes by the whole picture, so that tiles agree where they meet. */
export function pictureView(frame: Frame, { left, top, width, height }: Tile, imagery = true): View {
  const crop = (rim: number) =>
    cropLens(
      frame.lens,
      (left - rim) / frame.width,
      (top - rim) / frame.height,
      (left + width + rim) / frame.width,
      (top + height + rim) / frame.height,
    );
  const { nodePixels, errorPixels } = frame.quality;
  return {
    name: "picture",
    kind: "picture",
    lens: crop(0),
    width,
    height,
    corner: [left, top],
    // A pixel more on each side leaves room for the jitter.
    viewpoint: new Viewpoint(frame.eye, { pixel: pixelOf(frame.lens, frame.height), planes: sidePlanes(crop(1)) }),
    detail: { nodePixels, errorPixels, imagery },
  };
}

/** How near and far the ground in view is, and how low. */
export interface Extent {
  nearest: number;
  farthest: number;
  lowest: number;
  /** False while the heights that it rests on are loading. */
  final: boolean;
}

/** A coarse look at the whole picture, the same for each of its tiles. Call it during a round. */
export function surveyExtent({ tileset, eye, lens, height }: Frame): Extent {
  const view = new Viewpoint(eye, { pixel: pixelOf(lens, Math.min(240, height / 2)), planes: sidePlanes(lens) });
  const extent = { nearest: Infinity, farthest: 0, lowest: Infinity, final: true };
  const wanted = tileset.heights.wanted;
  for (const { node, distance } of selectPatches(tileset, view, { nodePixels: 128, errorPixels: 1, imagery: false })) {
    extent.nearest = Math.min(extent.nearest, distance);
    extent.farthest = Math.max(extent.farthest, distance + 1.5 * node.box.width);
    extent.lowest = Math.min(extent.lowest, node.heights === tileset.floor ? Infinity : node.box.low);
  }
  return { ...extent, final: tileset.heights.wanted === wanted };
}
