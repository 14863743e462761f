import { assertAlmostEquals, assertEquals, assertMatch } from "@std/assert";
import { kaibab } from "../support/kaibab.ts";
import { epsgKeys, writeTiff } from "../support/tiff.ts";
import { temporaryFolder, writeImageryTiles } from "../support/tiles.ts";

Deno.test("info describes a raster", async () => {
  using folder = temporaryFolder();
  const grid = [500_000, 1000, 10, 10];
  writeTiff(`${folder.path}/dem`, {
    width: 70,
    height: 50,
    value: (x, y) => 5 + x + y,
    overviews: 1,
    tile: 32,
    grid,
    keys: epsgKeys(32632),
  });
  const { bounds, resolution, name: _, ...rest } = JSON.parse((await kaibab(folder.path, "info", "dem", "--json")).out);
  assertEquals(rest, {
    kind: "GeoTIFF",
    content: "elevation",
    crs: "EPSG:32632",
    size: [70, 50],
    overviews: 1,
    range: [5, 123],
    exactRange: true,
  });
  assertAlmostEquals(bounds[0], 9, 1e-9);
  assertAlmostEquals(resolution, 10 / 0.9996, 1e-3);
  assertMatch((await kaibab(folder.path, "info", "dem")).out, /^heights +5 to 123 m$/m);
});

Deno.test("info tells imagery from elevation, and refuses other files", async () => {
  using folder = temporaryFolder();
  writeImageryTiles(`${folder.path}/tiles`, () => [220, 200, 90], { bounds: [10, 46, 11, 47], minZoom: 2, maxZoom: 3 });
  assertMatch((await kaibab(folder.path, "info", "tiles")).out, /tile folder, imagery\n[^]*256 pixels, zoom 2 to 3/);
  Deno.writeTextFileSync(`${folder.path}/dem.tif`, "<!DOCTYPE html><title>Sign in</title>");
  const { code, err } = await kaibab(folder.path, "info", "dem.tif");
  assertEquals(code, 2);
  assertMatch(err, /^error: .*dem.tif is a web page.*\n$/);
});
