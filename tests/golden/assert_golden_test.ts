import { assert, assertEquals, assertFalse, assertRejects, assertStringIncludes, assertThrows } from "@std/assert";
import { fileStem } from "../../golden/golden_files.ts";
import { assertGolden, listUnusedGoldens } from "../../golden/mod.ts";
import { decodeImage, encodePng } from "../../io/image.ts";
import { flat } from "./fixtures/pictures.ts";
import { Project } from "./fixtures/project.ts";

const RECORD = ["--", "--record"];
/** A test for each golden, which draws one grey level. */
const greys = (levels: Record<string, number>) =>
  Object.entries(levels).map(([name, level]) => `Deno.test("${name}", () => assertGolden("${name}", flat(${level})));`)
    .join("\n");
const picture = (project: Project, file: string) => decodeImage(Deno.readFileSync(project.path(file)));

Deno.test("a missing golden fails until it is recorded, which CI refuses", async () => {
  using project = new Project();
  project.writeTest("sub/a_test.ts", greys({ "sky/noon": 10 }));
  const missing = await project.test();
  assertEquals(missing.code, 1);
  assertStringIncludes(missing.output, 'Golden "sky/noon" failed: it has not been recorded');
  assertStringIncludes(missing.output, "-- --record");

  const refused = await project.test(RECORD, { CI: "true" });
  assertEquals(refused.code, 1);
  assertStringIncludes(refused.output, "not recorded where CI is set");
  assertEquals(project.list("sub/goldens"), ["failures"]);

  assertEquals((await project.test([], { KAIBAB_GOLDEN_RECORD: "1", CI: "false" })).code, 0);
  assertEquals(await picture(project, "sub/goldens/sky/noon.png"), flat(10));
  assertEquals((await project.test(["--allow-read"], { CI: "true" })).code, 0, "passing needs no other permission");
});

Deno.test("recording rewrites only what fails, and never lets two pictures share a name", async () => {
  using project = new Project();
  for (const name of ["near", "far", "shared"]) project.write(`goldens/${name}.png`, await encodePng(flat(100)));
  project.write("goldens/damaged.png", "version https://git-lfs.github.com/spec/v1");
  project.writeTest(
    "a_test.ts",
    greys({ near: 101, far: 200, damaged: 7, shared: 100 }) + greys({ shared: 0, Near: 1 }),
  );
  const { output } = await project.test(RECORD);
  assertStringIncludes(output, "4 passed | 2 failed");
  assertStringIncludes(output, "already used the name");
  assertStringIncludes(output, '"Near" and "near" are one file');
  for (const [name, level] of Object.entries({ near: 100, far: 200, damaged: 7, shared: 100 })) {
    assertEquals(await picture(project, `goldens/${name}.png`), flat(level), name);
  }
});

Deno.test("the report holds the failures of all parallel files, and none of an earlier run", async () => {
  using project = new Project();
  const env = { KAIBAB_GOLDEN_DIR: "all", DENO_JOBS: "4" };
  const names = ["a", "b", "c", "d"];
  for (const name of [...names, "orphan"]) project.write(`all/${name}.png`, await encodePng(flat(100)));
  for (const name of names) project.writeTest(`${name}/x_test.ts`, greys({ [name]: 150, [`new-${name}`]: 0 }));
  project.write("all/failures/notes.png", "mine");
  const reported = () => [...project.read("all/failures/report.html").matchAll(/<h2>(.*?)</g)].map((match) => match[1]);

  const { output } = await project.test(["--parallel"], env);
  assertEquals(reported(), [...names, ...names.map((name) => `new-${name}`)]);
  assertStringIncludes(output, "(over 0.015)");
  for (const file of ["a.actual.png", "a.expected.png", "a.heat.png", "report.html"]) {
    assertStringIncludes(output, file);
    assert(project.list("all/failures").includes(file));
  }
  assertEquals(await picture(project, "all/failures/a.actual.png"), flat(150));
  assertEquals(await picture(project, "all/failures/a.expected.png"), flat(100));
  assertEquals(await picture(project, "all/a.png"), flat(100));
  assertEquals((await listUnusedGoldens(project.path("all"))).map((path) => path.split("/").pop()), ["orphan.png"]);

  await project.test(["--filter", "new-b"], env);
  assertEquals(reported(), ["new-b"]);

  project.writeTest("a/x_test.ts", greys({ a: 100 }));
  assertEquals((await project.test(["--filter", "/^a$/"], env)).code, 0);
  assertEquals(project.list("all/failures"), ["notes.png", "run.json"]);
});

Deno.test("assertGolden reads a texture on the test's device, and takes its options", async () => {
  using project = new Project();
  project.write("there/slice.png", await encodePng(flat(51, 1, 1)));
  project.write("there/damaged.png", (await encodePng(flat(0))).subarray(0, 40));
  project.writeTest(
    "a_test.ts",
    `const dir = new URL("there/", import.meta.url);
    for (const exact of [false, true]) gpuTest("exact " + exact, async (device) => {
      const texture = device.createTexture({ size: [1, 1, 2], format: "r8unorm", usage: 3 });
      device.queue.writeTexture({ texture, origin: [0, 0, 1] }, Uint8Array.of(50), {}, [1, 1]);
      await assertGolden("slice.png", texture, { dir, layer: 1, exact });
      texture.destroy();
    });
    Deno.test("damaged", () => assertGolden("damaged", flat(0), { dir }));`,
  );
  const { output } = await project.test();
  assertStringIncludes(output, "exact false ... ok");
  assertStringIncludes(output, "1 of 1 pixels differ (none may)");
  assertStringIncludes(output, "its file is a damaged or cut-off PNG picture");
  assertStringIncludes(project.read("there/failures/report.html"), "a_test.ts › exact true");
});

Deno.test("a name maps to the same portable file in every release, and never leaves the folder", () => {
  const stems = {
    "clouds/at dusk, 50°": "clouds/at dusk, 50°",
    '<b>:"\\|?*%\n': "%3Cb%3E%3A%22%5C%7C%3F%2A%25%0A",
    ".a./con": "%2Ea%2E/%63on",
    "cafe\u0301.png": "caf\u00e9",
    "failures": "failures",
  };
  for (const [name, stem] of Object.entries(stems)) assertEquals(fileStem(name), stem);
  for (const name of ["", "../up", "/root", "a//b", "Failures/a", "é".repeat(121)]) {
    assertThrows(() => fileStem(name), TypeError, "cannot name a golden");
  }
});

Deno.test("what is not a picture is refused before anything is written", async () => {
  using project = new Project();
  const dir = project.path("goldens");
  for (
    const [value, text] of [[Promise.resolve(flat(0)), "Promise"], [undefined, "Undefined"], [flat(0, 0, 0), "sizes"]]
  ) {
    await assertRejects(() => assertGolden("a", value as never, { dir }), TypeError, text as string);
  }
  await assertRejects(() => listUnusedGoldens(dir), Error, "run the tests first");
  assertFalse(project.list(".").length);
});

Deno.test("assertGolden has the engine draw a shot", async () => {
  using project = new Project();
  const shot = { look: { quality: "draft" }, output: { size: [32, 18] } };
  project.writeTest("a_test.ts", `gpuTest("world", () => assertGolden("world", ${JSON.stringify(shot)}));`);
  assertStringIncludes((await project.test(RECORD)).output, "ok | 1 passed");
  const { width, height, pixels } = await picture(project, "goldens/world.png");
  assertEquals([width, height], [32, 18]);
  assert(new Set(pixels).size > 20, "the picture shows something");
});
