/**
 * A vector of four doubles. Only `set` and `copy` change it. Other methods return a new vector, or fill the `out` given
 * as their last argument, which may be one of the operands.
 */
export class Vec4 {
  /** The first component. */
  x = 0;
  /** The second component. */
  y = 0;
  /** The third component. */
  z = 0;
  /** The fourth component. */
  w = 0;

  /** Components default to 0. */
  constructor(x = 0, y = 0, z = 0, w = 0) {
    this.x = x;
    this.y = y;
    this.z = z;
    this.w = w;
  }

  /** A new vector of zeros. */
  static zero(): Vec4 {
    return new Vec4();
  }

  /** A new vector of ones. */
  static one(): Vec4 {
    return new Vec4(1, 1, 1, 1);
  }

  /** Reads four numbers, starting at `offset` (default 0). */
  static fromArray(array: ArrayLike<number>, offset = 0, out: Vec4 = new Vec4()): Vec4 {
    return out.set(array[offset], array[offset + 1], array[offset + 2], array[offset + 3]);
  }

  /** Overwrites the components. */
  set(x: number, y: number, z: number, w: number): this {
    this.x = x;
    this.y = y;
    this.z = z;
    this.w = w;
    return this;
  }

  /** Overwrites the components with those of `v`. */
  copy(v: Vec4): this {
    return this.set(v.x, v.y, v.z, v.w);
  }

  /** An independent copy. */
  clone(): Vec4 {
    return new Vec4(this.x, this.y, this.z, this.w);
  }

  /** The opposite vector. */
  negate(out: Vec4 = new Vec4()): Vec4 {
    return out.set(0 - this.x, 0 - this.y, 0 - this.z, 0 - this.w); // unlike -x, never gives -0
  }

  /** The sum with `v`. */
  add(v: Vec4, out: Vec4 = new Vec4()): Vec4 {
    return out.set(this.x + v.x, this.y + v.y, this.z + v.z, this.w + v.w);
  }

  /** This vector minus `v`. */
  sub(v: Vec4, out: Vec4 = new Vec4()): Vec4 {
    return out.set(this.x - v.x, this.y - v.y, this.z - v.z, this.w - v.w);
  }

  /** This vector times a number. */
  scale(factor: number, out: Vec4 = new Vec4()): Vec4 {
    return out.set(this.x * factor, this.y * factor, this.z * factor, this.w * factor);
  }

  /** The product with `v`, component by component. */
  mul(v: Vec4, out: Vec4 = new Vec4()): Vec4 {
    return out.set(this.x * v.x, this.y * v.y, this.z * v.z, this.w * v.w);
  }

  /** The unit vector in the same direction. The zero vector stays zero. */
  normalize(out: Vec4 = new Vec4()): Vec4 {
    const length = this.length() || 1;
    return out.set(this.x / length, this.y / length, this.z / length, this.w / length);
  }

  /** This vector at `t` = 0 and `v` at `t` = 1; `t` is not clamped. */
  lerp(v: Vec4, t: number, out: Vec4 = new Vec4()): Vec4 {
    const s = 1 - t;
    return out.set(this.x * s + v.x * t, this.y * s + v.y * t, this.z * s + v.z * t, this.w * s + v.w * t);
  }

  /** The dot product. */
  dot(v: Vec4): number {
    return this.x * v.x + this.y * v.y + this.z * v.z + this.w * v.w;
  }

  /** The Euclidean length. */
  length(): number {
    return Math.sqrt(this.lengthSq());
  }

  /** The squared length. */
  lengthSq(): number {
    return this.dot(this);
  }

  /** The components as a new array. */
  toArray(): [number, number, number, number] {
    return [this.x, this.y, this.z, this.w];
  }
}
