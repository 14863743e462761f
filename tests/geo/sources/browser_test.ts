import { assertAlmostEquals, assertEquals } from "@std/assert";
import { zipSync } from "fflate";
import { bundle, openBrowser } from "../../support/browser.ts";
import { epsgKeys, writeTiff } from "../../support/tiff.ts";
import { temporaryFolder } from "../../support/tiles.ts";

Deno.test("in a browser, a dropped file is recognised by its content and gives its heights", async () => {
  using folder = temporaryFolder();
  const options = {
    width: 9,
    height: 9,
    value: (x, y) => 100 + x + 10 * y,
    grid: [499_955, 45, 10, 10],
    keys: epsgKeys(32632),
  };
  const tiff = (compression) => Deno.readFileSync(writeTiff(`${folder.path}/dem.tif`, { ...options, compression }));
  const source = (path) => bundle(new URL(`../../../geo/${path}`, import.meta.url));
  await using browser = await openBrowser({
    "/geo.js": await source("mod.ts"),
    "/worker.js": await source("workers/worker.ts"),
    "/a": tiff("deflate"),
    "/b": zipSync({ "dem.tif": tiff("packbits") }),
  });
  const heights = await browser.page.evaluate(`(async () => {
    const { Terrain } = await import("/geo.js"), dropped = async (path) => URL.createObjectURL(await (await fetch(path)).blob());
    const heights = [];
    for (const elevation of [await dropped("/a"), await dropped("/b"), "/a"]) {
      heights.push(await (await Terrain.open({ elevation })).loadHeight(9, 0));
    }
    return heights;
  })()`);
  assertEquals([heights.length, browser.errors], [3, []]);
  for (const height of heights) assertAlmostEquals(height, 144, 1e-3);
});
