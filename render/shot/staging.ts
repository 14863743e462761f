// Turns a shot into a stage.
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
export async function stageShot(shot: FullShot, terrain: Terrain, warn: (message: string) => void): Promise<Stage> {
  const tileset = tilesetOf(terrain);
  if (shot.look.water === undefined && tileset.elevation.hasSeaFloor) {
    shot = { ...shot, look: { ...shot.look, water: parseLook({ water: {} }).water } };
  }
  const pose = await placeCamera(shot, tileset, warn);
  const frame = new GeoFrame({ longitude: pose.longitude, latitude: pose.latitude });
  const look = await completeLook(shot, pose, tileset);
  return { terrain, frame, camera: cameraOf(pose, frame, shot.output.size), look };
}
