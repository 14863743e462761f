import { assertAlmostEquals, assertEquals, assertRejects, assertStringIncludes } from "@std/assert";
import { Command } from "commander";
import { addCompareCommand } from "../../cli/compare.ts";
import { decodeImage, encodePng } from "../../io/image.ts";
import { InputError } from "../../io/input_error.ts";
import type { Pixels } from "../../io/pixels.ts";
import { flat, paint } from "../golden/fixtures/pictures.ts";
import { Project } from "../golden/fixtures/project.ts";

/** Runs the command in this process. Words that start with `./` are files of the project. */
async function compare(project: Project, line: string) {
  const program = new Command();
  addCompareCommand(program);
  const args = line.split(" ").map((word) => word.startsWith("./") ? project.path(word) : word);
  const lines: string[] = [];
  const { log } = console;
  console.log = (text) => lines.push(text);
  try {
    await program.parseAsync(["compare", ...args], { from: "user" });
    return { code: Deno.exitCode, output: lines.join("\n") };
  } finally {
    console.log = log;
    Deno.exitCode = 0;
  }
}

async function projectWith(pictures: Record<string, Pixels>) {
  const project = new Project();
  for (const [file, picture] of Object.entries(pictures)) project.write(file, await encodePng(picture));
  return project;
}

const grey = flat(100, 48, 48);
const spotted = paint(48, 48, (x, y) => x < 4 && y < 4 ? 255 : 100);

Deno.test("compare exits 1 above the limits, which flags can move", async () => {
  using project = await projectWith({
    "a.png": grey,
    "rounded.png": flat(101, 48, 48),
    "spotted.png": spotted,
    "small.png": flat(100),
    "mask.png": paint(48, 48, (x) => x < 4 ? 255 : 0),
  });
  const codes = {
    "./a.png --exact": 0,
    "./rounded.png": 0,
    "./rounded.png --exact": 1,
    "./rounded.png --no-ignore-noise": 1,
    "./rounded.png --no-ignore-noise --max-mean 0.1": 0,
    "./spotted.png": 1,
    "./spotted.png --max-worst 1 --max-mean 0.1": 0,
    "./spotted.png --mask ./mask.png": 0,
    "./small.png": 1,
  };
  for (const [rest, code] of Object.entries(codes)) {
    assertEquals((await compare(project, `./a.png ${rest}`)).code, code, rest);
  }
});

Deno.test("compare writes a heat map, and figures as JSON", async () => {
  using project = await projectWith({ "a.png": grey, "b.png": spotted, "black.png": flat(0), "white.png": flat(255) });
  await compare(project, "./a.png ./b.png --diff ./out/heat.png");
  const { pixels } = await decodeImage(Deno.readFileSync(project.path("out/heat.png")));
  assertEquals([pixels[0], ...pixels.subarray(-4)], [255, 0, 0, 0, 255]);

  const { pass, pictures: [{ mean }] } = JSON.parse((await compare(project, "./black.png ./white.png --json")).output);
  assertEquals(pass, false);
  assertAlmostEquals(mean, 0.9674, 1e-4);
});

Deno.test("compare pairs two folders by path, and fails on a picture that only one has", async () => {
  using project = await projectWith({
    "a/same.png": grey,
    "b/same.png": grey,
    "a/deep/changed.png": grey,
    "b/deep/changed.png": spotted,
    "a/gone.png": grey,
    "b/new.png": grey,
  });
  project.write("a/notes.txt", "not a picture");
  const { code, output } = await compare(project, "./a ./b --diff ./heat --report ./report.html");
  assertEquals(code, 1);
  assertEquals(output.split("\n").map((line) => line.split(":")[0]), [
    "FAIL  deep/changed.png",
    "FAIL  gone.png",
    "FAIL  new.png",
    "pass  same.png",
    "3 of 4 pictures failed",
  ]);
  assertStringIncludes(output, `new.png: only in ${project.path("b")}`);
  assertEquals([project.list("heat"), project.list("heat/deep")], [["deep"], ["changed.png.heat.png"]]);
  assertStringIncludes(project.read("report.html"), "3 pictures differ");
  assertEquals((await compare(project, "./a ./a")).code, 0);
});

Deno.test("compare --unused lists the goldens that the latest run did not ask for", async () => {
  using project = await projectWith({ "goldens/used.png": flat(5), "goldens/old.png": flat(5) });
  project.writeTest("a_test.ts", `Deno.test("a", () => assertGolden("used", flat(5)));`);
  await project.test();
  const { code, output } = await compare(project, "--unused ./goldens");
  assertEquals([code, output.split("/").pop()], [1, "old.png"]);
  Deno.removeSync(output);
  assertEquals(await compare(project, "--unused ./goldens"), { code: 0, output: "" });
});

Deno.test("compare refuses bad input, and never writes over a picture it was given", async () => {
  using project = await projectWith({ "a.png": grey, "b.png": spotted, "small.png": flat(0) });
  project.write("empty/text.txt", "hello");
  const messages = {
    "./a.png": "two pictures",
    "./a.png ./b.png --unused ./empty": "two pictures",
    "./a.png ./typo.png": "typo.png does not exist",
    "./a.png ./empty/text.txt": "text.txt is not a PNG",
    "./a.png ./empty": "is a folder",
    "./empty ./empty": "neither",
    "./a.png ./b.png --max-mean 5%": '--max-mean must be a number from 0 to 1, not "5%"',
    "./a.png ./b.png --mask ./small.png": "The mask is 16x16",
    "./a.png ./b.png --diff ./b.png": "is an input",
    "./a.png ./b.png --diff ./d.jpg": "must end in .png",
    "./a.png ./b.png --report ./b.png": "must end in .html",
    "--unused ./empty": "run the tests first",
  };
  for (const [line, text] of Object.entries(messages)) {
    await assertRejects(() => compare(project, line), InputError, text);
  }
  assertEquals(await decodeImage(Deno.readFileSync(project.path("b.png"))), spotted);
});
