import { DEGREE, type GeoPoint } from "../geo/ellipsoid.ts";
import { GeoFrame } from "../geo/geo_frame.ts";
import { isProcedural } from "../geo/procedural/source.ts";
import type { LoadingOptions } from "../geo/sources/options.ts";
import { PRESETS } from "../geo/sources/presets.ts";
import { type Terrain, tilesetOf } from "../geo/terrain.ts";
import { Vec3 } from "../math/vec3.ts";
import type { PerspectiveCamera } from "../scene/perspective_camera.ts";
import type { SceneNode } from "../scene/scene_node.ts";
import type { Route } from "./film/route.ts";
import type { Stage } from "./frame.ts";
import type { Pass } from "./graph/pass.ts";
import type { Look } from "./shot/look.ts";
import { type FullShot, parseShot, type Shot, type ShotWorld } from "./shot/schema.ts";
import { cameraOf, openTerrain, planStill } from "./shot/staging.ts";

/** Where a camera is on the Earth, and where it points. Angles are in degrees, and go by the horizon at the camera. */
export interface GeoPose extends GeoPoint {
  /** Clockwise from north. */
  heading: number;
  /** 0 is level, and negative looks down. */
  pitch: number;
  /** Clockwise about the view. Default: 0. */
  roll?: number;
}

/** The stage of a shot, free to be changed and drawn. Disposing of it closes its terrain. */
export interface ShotStage extends Stage, Disposable {
  /** The eye. */
  camera: PerspectiveCamera;
  /** The shot's look, with all that it left open chosen. */
  look: Look;
  /** The camera's place and direction on the Earth. Assigning moves the camera. */
  pose: GeoPose;
  /** The present view as a shot that leaves nothing to be chosen, so that rendering it gives this view. */
  toShot(): Shot;
  /**
   * Takes the frame, camera, look, models and track of another shot. The terrain stays, whatever sources that shot
   * names. Of calls that overlap, the last one counts.
   *
   * Without a shot it keeps the view, anchors a new frame under the camera, and chooses what the look leaves open.
   */
  restage(shot?: Shot): Promise<void>;
}

/**
 * Opens a shot's sources and chooses what it leaves open, as `renderShot` does, but gives the stage instead of a picture.
 *
 * @throws {InputError} if the shot or one of its sources cannot be used.
 *
 * @example
 * ```ts
 * import { openShot } from "@kaibab/engine";
 *
 * using stage = await openShot({ world: { seed: 7 } });
 * stage.pose = { ...stage.pose, heading: 90 };
 * console.log(JSON.stringify(stage.toShot())); // for `kaibab render`
 * ```
 */
export async function openShot(shot: Shot = {}, options: LoadingOptions = {}): Promise<ShotStage> {
  const full = parseShot(shot), terrain = await openTerrain(full, options);
  const stage = new OpenShot(terrain, pinSources(full.world, terrain), options);
  try {
    await stage.take(full);
    return stage;
  } catch (error) {
    stage[Symbol.dispose]();
    throw error;
  }
}

/** Without a source or a seed, the camera's position would decide between presets and the procedural world. */
function pinSources({ models: _models, track: _track, ...world }: ShotWorld, terrain: Terrain): ShotWorld {
  const { elevation, imagery } = tilesetOf(terrain);
  if (isProcedural(elevation)) return { ...world, seed: world.seed ?? 1 };
  const preset = (name?: string) => [...PRESETS.keys()].find((key) => name?.startsWith(`${key} (`));
  return {
    ...world,
    elevation: world.elevation ?? preset(elevation.name),
    imagery: world.imagery ?? preset(imagery?.source.name),
  };
}

class OpenShot implements ShotStage {
  terrain: Terrain;
  frame!: GeoFrame;
  camera!: PerspectiveCamera;
  look!: Look;
  scene?: SceneNode;
  voxelized?: SceneNode;
  passes: readonly Pass[] = [];
  readonly #sources: ShotWorld;
  readonly #loading: LoadingOptions;
  #shot!: FullShot;
  #route?: { passes: Pass[] } & Disposable;
  #turn = 0;

  constructor(terrain: Terrain, sources: ShotWorld, loading: LoadingOptions) {
    this.terrain = terrain;
    this.#sources = sources;
    this.#loading = loading;
  }

  get pose(): Required<GeoPose> {
    const place = this.frame.toGeographic(this.camera.position),
      there = new GeoFrame(place),
      { rotation } = this.camera;
    const [right, up, ahead] = [new Vec3(1, 0, 0), new Vec3(0, 1, 0), new Vec3(0, 0, -1)]
      .map((axis) => there.directionFrom(this.frame, rotation.rotateVec3(axis)));
    // Straight up or down, heading and roll are the same turn.
    const level = Math.hypot(ahead.x, ahead.z), vertical = level < 1e-7;
    return {
      ...place,
      heading: ((vertical ? Math.atan2(right.z, right.x) : Math.atan2(ahead.x, -ahead.z)) / DEGREE + 360) % 360,
      pitch: Math.atan2(ahead.y, level) / DEGREE,
      roll: vertical ? 0 : Math.atan2(-right.y, up.y) / DEGREE,
    };
  }

  set pose(pose: GeoPose) {
    const { position, rotation } = cameraOf({ ...pose, roll: pose.roll ?? 0, fov: 50 }, this.frame, [1, 1]);
    Object.assign(this.camera, { position, rotation });
  }

  toShot(): Shot {
    const { longitude, latitude, altitude, heading, pitch, roll } = this.pose, { world, output } = this.#shot;
    // To a millimetre, and to far less than a pixel through the longest lens.
    const round = (value: number, digits = 5) => +value.toFixed(digits);
    const shot: Shot = {
      version: 1,
      world: { ...this.#sources, models: world.models, track: world.track },
      camera: {
        at: [round(longitude, 8), round(latitude, 8)],
        altitude: round(altitude, 3),
        heading: round(heading),
        pitch: round(pitch),
        roll: round(roll) || undefined,
        fov: round(this.camera.projection.fovY / DEGREE),
      },
      look: { ...this.look, clouds: this.look.clouds ?? 0, water: this.look.water ?? false },
      output: { size: output.size, credits: output.credits },
    };
    // A copy, and without the keys that are undefined.
    return JSON.parse(JSON.stringify(shot));
  }

  async restage(shot?: Shot): Promise<void> {
    await this.take(parseShot(shot ?? this.toShot()), shot === undefined);
  }

  async take(shot: FullShot, keepView = false): Promise<void> {
    const turn = ++this.#turn, asked: Record<string, unknown> = { ...this.look };
    const { route, stage } = await planStill(shot, this.terrain, this.#loading), taken = stage(0);
    const drawn = route && await routePasses(route, taken, this);
    if (turn !== this.#turn) return;
    const old = this.#route, { frame, camera, look, scene, voxelized } = taken;
    const passes = [...drawn?.passes ?? [], ...this.passes.filter((pass) => !old?.passes.includes(pass))];
    // Staging may have waited for tiles, and a user does not: what was moved or set meanwhile stays so.
    const pose = keepView && this.pose, since = Object.entries(keepView ? this.look : {});
    const changes = Object.fromEntries(since.filter(([key, value]) => value !== asked[key]));
    Object.assign(this, { frame, camera, look: { ...look, ...changes }, scene, voxelized, passes });
    if (pose) this.pose = pose;
    this.#shot = shot;
    this.#route = drawn;
    old?.[Symbol.dispose]();
  }

  [Symbol.dispose](): void {
    this.#turn++;
    this.#route?.[Symbol.dispose]();
    this.terrain[Symbol.dispose]();
  }
}

/** Passes that draw a whole route for the stage's camera as it is when they run, on whichever device. */
async function routePasses(route: Route, first: Stage, stage: Stage): Promise<{ passes: Pass[] } & Disposable> {
  const { RoutePainter } = await import("./film/route_painter.ts");
  let painter = new RoutePainter(route, first.frame), device: GPUDevice | undefined;
  const passes = painter.passes(first, 1).map((pass, index): Pass => ({
    ...pass,
    run(context) {
      if (device && device !== context.device) {
        painter[Symbol.dispose]();
        painter = new RoutePainter(route, first.frame);
      }
      device = context.device;
      painter.passes(stage, 1)[index].run(context);
    },
  }));
  return { passes, [Symbol.dispose]: () => painter[Symbol.dispose]() };
}
