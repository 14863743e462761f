import { assert, assertEquals } from "@std/assert";
import { toFileUrl } from "@std/path";
import { fileStem } from "../../golden/golden_files.ts";
import { decodeImage, encodePng } from "../../io/image.ts";
import { openBrowser } from "../support/browser.ts";
import { flat } from "./fixtures/pictures.ts";
import { Project } from "./fixtures/project.ts";

Deno.test("the report works in a browser, alone, and shows names as text", async () => {
  using project = new Project();
  const name = `<script>document.title = "run"</script><img src=x> & '$&'`;
  project.write(`goldens/${fileStem(name)}.png`, await encodePng(flat([255, 0, 0], 64, 16)));
  project.write("goldens/resized.png", await encodePng(flat(0, 8, 8)));
  project.writeTest(
    "a_test.ts",
    `const name = ${JSON.stringify(name)};
    gpuTest(name, () => assertGolden(name, flat([0, 0, 255], 64, 16)));
    Deno.test("resized", () => assertGolden("resized", flat(0)));`,
  );
  await project.test();

  await using browser = await openBrowser({ "/": toFileUrl(project.path("goldens/failures/report.html")) });
  const { page } = browser;
  assertEquals(await page.title(), "2 pictures differ");
  assertEquals(await page.locator("h2").allTextContents(), [name, "resized"]);
  assertEquals(await page.locator(".heading p").first().textContent(), `a_test.ts › ${name}`);
  assertEquals(await page.locator(".verdict").textContent(), "the size is 16x16, expected 8x8");
  assertEquals(await page.evaluate("[...document.images].map((image) => image.naturalWidth)"), [64, 64, 64, 8, 16]);

  const slider = page.locator(".slider");
  const colourAtQuarter = async () => {
    const { width, height, pixels } = await decodeImage(await slider.screenshot());
    const i = 4 * ((height >> 1) * width + (width >> 2));
    return [...pixels.subarray(i, i + 3)];
  };
  assertEquals(await colourAtQuarter(), [255, 0, 0]);
  await slider.click({ position: { x: 20, y: 20 } });
  assertEquals(await colourAtQuarter(), [0, 0, 255]);
  await page.getByRole("button", { name: "Flip" }).click();
  assert(await page.evaluate("document.getAnimations().length === 1"));
  assertEquals(browser.errors, []);
});
