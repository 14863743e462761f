import { assert, assertEquals } from "@std/assert";
import { sourceFiles } from "./support/source_files.ts";

/** Each folder, and those that it may import from. */
const LAYERS: Record<string, string[]> = {
  io: [],
  math: [],
  scene: ["math", "io"],
  geo: ["math", "io"],
  physics: ["math", "io"],
  shaders: ["math", "geo"],
  render: ["math", "scene", "geo", "shaders", "io"],
  golden: ["io", "render"],
  web: ["math", "scene", "geo", "physics", "render", "io"],
  cli: ["math", "scene", "geo", "render", "golden", "io"],
};

const ROOT = new URL("..", import.meta.url).href, folderOf = (path: string) => path.split("/")[0];
const IMPORT = /^(?:import|export) (type )?(?:[^;"]* from )?"([^"]+)"|\bimport\("([^"]+)"\)/gm;

const modules = new Map(
  [{ path: "mod.ts", url: new URL("mod.ts", ROOT) }, ...Object.keys(LAYERS).flatMap(sourceFiles)].map(
    ({ path, url }) => {
      const code = Deno.readTextFileSync(url).replace(/^\s*\/\*[^]*?\*\/|(^|\s)\/\/.*/gm, "");
      const imports = [...code.matchAll(IMPORT)].map(([, type, eager, lazy]) => {
        const name = eager ?? lazy, local = name.startsWith(".");
        return { to: local ? new URL(name, url).href.slice(ROOT.length) : name, local, eager: !type && !lazy };
      });
      return [path, { code, imports }];
    },
  ),
);

const edges = [...modules].flatMap(([from, { imports }]) => imports.map((edge) => ({ from, ...edge })));
const names = (found: typeof edges) => found.map(({ from, to }) => `${from} imports ${to}`);

Deno.test("imports point one way", () => {
  assert(names(edges).includes("render/renderer.ts imports render/compositor.ts"), "the search finds imports");
  const allowed = (from: string) =>
    from === "mod.ts"
      ? [...LAYERS.render, "render", "physics"]
      : [folderOf(from), ...LAYERS[folderOf(from)], "deno.json"];
  assertEquals(names(edges.filter(({ from, to, local }) => local && !allowed(from).includes(folderOf(to)))), []);
});

Deno.test("no module needs itself in order to load", () => {
  const done = new Set<string>();
  function visit(path: string, trail: string[]) {
    assert(!trail.includes(path), [...trail.slice(trail.indexOf(path)), path].join(" imports "));
    if (done.has(path)) return;
    for (const { to, eager } of modules.get(path)?.imports ?? []) if (eager) visit(to, [...trail, path]);
    done.add(path);
  }
  for (const path of modules.keys()) visit(path, []);
});

Deno.test("io, math, scene, geo and physics never touch the GPU", () => {
  const touching = [...modules].filter(([, { code }]) => /\bGPU[A-Z]\w+|navigator\.gpu|webgpu-utils/.test(code));
  const folders = new Set(touching.map(([path]) => folderOf(path)));
  assert(folders.has("render"));
  assertEquals(touching.map(([path]) => path).filter((path) => /^(io|math|scene|geo|physics)\//.test(path)), []);
});

Deno.test("published code needs nothing from JSR, and what a browser loads needs nothing from Node", () => {
  assertEquals(names(edges.filter(({ to }) => /^(jsr:|@std\/)/.test(to))), []);
  const loaded = new Set(
    [...modules.keys()].filter((path) => /(^|\/)mod\.ts$/.test(path) && !/^(cli|golden)\//.test(path)),
  );
  for (const path of loaded) for (const { to, eager } of modules.get(path)?.imports ?? []) if (eager) loaded.add(to);
  assertEquals([...loaded].filter((name) => name.startsWith("node:")), []);
});
