import { fromFileUrl } from "@std/path";

export const ROOT = new URL("../../", import.meta.url);

/** The manual's pages, by their paths from the root. */
export const PAGES = new Map(
  [
    "README.md",
    "CONTRIBUTING.md",
    ...[...Deno.readDirSync(new URL("docs", ROOT))].filter(({ name }) => name.endsWith(".md"))
      .map(({ name }) => `docs/${name}`).sort(),
  ].map((path) => [path, Deno.readTextFileSync(new URL(path, ROOT)).replaceAll("\r\n", "\n")]),
);

export const inRoot = (path) => fromFileUrl(new URL(path, ROOT));

/** The fenced blocks whose opening line says exactly this, such as `ts` or `ts ignore`. */
export function blocks(kind) {
  return [...PAGES].flatMap(([page, text]) =>
    [...text.matchAll(/^```(.*)\n([^]*?)^```/gm)].filter((match) => match[1] === kind)
      .map((match) => ({ page, line: text.slice(0, match.index).split("\n").length, code: match[2] }))
  );
}
