import * as v from "valibot";
import { InputError } from "../../io/input_error.ts";
import { describeUrl } from "../../io/location.ts";
import { parseJson } from "../../io/text.ts";
import type { SourceContext } from "./source.ts";
import { isTemplate, templateStore, type TileStore } from "./tile_store.ts";

const zoom = v.optional(v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(30)));
const schema = v.object({
  tiles: v.pipe(v.array(v.string()), v.nonEmpty()),
  scheme: v.optional(v.picklist(["xyz", "tms"])),
  minzoom: zoom,
  maxzoom: zoom,
  bounds: v.optional(v.tuple([v.number(), v.number(), v.number(), v.number()])),
  encoding: v.optional(v.picklist(["terrarium", "mapbox"])),
  attribution: v.nullish(v.string()),
});

/** The tiles that a TileJSON document describes. `url` is where the document came from. */
export function tileJsonStore(bytes: Uint8Array, url: URL, context: SourceContext): TileStore {
  const name = describeUrl(url);
  const parsed = v.safeParse(schema, parseJson(bytes, name));
  if (!parsed.success) {
    const [issue] = parsed.issues;
    throw new InputError(`${name} is not TileJSON: ${v.getDotPath(issue) ?? "the document"}: ${issue.message}`);
  }
  const { tiles, scheme, minzoom, maxzoom, bounds, encoding, attribution } = parsed.output;
  const template = URL.parse(scheme === "tms" ? tiles[0].replace("{y}", "{-y}") : tiles[0], url);
  if (!template || !isTemplate(template)) throw new InputError(`${name}: tiles.0 must be a URL with {z}, {x} and {y}`);
  if (template.protocol === "file:" && url.protocol !== "file:") {
    throw new InputError(`${name} comes from a server, so it may not name files on this machine`);
  }
  const credit = attribution?.replace(/<[^>]*>/g, "");
  return templateStore(template, { minZoom: minzoom, maxZoom: maxzoom, bounds, encoding, credit }, context);
}
