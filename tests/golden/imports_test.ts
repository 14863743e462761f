import { assert, assertEquals } from "@std/assert";

Deno.test("importing the kit loads nothing but golden/ and io/", () => {
  const root = new URL("../..", import.meta.url).href;
  const modules = new Set([`${root}golden/mod.ts`]);
  const foreign = [];
  for (const module of modules) {
    const source = Deno.readTextFileSync(new URL(module));
    for (const [, specifier] of source.matchAll(/^(?:import|export) (?!type )(?:[^;"]* from )?"([^"]+)";/gm)) {
      const url = new URL(specifier, module).href;
      if (specifier.startsWith(".") && /^(golden|io)\//.test(url.slice(root.length))) modules.add(url);
      else foreign.push(`${specifier} in ${module}`);
    }
  }
  assert(modules.has(`${root}io/image.ts`), "the search follows imports");
  assertEquals(foreign, []);
});
