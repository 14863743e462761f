import manifest from "../../deno.json" with { type: "json" };
import { toUrl } from "../../io/location.ts";
import { readBytes } from "../../io/read.ts";
import { readSite, type SiteFiles } from "./site_files.ts";

/** The codecs look for these beside their code, and the bundler does not copy them. */
function webAssembly(): string[] {
  return [
    import.meta.resolve("@jsquash/png/codec/pkg/squoosh_png_bg.wasm"),
    import.meta.resolve("@jsquash/jpeg/codec/dec/mozjpeg_dec.wasm"),
    import.meta.resolve("@jsquash/webp/codec/dec/webp_dec.wasm"),
  ];
}

/** The package's own imports and its own name, whatever project the command runs in. */
function configOf(root: URL): object {
  const own = Object.entries(manifest.exports).map((
    [key, path],
  ) => [manifest.name + key.slice(1), new URL(path, root)]);
  const others = Object.entries(manifest.imports).filter(([, target]) => target.startsWith("npm:"));
  return { imports: Object.fromEntries([...own, ...others]), nodeModulesDir: "none", lock: false };
}

/**
 * Bundles modules for a browser, each as `NAME.js`. All the results belong in one folder, as the engine finds its worker
 * and its WebAssembly beside whichever chunk it is in.
 */
export async function bundleScripts(entries: Map<string, URL>, root: URL): Promise<SiteFiles> {
  const folder = await Deno.makeTempDir({ prefix: "kaibab-" });
  try {
    await Deno.writeTextFile(`${folder}/deno.json`, JSON.stringify(configOf(root)));
    // The bundler mirrors the folders of its entries, so these stand-ins lie side by side.
    for (const [name, url] of entries) {
      await Deno.writeTextFile(`${folder}/${name}.ts`, `import ${JSON.stringify(url)};`);
    }
    const args = [
      ...["bundle", "--quiet", "--platform", "browser", "--code-splitting", "--minify", "--keep-names"],
      ...root.host && root.protocol !== "file:" ? [`--allow-import=${root.host}`] : [],
      ...["--config", "deno.json", "--outdir", "out", ...[...entries.keys()].map((name) => `${name}.ts`)],
    ];
    const { success, stderr } = await new Deno.Command(Deno.execPath(), { args, cwd: folder }).output();
    if (!success) throw new Error(`the pages could not be bundled:\n${new TextDecoder().decode(stderr).trim()}`);
    const files = await readSite(toUrl(`${folder}/out/`));
    for (const url of webAssembly()) files.set(url.split("/").at(-1)!, await readBytes(new URL(url)));
    return files;
  } finally {
    await Deno.remove(folder, { recursive: true });
  }
}
