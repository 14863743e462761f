// The permissions that docs/install.md promises are enough. Without a terminal Deno refuses whatever else is asked for.
import { assertEquals, assertRejects } from "@std/assert";
import { fromFileUrl } from "@std/path";
import { run } from "../../scripts/command.ts";
import { assertServesViewer, startServer } from "../../scripts/installs/servers.ts";
import { denoConfig } from "../support/browser.ts";
import { serveFolder } from "../support/tile_server.ts";
import { temporaryFolder } from "../support/tiles.ts";
import { HEIGHT, writeSampleTiles } from "./sample_tiles.ts";

const MAIN = fromFileUrl(new URL("../../cli/main.ts", import.meta.url));
const withOnly = (
  permissions,
  args,
) => ["run", "-c", denoConfig(), ...permissions.split(" "), MAIN, ...args.split(" ")];
const kaibab = (cwd, permissions, args) => run(Deno.execPath(), withOnly(permissions, args), { cwd });

Deno.test("a procedural render needs only to read, and to write its folder", async () => {
  using folder = temporaryFolder();
  await kaibab(folder.path, "-R -W=. --deny-net", "render --quality draft --clouds 0 --size 16x9 -o a.png");
  await kaibab(folder.path, "-R", "compare a.png a.png");
});

Deno.test("local tiles need only reading; a server needs its host, and the cache its folder", async () => {
  using folder = temporaryFolder();
  await writeSampleTiles(folder.path);
  await using server = await serveFolder(folder.path);
  const height = (permissions, from) => kaibab(folder.path, permissions, `height --at 1,2 --elevation ${from}`);
  const remote = `${server.url}/tiles/png.json --cache cache`;
  assertEquals(+await height("-R", "tiles/png.json"), HEIGHT);
  await assertRejects(() => height("-R -W=cache", remote), Error, "--allow-net");
  assertEquals(+await height(`-R -W=cache -N=${new URL(server.url).host}`, remote), HEIGHT);
  assertEquals(+await height("-R", `${remote} --offline`), HEIGHT);
});

Deno.test("serve needs no network but the loopback", async () => {
  await using server = await startServer(
    Deno.execPath(),
    withOnly("-R -W -N=127.0.0.1 --allow-run", "serve --port 0"),
    {},
  );
  await assertServesViewer(server.url);
});
