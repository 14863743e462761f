// Local folders. Deno only: a page cannot list them.
import { toUrl } from "../../../io/location.ts";
import { MAX_FOLDER_DEPTH } from "../limits.ts";

/** Whether a URL names something on this machine's disk. */
export function isLocal(url: URL): boolean {
  return url.protocol === "file:" && typeof Deno !== "undefined";
}

/** The URL with a slash at its end if it names a local folder. */
export async function asFolder(url: URL): Promise<URL | undefined> {
  const info = isLocal(url) ? await Deno.stat(url).catch(() => undefined) : undefined;
  return info?.isDirectory ? new URL(url.href.replace(/\/?$/, "/")) : undefined;
}

/** What a folder holds, by name and without hidden files; nothing if it cannot be listed. */
export function listFolder(folder: URL): Deno.DirEntry[] {
  try {
    return [...Deno.readDirSync(folder)].filter(({ name }) => name[0] !== ".").sort((a, b) => a.name < b.name ? -1 : 1);
  } catch {
    return [];
  }
}

/** The files in a folder and in the folders within it. Links to folders are not followed. */
export function* walkFolder(folder: URL, depth = 0): Generator<URL> {
  for (const { name, isDirectory } of listFolder(folder)) {
    if (!isDirectory) yield toUrl(name, folder);
    else if (depth < MAX_FOLDER_DEPTH) yield* walkFolder(toUrl(`${name}/`, folder), depth + 1);
  }
}
