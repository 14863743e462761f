const ROOT = new URL("../../", import.meta.url);

/** The TypeScript files under a folder of the project, with their paths from its root. */
export function sourceFiles(folder: string): { path: string; url: URL }[] {
  return [...Deno.readDirSync(new URL(folder, ROOT))].flatMap(({ name, isDirectory }) => {
    const path = `${folder}/${name}`;
    return isDirectory ? sourceFiles(path) : name.endsWith(".ts") ? [{ path, url: new URL(path, ROOT) }] : [];
  }).sort((a, b) => a.path < b.path ? -1 : 1);
}
