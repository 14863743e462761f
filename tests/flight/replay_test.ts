import { assert, assertEquals, assertRejects, assertStringIncludes, assertThrows } from "@std/assert";
import { fromFileUrl, join } from "@std/path";
import { terrainHeights } from "../../examples/flight/game/ground.ts";
import { defaultSettings, parseReplay, saveReplay } from "../../examples/flight/game/replay.ts";
import { InputError, openShot, Random, Terrain } from "../../mod.ts";
import { denoConfig } from "../support/browser.ts";
import { Pilot } from "./pilot.ts";
import { FIXTURE, hills, hillsAt, hold, newGame, parse, replayed, save, source, stateOf } from "./support.ts";

const fixture = await Deno.readTextFile(FIXTURE);

/** The same hills, arriving in any order and up to thousands of turns of the promise queue late. */
function tardyHills() {
  const random = new Random(9);
  return async (x: number, z: number) => {
    for (let turns = random.randomFloat() ** 6 * 3000; turns > 0; turns--) await null;
    return hillsAt(x, z);
  };
}

for (const model of ["arcade", "aerodynamic"] as const) {
  Deno.test(`a pilot delivers three packages with the ${model} model, and the replay ends the same`, async () => {
    const game = newGame(hills, { model });
    await new Pilot(game, hills).fly(() => game.deliveries === 3);
    assertEquals([game.deliveries, game.latest("crash"), game.score > 240], [3, undefined, true]);
    assertEquals(stateOf(await replayed(save(game))), stateOf(game));
    assertEquals(stateOf(await replayed(save(game), tardyHills())), stateOf(game));
  });
}

Deno.test("a pilot finds its way to a target in the procedural world", async () => {
  using scenery = await openShot({ look: { clouds: 0, sun: [0, 45] } });
  const heights = terrainHeights(scenery.terrain, [scenery.frame.origin.longitude, scenery.frame.origin.latitude]);
  const game = newGame(heights);
  await new Pilot(game, heights).fly(() => game.deliveries > 0);
  assertEquals(game.deliveries, 1);
  assertEquals(stateOf(await replayed(save(game), heights)), stateOf(game));
});

Deno.test("a stored replay of version 1 still plays, through a change of model and a crash", async () => {
  const game = await replayed(fixture);
  assertEquals(game.events.map(({ kind }) => kind), ["spawn", "drop", "delivery", "crash", "spawn"]);
  assertEquals([game.start.settings.model, game.airplane.model], ["arcade", "aerodynamic"]);
});

Deno.test("a replay on other terrain, or with one input changed, says that it ends differently", async () => {
  await assertRejects(() => replayed(fixture, source((x, z) => hillsAt(x, z) + 1)), InputError, "the flight ended at");
  const changed = JSON.parse(fixture);
  changed.inputs[3][4]++;
  await assertRejects(() => replayed(JSON.stringify(changed)), InputError, "the flight ended at");
});

Deno.test("a replay may have been saved again by an editor, but a damaged one is refused", () => {
  const utf16 = new Uint8Array(Uint16Array.from(`\ufeff${fixture}`, (character) => character.charCodeAt(0)).buffer);
  assertEquals(parseReplay(utf16, "flight.json"), parse(`\ufeff${fixture}`));
  const damages: [(replay: ReturnType<typeof JSON.parse>) => unknown, string][] = [
    [(replay) => replay.version = 2, "reads version 1, not 2"],
    [(replay) => delete replay.start, "start"],
    [(replay) => replay.inputs[2][1] = 101, "inputs.2.1"],
    [(replay) => replay.inputs.pop(), "damaged"],
    [(replay) => replay.start.settings.model = "jet", "start.settings.model"],
    [(replay) => replay.start.settings.tuning.maxThrottle = 1e9, "maxThrottle"],
    [(replay) => replay.origin = [0, 95], "origin.1"],
  ];
  for (const [damage, message] of damages) {
    const replay = JSON.parse(fixture);
    damage(replay);
    assertThrows(() => parse(JSON.stringify(replay)), InputError, message);
  }
  for (const text of ["", "null", "[]", fixture.slice(0, 500)]) {
    assertThrows(() => parse(text), InputError, "flight.json");
  }
});

Deno.test("the script renders a replay, and a frame is the same alone as in its sequence", async () => {
  using terrain = await Terrain.open({ seed: 5 });
  await using stack = new AsyncDisposableStack();
  const folder = stack.adopt(await Deno.makeTempDir(), (folder) => Deno.remove(folder, { recursive: true }));
  const game = newGame(terrainHeights(terrain, [3, 40]), defaultSettings());
  await hold(game, { roll: 1 }, 1.1);
  const look = { quality: "draft", clouds: 0, sun: [0, 45] as [number, number] } as const;
  await Deno.writeTextFile(join(folder, "flight.json"), saveReplay(game, { origin: [3, 40], worldSeed: 5, look }));
  await Deno.writeTextFile(join(folder, "real.json"), fixture);
  async function render(...args: string[]) {
    const script = fromFileUrl(new URL("../../examples/flight/render_replay.ts", import.meta.url));
    args = ["run", "--quiet", "-A", "--config", denoConfig(), script, "--size", "64x36", "--fps", "2", ...args];
    const { code, stderr } = await new Deno.Command(Deno.execPath(), { args, cwd: folder }).output();
    return { code, stderr: new TextDecoder().decode(stderr) };
  }
  for (const args of [["all"], ["last", "--from", "1"]]) {
    const { code, stderr } = await render("flight.json", ...args);
    assertEquals(code, 0, stderr);
  }
  const frame = (path: string) => Deno.readFileSync(join(folder, path)).join();
  assertEquals([...Deno.readDirSync(join(folder, "last"))].length, 1);
  assert(frame("all/00002.png") === frame("last/00002.png") && frame("all/00002.png") !== frame("all/00001.png"));
  const refused = await render("real.json");
  assertEquals(refused.code, 2);
  assertStringIncludes(refused.stderr, "--elevation");
});
