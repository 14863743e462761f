/** The contents of a site, by their paths from its root. */
export type SiteFiles = Map<string, Uint8Array>;

/** The files in a folder on disk and in those within it. */
export async function readSite(folder: URL, prefix = ""): Promise<SiteFiles> {
  const files: SiteFiles = new Map();
  for await (const { name, isDirectory } of Deno.readDir(folder)) {
    const url = new URL(encodeURIComponent(name), folder);
    if (!isDirectory) files.set(prefix + name, await Deno.readFile(url));
    else for (const file of await readSite(new URL(`${url}/`), `${prefix}${name}/`)) files.set(...file);
  }
  return files;
}
