import { assertEquals, assertMatch, assertStringIncludes, assertThrows } from "@std/assert";
import { parseLonLat } from "../../cli/flag_values.ts";
import { readSourceFlags } from "../../cli/source_flags.ts";
import { InputError } from "../../io/input_error.ts";
import { kaibab } from "../support/kaibab.ts";
import { epsgKeys, writeTiff } from "../support/tiff.ts";
import { serveFolder } from "../support/tile_server.ts";
import { temporaryFolder, writeElevationTiles } from "../support/tiles.ts";

Deno.test("height prints a line a position, from a mosaic, and hints at swapped coordinates", async () => {
  using folder = temporaryFolder();
  for (const [name, west] of [["a.tif", -71], ["b.tif", -70]]) {
    writeTiff(`${folder.path}/${name}`, {
      width: 4,
      height: 4,
      value: (x) => west + x,
      grid: [west, -33, 0.25, 0.25],
      keys: epsgKeys(4326),
    });
  }
  const command = [
    "height",
    "--elevation",
    "a.tif",
    "--elevation",
    "b.tif",
    "--at",
    "-70.5,-33.5",
    "--at",
    "-69.875,-33.5",
  ];
  const { code, out, err } = await kaibab(folder.path, ...command, "--at", "-33.5,-70.5");
  assertEquals([code, out], [0, "-69.5\n-70\nnodata\n"]);
  assertStringIncludes(err, "did you mean -70.5,-33.5?");
  const json = await kaibab(folder.path, ...command, "--height-offset", "-10", "--json");
  assertEquals(JSON.parse(json.out).points[1], { longitude: -69.875, latitude: -33.5, height: -80 });
});

Deno.test("height exits 1 when the work fails and 2 on bad input, and reads its cache offline", async () => {
  using folder = temporaryFolder();
  writeElevationTiles(`${folder.path}/t`, () => 123.25, { bounds: [10, 46, 11, 47], maxZoom: 1 });
  let fault = 403;
  await using server = await serveFolder(folder.path, { fault: () => fault });
  const command = ["height", "--elevation", `${server.url}/t/{z}/{x}/{y}.png?key=s3cret`, "--at", "10.5,46.5"];
  const refused = await kaibab(folder.path, ...command);
  assertEquals([refused.code, refused.out, refused.err.includes("s3cret")], [1, "", false]);
  assertMatch(refused.err, /^error: tile 0\/0\/0 of .*403.*\n$/);
  fault = undefined;
  assertEquals((await kaibab(folder.path, ...command)).out, "123.25\n");
  fault = 500;
  assertEquals((await kaibab(folder.path, ...command, "--offline")).out, "123.25\n");
  const misnamed = await kaibab(folder.path, "height", "--elevation", "mapterhon", "--at", "1,2", "--offline");
  assertEquals(misnamed.code, 2);
  assertMatch(misnamed.err, /^error: .*did you mean "mapterhorn"\?\n$/);
});

Deno.test("bad values of flags are named", () => {
  assertEquals(parseLonLat(" −112.1, 36"), [-112.1, 36]);
  assertThrows(() => parseLonLat("36,-112"), InputError, "did you mean -112,36?");
  for (const text of ["1", "1,", "1,2,3", "east,2", "200,100"]) assertThrows(() => parseLonLat(text), InputError, text);
  assertEquals(readSourceFlags({ elevation: ["a"], heightRange: "-1,2", encoding: "Mapbox" }).world, {
    elevation: "a",
    encoding: "mapbox",
    heightRange: [-1, 2],
  });
  for (
    const [key, text] of [["bounds", "1,2,3"], ["extent", "0"], ["encoding", "rgb"], ["nodata", ""], ["timeout", "-1"]]
  ) {
    assertThrows(() => readSourceFlags({ [key]: text }), InputError, `--${key} `);
  }
});
