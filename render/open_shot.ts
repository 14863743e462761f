import type { LoadingOptions } from "../geo/sources/options.ts";
import type { PerspectiveCamera } from "../scene/perspective_camera.ts";
import type { Stage } from "./frame.ts";
import type { Look } from "./shot/look.ts";
import { parseShot, type Shot } from "./shot/schema.ts";
import { openTerrain, stageShot } from "./shot/staging.ts";

/** The stage of a shot, free to be changed and drawn. Disposing of it closes its terrain. */
export interface ShotStage extends Stage, Disposable {
  /** The eye. */
  camera: PerspectiveCamera;
  /** The shot's look, with all that it left open chosen. */
  look: Look;
}

/** Opens a shot's sources, and chooses what it leaves open. */
export async function openShot(shot: Shot = {}, options: LoadingOptions = {}): Promise<ShotStage> {
  const full = parseShot(shot), terrain = await openTerrain(full, options);
  return { ...await stageShot(full, terrain, options), [Symbol.dispose]: () => terrain[Symbol.dispose]() } as ShotStage;
}
