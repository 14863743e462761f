/**
 * A vector of three doubles. Only `set` and `copy` change it. Other methods return a new vector, or fill the `out` given
 * as their last argument, which may be one of the operands.
 *
 * @example
 * ```ts
 * import { Vec3 } from "@kaibab/engine/math";
 *
 * const position = new Vec3(0, 2, 0);
 * const ahead = position.add(Vec3.forward()); // a new vector
 * position.addScaled(Vec3.up(), 0.5, position); // in place
 * console.log(ahead.toArray(), position.y); // [0, 2, -1] 2.5
 * ```
 */
export class Vec3 {
  /** The first component. */
  x = 0;
  /** The second component. */
  y = 0;
  /** The third component. */
  z = 0;

  /** Components default to 0. */
  constructor(x = 0, y = 0, z = 0) {
    this.x = x;
    this.y = y;
    this.z = z;
  }

  /** A new vector of zeros. */
  static zero(): Vec3 {
    return new Vec3();
  }

  /** A new vector of ones. */
  static one(): Vec3 {
    return new Vec3(1, 1, 1);
  }

  /** A new unit vector along +Y. */
  static up(): Vec3 {
    return new Vec3(0, 1, 0);
  }

  /** A new unit vector along -Z. */
  static forward(): Vec3 {
    return new Vec3(0, 0, -1);
  }

  /** A new unit vector along +X. */
  static right(): Vec3 {
    return new Vec3(1, 0, 0);
  }

  /** Reads three numbers, starting at `offset` (default 0). */
  static fromArray(array: ArrayLike<number>, offset = 0, out: Vec3 = new Vec3()): Vec3 {
    return out.set(array[offset], array[offset + 1], array[offset + 2]);
  }

  /** Overwrites the components. */
  set(x: number, y: number, z: number): this {
    this.x = x;
    this.y = y;
    this.z = z;
    return this;
  }

  /** Overwrites the components with those of `v`. */
  copy(v: Vec3): this {
    return this.set(v.x, v.y, v.z);
  }

  /** An independent copy. */
  clone(): Vec3 {
    return new Vec3(this.x, this.y, this.z);
  }

  /** The opposite vector. */
  negate(out: Vec3 = new Vec3()): Vec3 {
    return out.set(0 - this.x, 0 - this.y, 0 - this.z); // unlike -x, never gives -0
  }

  /** The sum with `v`. */
  add(v: Vec3, out: Vec3 = new Vec3()): Vec3 {
    return out.set(this.x + v.x, this.y + v.y, this.z + v.z);
  }

  /** The sum with `v` times `factor`. */
  addScaled(v: Vec3, factor: number, out: Vec3 = new Vec3()): Vec3 {
    return out.set(this.x + v.x * factor, this.y + v.y * factor, this.z + v.z * factor);
  }

  /** This vector minus `v`. */
  sub(v: Vec3, out: Vec3 = new Vec3()): Vec3 {
    return out.set(this.x - v.x, this.y - v.y, this.z - v.z);
  }

  /** This vector times a number. */
  scale(factor: number, out: Vec3 = new Vec3()): Vec3 {
    return out.set(this.x * factor, this.y * factor, this.z * factor);
  }

  /** The product with `v`, component by component. */
  mul(v: Vec3, out: Vec3 = new Vec3()): Vec3 {
    return out.set(this.x * v.x, this.y * v.y, this.z * v.z);
  }

  /** The unit vector in the same direction. The zero vector stays zero. */
  normalize(out: Vec3 = new Vec3()): Vec3 {
    const length = this.length() || 1;
    return out.set(this.x / length, this.y / length, this.z / length);
  }

  /** This vector at `t` = 0 and `v` at `t` = 1; `t` is not clamped. */
  lerp(v: Vec3, t: number, out: Vec3 = new Vec3()): Vec3 {
    const s = 1 - t;
    return out.set(this.x * s + v.x * t, this.y * s + v.y * t, this.z * s + v.z * t);
  }

  /** The right-handed cross product: forward × up is right. */
  cross(v: Vec3, out: Vec3 = new Vec3()): Vec3 {
    return out.set(this.y * v.z - this.z * v.y, this.z * v.x - this.x * v.z, this.x * v.y - this.y * v.x);
  }

  /** The dot product. */
  dot(v: Vec3): number {
    return this.x * v.x + this.y * v.y + this.z * v.z;
  }

  /** The Euclidean length. */
  length(): number {
    return Math.sqrt(this.lengthSq());
  }

  /** The squared length. */
  lengthSq(): number {
    return this.dot(this);
  }

  /** The distance to the point `v`. */
  distanceTo(v: Vec3): number {
    return Math.sqrt((this.x - v.x) ** 2 + (this.y - v.y) ** 2 + (this.z - v.z) ** 2);
  }

  /** The components as a new array. */
  toArray(): [number, number, number] {
    return [this.x, this.y, this.z];
  }
}
