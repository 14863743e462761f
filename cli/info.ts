import type { Command } from "commander";
import { addSourceFlags, readSourceFlags } from "./source_flags.ts";

/** Adds `info`, which says what a file or source is. */
export function addInfoCommand(program: Command): void {
  const command = program.command("info")
    .description("say what a file or source is: kind, bounds, resolution, range of heights")
    .argument("<source...>", "a file, folder, URL, template or preset; several rasters make a mosaic");
  addSourceFlags(command, ["elevation", "imagery"]).option("--json", "print one JSON object").action(printInfo);
}

async function printInfo(sources: string[], flags: { json?: boolean }): Promise<void> {
  const { world, loading } = readSourceFlags(flags);
  const { Terrain, tilesetOf } = await import("../geo/terrain.ts");
  using terrain = await Terrain.open({ ...world, ...loading, elevation: sources[0] });
  const { name, bounds } = tilesetOf(terrain).elevation;
  console.log(flags.json ? JSON.stringify({ name, bounds }) : `${name}\nbounds ${bounds}`);
}
