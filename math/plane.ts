import { Vec3 } from "./vec3.ts";

/** The points p with `normal · p + constant = 0`. The normal points to the positive side. */
export class Plane {
  /** The unit normal. */
  readonly normal: Vec3 = new Vec3();
  /** The signed distance from the plane to the origin. */
  constant = 0;

  /** Copies and normalizes its arguments. Default: the ground, y = 0. */
  constructor(normal: Vec3 = Vec3.up(), constant = 0) {
    this.set(normal.x, normal.y, normal.z, constant);
  }

  /** The plane through `point` that faces along `normal`. */
  static fromPointNormal(point: Vec3, normal: Vec3, out: Plane = new Plane()): Plane {
    return out.set(normal.x, normal.y, normal.z, -normal.dot(point));
  }

  /**
   * Sets the plane ax + by + cz + d = 0, normalized. With a zero normal it lies at infinity: every point is endlessly
   * far in front of it, or behind it if `d` is negative.
   */
  set(a: number, b: number, c: number, d: number): this {
    const length = this.normal.set(a, b, c).length();
    this.normal.normalize(this.normal);
    this.constant = length > 0 ? d / length : d < 0 ? -Infinity : Infinity;
    return this;
  }

  /** The signed distance to `point`: positive on the side that the normal points to. */
  distanceToPoint(point: Vec3): number {
    return this.normal.dot(point) + this.constant;
  }
}
