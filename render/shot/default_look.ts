// Chooses what a shot leaves open about its look, to suit the view.
import { DEGREE } from "../../geo/ellipsoid.ts";
import type { Tileset } from "../../geo/tileset.ts";
import type { Pose } from "./framing.ts";
import { type FullLook, parseLook } from "./look.ts";
import type { FullShot } from "./schema.ts";
import { Survey } from "./survey.ts";

const SURVEY_RADIUS = 16_000;

export async function completeLook({ look, world }: FullShot, pose: Pose, tileset: Tileset): Promise<FullLook> {
  const survey = (radius: number) => Survey.take(tileset, pose.longitude, pose.latitude, radius);
  const complete = { ...look };
  if (!look.time) complete.sun ??= flatteringSun(pose);
  if (look.style !== "smooth") complete.voxelSize ??= await readableCube(look, pose, survey);

  // A block of data is shown as a model on a table, with no weather in the way.
  const clouds = look.clouds ?? (pose.blockWidth ? undefined : parseLook({ clouds: {} }).clouds);
  if (clouds && clouds.cover > 0) {
    const base = clouds.base ?? cloudBase((await survey(SURVEY_RADIUS)).altitudes(SURVEY_RADIUS), pose.altitude);
    complete.clouds = { ...clouds, base, seed: clouds.seed ?? world.seed };
  }
  if (pose.blockWidth) complete.haze = look.haze * Math.min(1, 5000 / pose.blockWidth);
  return complete;
}

/** From the side and a little behind, which models the relief and keeps the colours. In the north it is in the south. */
function flatteringSun({ heading, latitude }: Pose): [number, number] {
  const southward = (azimuth: number) => -Math.cos(azimuth * DEGREE) * (latitude < 0 ? -1 : 1);
  const [left, right] = [heading - 108, heading + 108];
  return [((southward(right) > southward(left) + 0.01 ? right : left) % 360 + 360) % 360, 24];
}

/** Clear of most summits, and over the eye, unless the eye is so high that it should look down on the clouds. */
function cloudBase(altitudes: number[], eye: number): number {
  const high = Math.max(0, altitudes[Math.floor(altitudes.length * 0.97)] ?? 0);
  const base = eye > high + 3500 ? high + 700 : Math.max(high + 700, eye + 700);
  return Math.round(base / 100) * 100;
}

/** A size at which the nearer part of the view has cubes of a dozen pixels or so in a picture 720 high. */
async function readableCube(look: FullLook, pose: Pose, survey: (radius: number) => Promise<Survey>): Promise<number> {
  if (pose.blockWidth) return Math.max(0.1, +(pose.blockWidth / 150).toPrecision(2));
  const { altitude, heading, pitch, fov } = pose;
  let distances: number[] = [];
  // Look near first: a survey that reaches far is too coarse to tell where an eye close to the ground stands.
  for (let radius = 250; radius <= 256_000 && distances.length < 9; radius *= 4) {
    const ground = await survey(radius);
    distances = [];
    for (const across of [-0.6, -0.3, 0, 0.3, 0.6]) {
      for (const down of [0.45, 0.35, 0.25, 0.15, 0.05, -0.1]) {
        const angle = Math.max(-89, Math.min(89, pitch - down * fov));
        distances.push(ground.sight(altitude, heading + across * fov, angle, radius) / Math.cos(angle * DEGREE));
      }
    }
    distances = distances.filter(Number.isFinite).sort((a, b) => a - b);
  }
  const near = distances[Math.min(8, distances.length - 1)] ?? 1000;
  const size = near * Math.tan(fov * DEGREE / 2) / 38 * (192 / look.voxelDetail) ** 0.5;
  return Math.max(0.25, Math.min(10_000, +size.toPrecision(1)));
}
