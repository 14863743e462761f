// Places a shot's camera, and chooses whatever the shot leaves open about it.
import { DEGREE, type GeoPoint } from "../../geo/ellipsoid.ts";
import {
  type Bounds,
  latitudeAt,
  longitudeAt,
  mapScale,
  mapX,
  mapY,
  overlapTest,
  squareAt,
  wrap,
} from "../../geo/mercator.ts";
import { findPlace } from "../../geo/places.ts";
import { findScenicView } from "../../geo/procedural/scenic.ts";
import { isProcedural } from "../../geo/procedural/source.ts";
import { swapHint } from "../../geo/sources/swap_hint.ts";
import type { Tileset } from "../../geo/tileset.ts";
import { InputError } from "../../io/input_error.ts";
import type { FullShot } from "./schema.ts";
import { Survey } from "./survey.ts";

/** A camera with nothing left open. Angles are in degrees. */
export interface Pose extends GeoPoint {
  heading: number;
  pitch: number;
  roll: number;
  fov: number;
  /** Set where the camera stands back to show a whole block of data: that block's width in metres. */
  blockWidth?: number;
}

const DEFAULT_HEIGHT = 300, DEFAULT_PITCH = -10;
/** Data wider than this is no block to stand back from. */
const WIDEST_BLOCK = 2_500_000;

export async function placeCamera(shot: FullShot, tileset: Tileset, warn: (message: string) => void): Promise<Pose> {
  const { camera } = shot, { elevation } = tileset, { roll, fov } = camera;
  let view: Partial<Pose> & { longitude: number; latitude: number; height?: number } | undefined;
  if (camera.place !== undefined) view = findPlace(camera.place);
  else if (!camera.at) {
    view = isProcedural(elevation)
      ? await findScenicView(tileset)
      : await standBack(shot, tileset) ?? findPlace("grand-canyon");
  }
  const [longitude, latitude] = camera.at ?? [view!.longitude, view!.latitude];
  const heading = camera.heading ?? view?.heading ?? 0, pitch = camera.pitch ?? view?.pitch ?? DEFAULT_PITCH;

  const sea = shot.look.water ? shot.look.water.level : -Infinity;
  let altitude = camera.altitude ?? (camera.height === undefined ? view?.altitude : undefined);
  if (altitude === undefined) {
    const ground = await elevation.sample(longitude, latitude);
    if (ground === null) {
      const hint = swapHint(longitude, latitude, elevation.bounds) ?? "give an altitude, or a position inside it";
      throw new InputError(`${elevation.name} has no height at ${longitude},${latitude}; ${hint}`);
    }
    altitude = Math.max(ground, sea) + (camera.height ?? view?.height ?? DEFAULT_HEIGHT);
  } else if (camera.at) {
    const { level, x, y } = squareAt(8, mapX(longitude), mapY(latitude));
    const hint = swapHint(longitude, latitude, elevation.bounds);
    if (hint || !overlapTest(elevation.bounds)(level, x, y)) {
      warn(`${longitude},${latitude} is outside ${elevation.name}${hint ? `; ${hint}` : ""}`);
    }
  }
  return { longitude, latitude, altitude, heading, pitch, roll, fov, blockWidth: view?.blockWidth };
}

/** The middle of some bounds on the map, and their width and length in metres. */
function measure([west, south, east, north]: Bounds): { x: number; y: number; width: number; length: number } {
  const across = ((east < west ? east + 360 : east) - west) / 360, y = (mapY(north) + mapY(south)) / 2;
  return {
    x: mapX(west) + across / 2,
    y,
    width: across * mapScale(y),
    length: (mapY(south) - mapY(north)) * mapScale(y),
  };
}

/** A three-quarter view from as near as shows all of the data. */
async function standBack(
  { camera, output }: FullShot,
  tileset: Tileset,
): Promise<Omit<Pose, "roll" | "fov"> | undefined> {
  const { x, y, width, length } = measure(tileset.elevation.bounds);
  const blockWidth = Math.max(width, length);
  if (blockWidth > WIDEST_BLOCK) return undefined;
  const survey = await Survey.take(tileset, longitudeAt(x), latitudeAt(y), blockWidth / 2);
  const known: number[][] = [];
  for (let j = -0.49; j < 0.5; j += 0.035) {
    for (let i = -0.49; i < 0.5; i += 0.035) {
      known.push([i * width, j * length, survey.heightAt(i * width, j * length)]);
    }
  }
  const points = known.filter((point) => Number.isFinite(point[2]));
  if (points.length === 0) throw new InputError(`${tileset.elevation.name} has no heights to show`);
  const low = Math.min(...points.map((point) => point[2]));
  points.push(...points.map(([east, north]) => [east, north, low]));

  // Look across the shorter side, so that the longer one fills the picture's width.
  const heading = camera.heading ?? (length > 1.25 * width ? 292 : 22), pitch = camera.pitch ?? -31;
  const [sinH, cosH, sinP, cosP] = [heading, pitch].flatMap((
    angle,
  ) => [Math.sin(angle * DEGREE), Math.cos(angle * DEGREE)]);
  const axes = [[cosH, -sinH, 0], [-sinH * sinP, -cosH * sinP, cosP], [sinH * cosP, cosH * cosP, sinP]];
  const seen = points.map((point) => axes.map((axis) => axis[0] * point[0] + axis[1] * point[1] + axis[2] * point[2]));
  // Push each edge of the view in until it touches a point. Where opposite edges meet, the eye is.
  const tangent = Math.tan(camera.fov * DEGREE / 2) * 0.9;
  const fits = [tangent * output.size[0] / output.size[1], tangent].map((slope, axis) => {
    const most = Math.max(...seen.map((point) => point[axis] - slope * point[2]));
    const least = Math.min(...seen.map((point) => point[axis] + slope * point[2]));
    return { aside: (most + least) / 2, ahead: (least - most) / (2 * slope) };
  });
  const eye = [fits[0].aside, fits[1].aside, Math.min(fits[0].ahead, fits[1].ahead)];
  const [east, north, up] = [0, 1, 2].map((i) => axes[0][i] * eye[0] + axes[1][i] * eye[1] + axes[2][i] * eye[2]);
  const scale = mapScale(y);
  return {
    longitude: longitudeAt(wrap(x + east / scale, 1)),
    latitude: latitudeAt(Math.max(0, Math.min(1, y - north / scale))),
    altitude: up,
    heading,
    pitch,
    blockWidth,
  };
}
