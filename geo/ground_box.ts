import { Vec3 } from "../math/vec3.ts";
import { DEEPEST, HIGHEST, localAxes, toEarthCentred } from "./ellipsoid.ts";
import { latitudeAt, longitudeAt } from "./mercator.ts";

/** Verticals diverge: by 0.14% at the height of Everest. */
const SPREAD = 1.002;
const point = new Vec3();

/** The altitudes that some ground lies between. */
export interface Altitudes {
  readonly low: number;
  readonly high: number;
}

/** Those of ground of which nothing is known. */
export const ANY_ALTITUDE: Altitudes = { low: DEEPEST, high: HIGHEST };

/** A box around a square of the map and a range of heights, upright at the square's middle. Earth-centred. */
export class GroundBox {
  /** East, up and south. */
  readonly axes: [Vec3, Vec3, Vec3];
  readonly centre = new Vec3();
  /** Half the box's extent along each axis. */
  readonly half = new Vec3();
  /** The length of the square's longest side in metres. */
  readonly width: number;
  /** How far the corners lie below the middle, through the Earth's curve. */
  readonly sag: number;
  low = 0;
  high = 0;
  readonly #middle: Vec3;

  /** Takes the north-west corner and the side in map units; at most an eighth of the map. */
  constructor(x: number, y: number, size: number) {
    const longitude = longitudeAt(x + size / 2), latitude = latitudeAt(y + size / 2);
    this.axes = localAxes(longitude, latitude);
    this.#middle = toEarthCentred(longitude, latitude, 0);
    let across = 0, along = 0, sag = 0;
    // The square is symmetric about its middle meridian, so its east half has every extreme.
    for (let row = 0; row <= 2; row++) {
      const rowLatitude = latitudeAt(y + size * row / 2);
      for (let column = 1; column <= 2; column++) {
        toEarthCentred(longitudeAt(x + size * column / 2), rowLatitude, 0, point).sub(this.#middle, point);
        across = Math.max(across, point.dot(this.axes[0]));
        sag = Math.max(sag, -point.dot(this.axes[1]));
        along = Math.max(along, Math.abs(point.dot(this.axes[2])));
      }
    }
    this.width = 2 * across;
    this.half.set(across * SPREAD, 0, along * SPREAD);
    this.sag = sag;
  }

  /** Fits the box to the altitudes from `low` to `high`. */
  setRange(low: number, high: number): this {
    this.low = low;
    this.high = high;
    const bottom = low - this.sag * SPREAD;
    const rise = (high + bottom) / 2, up = this.axes[1], middle = this.#middle;
    this.centre.set(middle.x + up.x * rise, middle.y + up.y * rise, middle.z + up.z * rise);
    this.half.y = (high - bottom) / 2;
    return this;
  }

  /** Metres from an Earth-centred point to the nearest point of the box. */
  distanceTo(from: Vec3): number {
    from.sub(this.centre, point);
    const x = Math.max(0, Math.abs(point.dot(this.axes[0])) - this.half.x);
    const y = Math.max(0, Math.abs(point.dot(this.axes[1])) - this.half.y);
    const z = Math.max(0, Math.abs(point.dot(this.axes[2])) - this.half.z);
    return Math.sqrt(x * x + y * y + z * z);
  }

  /** How far the box reaches from its centre along a unit direction. */
  reach(direction: Vec3): number {
    return Math.abs(direction.dot(this.axes[0])) * this.half.x + Math.abs(direction.dot(this.axes[1])) * this.half.y +
      Math.abs(direction.dot(this.axes[2])) * this.half.z;
  }
}
