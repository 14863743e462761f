import { assertEquals, assertStringIncludes } from "@std/assert";
import { Project } from "./fixtures/project.ts";

Deno.test("the guide leads from an empty folder to a passing and a failing test", async () => {
  const guide = Deno.readTextFileSync(new URL("../../docs/testing.md", import.meta.url));
  // The guide's own deno.json would ask the npm registry, so its import is pointed at this checkout instead.
  const local = guide.replaceAll("@kaibab/engine/golden", import.meta.resolve("../../golden/mod.ts"));
  const [triangle, compute] = Array.from(local.matchAll(/```ts\n([^]*?)```/g), (match) => match[1]);
  using project = new Project();
  project.write("triangle_test.ts", triangle);
  project.write("compute_test.ts", compute);

  assertStringIncludes((await project.test(["--", "--record"])).output, "ok | 2 passed");
  Deno.removeSync(project.path("compute_test.ts"));
  assertEquals((await project.test()).code, 0);

  project.write("triangle_test.ts", triangle.replace("vec2f(0, 0.8)", "vec2f(0.1, 0.8)"));
  assertStringIncludes((await project.test()).output, 'Golden "triangle" failed: mean');
  assertStringIncludes(project.read("goldens/failures/report.html"), "1 picture differs");
});
