import { Game, type Settings } from "../../examples/flight/game/game.ts";
import { Ground, type HeightSource } from "../../examples/flight/game/ground.ts";
import { defaultSettings, parseReplay, playReplay, saveReplay } from "../../examples/flight/game/replay.ts";

export const HANDS_OFF = { throttle: 0, pitch: 0, roll: 0, yaw: 0, drop: false };
export const FIXTURE = new URL("fixtures/flight_v1.json", import.meta.url);

/** Hills up to 380 m, with lakes between them. */
export const hillsAt = (x: number, z: number) => 120 + 260 * Math.sin(x / 900) * Math.cos(z / 1100);
export const source = (at: (x: number, z: number) => number | undefined): HeightSource => (x, z) =>
  Promise.resolve(at(x, z));
export const hills = source(hillsAt);

export function newGame(heights = hills, settings: Partial<Settings> = {}, seed = 1) {
  return new Game(new Ground(heights), { seed, direction: [0, -1], settings: { ...defaultSettings(), ...settings } });
}

export async function hold(game: Game, stick: object, seconds: number, until = () => false) {
  for (let step = 0; step < seconds * 60 && !until(); step++) await game.play({ ...HANDS_OFF, ...stick });
}

export const parse = (text: string) => parseReplay(new TextEncoder().encode(text), "flight.json");
export const save = (game: Game) => saveReplay(game, { origin: [0, 0], worldSeed: null, look: {} });

/** Plays a saved flight, to its end or to a step. */
export async function replayed(text: string, heights = hills, steps = Infinity) {
  let game!: Game;
  for await (game of playReplay(parse(text), new Ground(heights))) if (game.steps >= steps) break;
  return game;
}

/** All that can be seen of a game, with every digit. */
export function stateOf({ ground: _, ...state }: Game) {
  return JSON.stringify(state);
}
