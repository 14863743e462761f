// Turns a shot into a stage.
import { isDryBelowSeaLevel } from "../../geo/depressions.ts";
import { isProcedural } from "../../geo/procedural/source.ts";
import type { ElevationSource } from "../../geo/sources/source.ts";
import { DEGREE } from "../../geo/ellipsoid.ts";
import { GeoFrame } from "../../geo/geo_frame.ts";
import { findPlace } from "../../geo/places.ts";
import type { LoadingOptions } from "../../geo/sources/options.ts";
import { defaultPresets } from "../../geo/sources/presets.ts";
import { Terrain, tilesetOf } from "../../geo/terrain.ts";
import { Quaternion } from "../../math/quaternion.ts";
import { Vec3 } from "../../math/vec3.ts";
import { PerspectiveCamera } from "../../scene/perspective_camera.ts";
import type { Stage } from "../frame.ts";
import { completeLook } from "./default_look.ts";
import { placeCamera, type Pose } from "./framing.ts";
import { parseLook } from "./look.ts";
import type { FullShot } from "./schema.ts";

/** Opens a shot's sources. With a position and no source those are the public presets; with neither, none at all. */
export function openTerrain({ world, camera }: FullShot, loading: LoadingOptions): Promise<Terrain> {
  const place = camera.place === undefined ? undefined : findPlace(camera.place);
  const at = camera.at ?? (place && [place.longitude, place.latitude]);
  const streamed = at && world.elevation === undefined && world.seed === undefined;
  const presets = streamed ? defaultPresets(at[0], at[1]) : undefined;
  const { elevation = presets?.elevation, imagery = presets?.imagery } = world;
  return Terrain.open({ ...loading, ...world, elevation, imagery });
}

/** The camera of a pose, in a frame. */
export function cameraOf(pose: Pose, frame: GeoFrame, [width, height]: readonly number[]): PerspectiveCamera {
  const turned = Quaternion.fromYawPitchRoll(-pose.heading * DEGREE, pose.pitch * DEGREE, -pose.roll * DEGREE);
  const there = new GeoFrame(pose),
    axis = (x: number, y: number, z: number) => frame.directionFrom(there, turned.rotateVec3(new Vec3(x, y, z)));
  return new PerspectiveCamera({
    position: frame.toLocal(pose),
    rotation: Quaternion.lookRotation(axis(0, 0, -1), axis(0, 1, 0)),
    fovY: pose.fov * DEGREE,
    aspect: width / height,
    near: 0.05,
  });
}

/** Settles all that the shot leaves open. The result depends on the shot and the sources' content alone. */
export async function stageShot(shot: FullShot, terrain: Terrain, loading: LoadingOptions): Promise<Stage> {
  const tileset = tilesetOf(terrain), { models } = shot.world;
  shot = { ...shot, look: { ...shot.look, water: shot.look.water ?? defaultWater(shot, tileset.elevation) } };
  const pose = await placeCamera(shot, tileset, loading.onWarning ?? console.warn);
  const frame = new GeoFrame({ longitude: pose.longitude, latitude: pose.latitude });
  const look = await completeLook(shot, pose, tileset);
  const placed = models?.length
    ? await (await import("./place_models.ts")).placeModels(models, terrain, frame, loading)
    : {};
  return { terrain, frame, camera: cameraOf(pose, frame, shot.output.size), look, ...placed };
}

/** The sea, where the data has its floor; but not where what lies below sea level is known to be dry. */
function defaultWater({ camera }: FullShot, elevation: ElevationSource): FullShot["look"]["water"] {
  const [west, south, east, north] = elevation.bounds,
    [longitude, latitude] = camera.at ?? [(west + east) / 2, (south + north) / 2];
  const dry = (camera.altitude ?? 0) < 0 || (!isProcedural(elevation) && isDryBelowSeaLevel(longitude, latitude));
  return elevation.hasSeaFloor && !dry ? parseLook({ water: {} }).water : undefined;
}
