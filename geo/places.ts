import { InputError } from "../io/input_error.ts";
import { nearestName } from "../io/nearest_name.ts";

/** A view of a well-known landscape. Angles are in degrees. */
export interface Place {
  readonly longitude: number;
  readonly latitude: number;
  /** Metres above the ground, so that the eye is in the air whichever source gives the heights. */
  readonly height: number;
  /** Clockwise from north. */
  readonly heading: number;
  /** 0 is level, and negative looks down. */
  readonly pitch: number;
}

/** The views that `--place` names. */
export const PLACES: ReadonlyMap<string, Place> = new Map([
  ["grand-canyon", { longitude: -112.1071, latitude: 36.0608, height: 220, heading: 0, pitch: -10 }],
  ["yosemite", { longitude: -119.6775, latitude: 37.7156, height: 450, heading: 78, pitch: -3 }],
  ["monument-valley", { longitude: -110.125, latitude: 36.98, height: 200, heading: 80, pitch: -5 }],
  ["grand-teton", { longitude: -110.68, latitude: 43.73, height: 700, heading: 277, pitch: 0 }],
  ["mount-rainier", { longitude: -121.73, latitude: 46.75, height: 1400, heading: 349, pitch: 0 }],
  ["denali", { longitude: -150.95, latitude: 63.3, height: 2400, heading: 186, pitch: 0 }],
  ["fitz-roy", { longitude: -72.89, latitude: -49.32, height: 1200, heading: 296, pitch: 0 }],
  ["matterhorn", { longitude: 7.75, latitude: 46.01, height: 1300, heading: 242, pitch: 0 }],
  ["geirangerfjord", { longitude: 7.22, latitude: 62.095, height: 1100, heading: 295, pitch: -12 }],
  ["kilimanjaro", { longitude: 37.3, latitude: -2.85, height: 2200, heading: 166, pitch: 0 }],
  ["everest", { longitude: 86.81, latitude: 27.99, height: 1800, heading: 91, pitch: 0 }],
  ["fuji", { longitude: 138.755, latitude: 35.52, height: 900, heading: 188, pitch: 0 }],
  ["milford-sound", { longitude: 167.93, latitude: -44.675, height: 600, heading: 312, pitch: -3 }],
]);

/** The place of a name, in any letter case and with spaces or hyphens. Throws an `InputError` for an unknown one. */
export function findPlace(name: string): Place {
  const place = PLACES.get(name.trim().toLowerCase().replace(/[\s_]+/g, "-"));
  if (place) return place;
  const nearest = nearestName(name, PLACES.keys());
  const fix = nearest ? `did you mean "${nearest}"?` : `choose from ${[...PLACES.keys()].join(", ")}`;
  throw new InputError(`there is no place called "${name}"; ${fix}`);
}
