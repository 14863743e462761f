// The straight flight and the orbit. Each gives the pose at a share of the move.
import { DEGREE, EARTH_RADIUS } from "../../geo/ellipsoid.ts";
import { GeoFrame } from "../../geo/geo_frame.ts";
import { mapY } from "../../geo/mercator.ts";
import type { Tileset } from "../../geo/tileset.ts";
import { lerp } from "../../math/scalar.ts";
import { Vec3 } from "../../math/vec3.ts";
import { surfaceAt } from "../shot/framing.ts";
import { groundHeights } from "../shot/ground_heights.ts";
import { directionOf, nearestTurn, type Pose, stanceIn } from "../shot/pose.ts";
import type { FullShot } from "../shot/schema.ts";

export type Move = (share: number) => Pose;

/** Along a line of constant bearing. A camera that was placed above the ground ends as high above the ground there. */
export async function flyTo(
  start: Pose,
  to: readonly [number, number],
  shot: FullShot,
  tileset: Tileset,
): Promise<Move> {
  const east = nearestTurn(to[0] - start.longitude, 0), south = mapY(to[1]) - mapY(start.latitude);
  const heading = shot.camera.heading ?? (east || south ? Math.atan2(east / 360, -south) / DEGREE : start.heading);
  const climb = shot.camera.altitude !== undefined || start.blockWidth
    ? 0
    : await surfaceAt(shot, tileset, ...to) - await surfaceAt(shot, tileset, start.longitude, start.latitude);
  return (share) => {
    const latitude = lerp(start.latitude, to[1], share);
    const across = Math.abs(south) < 1e-9 ? share : (mapY(latitude) - mapY(start.latitude)) / south;
    return {
      ...start,
      longitude: start.longitude + east * across,
      latitude,
      altitude: start.altitude + climb * share,
      heading,
    };
  };
}

/** Where the middle of the picture is sky or far away, the pivot is this many times the eye's height ahead. */
const FARTHEST_PIVOT = 12;

/** Around the upright through the ground in the middle of the picture. */
export async function orbit(start: Pose, shot: FullShot, tileset: Tileset): Promise<Move> {
  const frame = new GeoFrame(start), ahead = directionOf(start.heading, start.pitch);
  const sea = shot.look.water ? shot.look.water.level : -Infinity;
  const [under] = await groundHeights(tileset, [start], 30), lowest = tileset.elevation.floor;
  const height = start.altitude - Math.max(Number.isNaN(under) ? lowest : under, sea);
  const reach = Math.min(EARTH_RADIUS / 2, FARTHEST_PIVOT * Math.max(height, 250));
  const ray = Array.from({ length: 256 }, (_, i) => frame.toGeographic(ahead.scale(reach * (i + 1) / 256)));
  const ground = await groundHeights(tileset, ray, reach / 128);
  const hit = ray.find(({ altitude }, i) => altitude <= Math.max(Number.isNaN(ground[i]) ? lowest : ground[i], sea));

  const pivot = new GeoFrame(hit ?? ray.at(-1)!), eye = pivot.toLocal(start);
  const seen = pivot.directionFrom(frame, ahead),
    right = pivot.directionFrom(frame, directionOf(start.heading + 90, 0));
  const heading = Math.atan2(right.z, right.x) / DEGREE,
    pitch = Math.atan2(seen.y, Math.hypot(seen.x, seen.z)) / DEGREE;
  return (share) => {
    if (share === 0) return start;
    const sin = Math.sin(2 * Math.PI * share), cos = Math.cos(2 * Math.PI * share);
    const turned = new Vec3(eye.x * cos - eye.z * sin, eye.y, eye.x * sin + eye.z * cos);
    return { ...start, ...stanceIn(pivot, turned, heading + 360 * share, pitch) };
  };
}
