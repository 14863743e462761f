// Finds the kind of source that a name stands for.
import { toUrl } from "../../io/location.ts";
import { readBytes } from "../../io/read.ts";
import type { HeightEncoding } from "./decode_tile.ts";
import type { ElevationSource, ImagerySource, SourceContext } from "./source.ts";
import { folderStore, isFolder } from "./tile_folder.ts";
import { isTemplate, templateStore, type TileStore } from "./tile_store.ts";
import { tiledElevation, tiledImagery } from "./tiled.ts";

/** What an elevation source may not say of itself. */
export interface ElevationHints {
  /** How the tiles' colours stand for heights. Default: what the source says, else `"terrarium"`. */
  encoding?: HeightEncoding;
}

async function openStore(location: string, context: SourceContext): Promise<TileStore> {
  const url = toUrl(location);
  if (isTemplate(url)) return templateStore(url, {}, context);
  if (await isFolder(url)) return folderStore(url, context);
  const { tileJsonStore } = await import("./tilejson.ts");
  return tileJsonStore(await readBytes(url, context), url, context);
}

export async function openElevation(
  location: string,
  hints: ElevationHints,
  context: SourceContext,
): Promise<ElevationSource> {
  const store = await openStore(location, context);
  return tiledElevation(store, hints.encoding ?? store.encoding ?? "terrarium", context);
}

export async function openImagery(location: string, context: SourceContext): Promise<ImagerySource> {
  return tiledImagery(await openStore(location, context), context);
}
