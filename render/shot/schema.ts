import * as v from "valibot";
import { MAX_LATITUDE } from "../../geo/mercator.ts";
import { type SourceOptions, sourceOptions } from "../../geo/sources/options.ts";
import { InputError } from "../../io/input_error.ts";
import { optional, parse, preset, range, section, whole } from "./fields.ts";
import { type Look, lookSchema } from "./look.ts";

/** A model that stands in a shot's world. */
export interface ShotModel {
  /** A glTF, GLB or OBJ file. */
  file: string;
  /** Where its origin is, in degrees. */
  at: [longitude: number, latitude: number];
  /** Metres above sea level. */
  altitude?: number;
  /** Metres above the ground. Without this or `altitude`, its lowest point rests on the ground. */
  height?: number;
  /** Degrees clockwise from north in which its -Z axis points. */
  heading?: number;
  /** Metres for each of its units. */
  scale?: number;
  /** In the styles with cubes, makes it part of them. */
  voxelize?: boolean;
}

/** What a shot shows. */
export interface ShotWorld extends SourceOptions {
  /** Chooses the procedural world. */
  seed?: number;
  /** Models to place in it. */
  models?: ShotModel[];
}

/** From where a shot is taken. Angles are in degrees. What is left out is chosen to show the world well. */
export interface ShotCamera {
  /** A named view, such as `"grand-canyon"`. The other keys override it. */
  place?: string;
  /** The eye's position. */
  at?: [longitude: number, latitude: number];
  /** Metres above sea level. */
  altitude?: number;
  /** Metres above the ground or the water. */
  height?: number;
  /** Clockwise from north. */
  heading?: number;
  /** 0 is level, and negative looks down. */
  pitch?: number;
  /** Clockwise about the view. */
  roll?: number;
  /** From the top of the picture to its bottom. */
  fov?: number;
}

/** What a shot makes. */
export interface ShotOutput {
  /** In pixels. */
  size?: [width: number, height: number];
  /** Where the command line writes the picture. */
  file?: string;
  /** Where the command line writes the distance of each pixel, as PFM. */
  depth?: string;
  /** Whether to draw the credits that the sources ask for into a corner. */
  credits?: boolean;
}

/** A picture as plain data. Every key is optional; `docs/shots.md` lists the defaults and the ranges. */
export interface Shot {
  /** Lets an editor find the JSON Schema. It is ignored. */
  $schema?: string;
  /** The version of the format. */
  version?: 1;
  /** What it shows. */
  world?: ShotWorld;
  /** From where. */
  camera?: ShotCamera;
  /** In what style and light. */
  look?: Look;
  /** What it makes. */
  output?: ShotOutput;
}

const MOST_PIXELS = 2 ** 28;
const text = v.pipe(v.string("must be text"), v.nonEmpty("must not be empty"));
const flag = v.boolean("must be true or false");
const angle = range(-720, 720), altitude = range(-11_000, 100_000);

function explainPosition([longitude, latitude]: number[]): string {
  if (Math.abs(latitude) > 90 && Math.abs(latitude) <= 180 && Math.abs(longitude) <= 90) {
    return `must have the longitude first: did you mean ${latitude},${longitude}?`;
  }
  return `must have a longitude from -180 to 180 and a latitude from -${MAX_LATITUDE.toFixed(2)} to ${
    MAX_LATITUDE.toFixed(2)
  }`;
}

export const position = v.pipe(
  v.strictTuple(
    [v.number("must be a number"), v.number("must be a number")],
    "must be two numbers: longitude and latitude",
  ),
  v.check(
    ([longitude, latitude]) => Math.abs(longitude) <= 180 && Math.abs(latitude) <= MAX_LATITUDE,
    ({ input }) => explainPosition(input),
  ),
);

export const modelKeys = {
  file: v.pipe(text, v.description("a glTF, GLB or OBJ file")),
  at: v.pipe(position, v.description("longitude and latitude of its origin")),
  altitude: optional(altitude, "metres above sea level"),
  height: optional(altitude, "metres above the ground; default: it rests on the ground"),
  heading: preset(angle, 0, "degrees clockwise from north in which its -Z axis points"),
  scale: preset(range(1e-6, 1e6), 1, "metres for each of its units"),
  voxelize: preset(flag, false, "in the styles with cubes, makes it part of them"),
} satisfies Record<keyof ShotModel, v.GenericSchema>;

export const worldKeys = {
  ...sourceOptions.entries,
  seed: optional(whole(-(2 ** 31), 2 ** 32 - 1), "chooses the procedural world"),
  models: optional(v.array(section(modelKeys), "must be a list"), "models to place in the world"),
} satisfies Record<keyof ShotWorld, v.GenericSchema>;

export const cameraKeys = {
  place: optional(text, "a named view, such as grand-canyon"),
  at: optional(position, "longitude and latitude of the eye"),
  altitude: optional(altitude, "metres above sea level"),
  height: optional(range(0, 100_000), "metres above the ground"),
  heading: optional(angle, "degrees clockwise from north"),
  pitch: optional(range(-90, 90), "degrees; 0 is level and negative looks down"),
  roll: preset(angle, 0, "degrees clockwise about the view"),
  fov: preset(range(0.5, 150), 50, "vertical field of view in degrees"),
} satisfies Record<keyof ShotCamera, v.GenericSchema>;

export const outputKeys = {
  size: preset(
    v.pipe(
      v.strictTuple([whole(1, 65_535), whole(1, 65_535)], "must be two numbers: width and height"),
      v.check(([width, height]) => width * height <= MOST_PIXELS, `must be at most ${MOST_PIXELS} pixels`),
    ),
    [1280, 720],
    "width and height in pixels",
  ),
  file: preset(text, "kaibab.png", "the picture to write: .png or .jpg"),
  depth: optional(text, "a .pfm file for each pixel's distance in metres"),
  credits: preset(flag, true, "draws the credits that the sources ask for into a corner"),
} satisfies Record<keyof ShotOutput, v.GenericSchema>;

const shotSchema = section(
  {
    $schema: v.optional(v.string()),
    version: v.optional(v.literal(1, "must be 1; a later version needs a later release of Kaibab"), 1),
    world: v.optional(section(worldKeys), {}),
    camera: v.optional(section(cameraKeys), {}),
    look: v.optional(lookSchema, {}),
    output: v.optional(section(outputKeys), {}),
  } satisfies Record<keyof Shot, v.GenericSchema>,
);

/** A shot that has been checked, with its fixed defaults. Those that depend on the terrain are still open. */
export type FullShot = v.InferOutput<typeof shotSchema>;

/** Pairs of keys that say the same thing in two ways. */
export const RIVALS = [["camera.altitude", "camera.height"], ["look.sun", "look.time"]] as const;

/** Checks a shot. `call` gives a key's path as an error should name it. */
export function parseShot(input: unknown, call = (path: string): string => path || "a shot"): FullShot {
  const given = (shot: FullShot, path: string) => {
    const [part, key] = path.split(".");
    return (shot[part as "look"] as Record<string, unknown>)[key] !== undefined;
  };
  const shot = parse(shotSchema, input, call);
  const clash = RIVALS.find((paths) => paths.every((path) => given(shot, path)));
  if (clash) throw new InputError(`${call(clash[0])} and ${call(clash[1])} are both given; choose one`);
  return shot;
}
