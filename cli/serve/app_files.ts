// Where the files of the browser app come from. They are read by URL and by name, since a package on a server has no
// folders to list.
import { readBytes, readIfPresent } from "../../io/read.ts";
import { readSite, type SiteFiles } from "./site_files.ts";

/** Each is `examples/NAME/index.html` with `examples/NAME/main.ts`. */
const DEMOS = ["viewer", "walk", "flight", "picking"];
const SHARED = ["index.html", "shared/style.css", "shared/icon.svg"];

/** The pages with their scripts, and a shot that leaves everything open. */
export async function appFiles(): Promise<SiteFiles> {
  // A bundled package has the finished site beside its code.
  if (!import.meta.url.endsWith(".ts")) return await readSite(new URL("site/", import.meta.url));
  const root = new URL("../../", import.meta.url), examples = new URL("examples/", root);
  const files: SiteFiles = new Map(), entries = new Map([["worker", new URL("geo/workers/worker.ts", root)]]);
  for (const path of SHARED) files.set(path, await readBytes(new URL(path, examples)));
  for (const name of DEMOS) {
    const page = await readIfPresent(new URL(`${name}/index.html`, examples));
    if (!page) continue;
    files.set(`${name}/index.html`, page);
    entries.set(name, new URL(`${name}/main.ts`, examples));
  }
  const { bundleScripts } = await import("./bundle.ts");
  for (const [name, bytes] of await bundleScripts(entries, root)) files.set(`app/${name}`, bytes);
  for (const name of ["shot.json", "source_names.json"]) files.set(name, new TextEncoder().encode("{}\n"));
  return files;
}
