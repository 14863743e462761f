// Finds out what a local folder of {z}/{x}/{y} tiles holds. Deno only: a page cannot list folders.
import { InputError } from "../../io/input_error.ts";
import { describeUrl } from "../../io/location.ts";
import { latitudeAt, longitudeAt } from "../mercator.ts";
import type { SourceContext } from "./source.ts";
import { templateStore, type TileStore } from "./tile_store.ts";

/** Whether a URL names a local folder. */
export async function isFolder(url: URL): Promise<boolean> {
  if (url.protocol !== "file:" || typeof Deno === "undefined") return false;
  return (await Deno.stat(url).catch(() => undefined))?.isDirectory ?? false;
}

/** The entries whose names match, in the order of the numbers that they start with. */
function listNumbered(folder: URL, pattern: RegExp): string[] {
  try {
    const names = [...Deno.readDirSync(folder)].map((entry) => entry.name).filter((name) => pattern.test(name));
    return names.sort((a, b) => parseInt(a) - parseInt(b));
  } catch {
    return [];
  }
}

/** The tiles of one zoom: the outer columns and rows, and the ending of the files' names. */
function survey(folder: URL, zoom: number): { box: [number, number, number, number]; ending: string } | undefined {
  let west = Infinity, north = Infinity, east = -1, south = -1, ending;
  for (const column of listNumbered(new URL(`${zoom}/`, folder), /^\d+$/)) {
    const files = listNumbered(new URL(`${zoom}/${column}/`, folder), /^\d+(@2x)?(\.(png|pngraw|jpe?g|webp))?$/i);
    if (files.length === 0) continue;
    ending ??= files[0].replace(/^\d+/, "");
    west = Math.min(west, +column);
    east = +column + 1;
    north = Math.min(north, parseInt(files[0]));
    south = Math.max(south, parseInt(files.at(-1)!) + 1);
  }
  return ending === undefined ? undefined : { box: [west, south, east, north], ending };
}

/** The tiles in a folder, with the zooms and bounds that are really there. */
export function folderStore(url: URL, context: SourceContext): TileStore {
  const folder = new URL(url.href.replace(/\/?$/, "/"));
  const zooms = listNumbered(folder, /^\d\d?$/).map(Number);
  for (const minZoom of zooms) {
    const found = survey(folder, minZoom);
    if (!found) continue;
    const [west, south, east, north] = found.box.map((edge) => edge / 2 ** minZoom);
    const bounds = [longitudeAt(west), latitudeAt(south), longitudeAt(east), latitudeAt(north)] as const;
    const template = new URL(`{z}/{x}/{y}${found.ending}`, folder);
    return templateStore(template, { minZoom, maxZoom: zooms.at(-1), bounds }, context);
  }
  throw new InputError(`${describeUrl(url)} holds no tiles; expected files like 12/772/1607.png in it`);
}
