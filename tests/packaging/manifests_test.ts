import { assertEquals } from "@std/assert";
import deno from "../../deno.json" with { type: "json" };
import offline from "../../deno.offline.json" with { type: "json" };
import npm from "../../package.json" with { type: "json" };
import { sourceFiles } from "../support/source_files.ts";

const read = (path) => Deno.readTextFileSync(new URL(`../../${path}`, import.meta.url));

Deno.test("package.json describes the same package as deno.json", () => {
  for (const key of ["name", "version", "license"]) assertEquals(npm[key], deno[key], key);
  assertEquals(Object.keys(npm.exports), Object.keys(deno.exports));
  for (const [key, path] of Object.entries(deno.exports).filter(([key]) => key !== "./cli")) {
    const types = path.replace(/^\.(.*)\.ts$/, "./dist/types$1.d.ts");
    assertEquals(npm.exports[key], { types, default: `./dist/${key.slice(2) || "engine"}.js` });
  }
});

Deno.test("npm and ./run bring the same Deno", () => {
  assertEquals(npm.optionalDependencies.deno, read("scripts/setup.sh").match(/^deno_version=(.*)/m)[1]);
});

// As a plain dependency, its launcher would take the place of `deno` in every `deno task`, and fail there.
Deno.test("the npm package of Deno is hidden from Deno itself", () => {
  assertEquals({ ...npm.dependencies, ...npm.devDependencies }.deno, undefined);
});

Deno.test("deno.offline.json repeats what it cannot inherit", () => {
  for (const key of ["name", "exports", "nodeModulesDir", "compilerOptions", "exclude"]) {
    assertEquals(offline[key], deno[key], key);
  }
});

Deno.test("each entry of the import map is used", () => {
  const folders = [...deno.publish.include.filter((name) => /^[a-z]+$/.test(name)), "bench", "scripts", "tests"];
  const code = folders.flatMap(sourceFiles).map(({ url }) => Deno.readTextFileSync(url)).join("\n");
  assertEquals(
    Object.keys(deno.imports).filter((key) => !code.includes(key.endsWith("/") ? `"${key}` : `"${key}"`)),
    [],
  );
});

Deno.test("the lock file names no registry", () => {
  assertEquals(read("deno.offline.lock").match(/https?:\/\/[^"]*/g), null);
});
