/**
 * A vector of two doubles. Only `set` and `copy` change it. Other methods return a new vector, or fill the `out` given
 * as their last argument, which may be one of the operands.
 */
export class Vec2 {
  /** The first component. */
  x = 0;
  /** The second component. */
  y = 0;

  /** Components default to 0. */
  constructor(x = 0, y = 0) {
    this.x = x;
    this.y = y;
  }

  /** A new vector of zeros. */
  static zero(): Vec2 {
    return new Vec2();
  }

  /** A new vector of ones. */
  static one(): Vec2 {
    return new Vec2(1, 1);
  }

  /** Reads two numbers, starting at `offset` (default 0). */
  static fromArray(array: ArrayLike<number>, offset = 0, out: Vec2 = new Vec2()): Vec2 {
    return out.set(array[offset], array[offset + 1]);
  }

  /** Overwrites the components. */
  set(x: number, y: number): this {
    this.x = x;
    this.y = y;
    return this;
  }

  /** Overwrites the components with those of `v`. */
  copy(v: Vec2): this {
    return this.set(v.x, v.y);
  }

  /** An independent copy. */
  clone(): Vec2 {
    return new Vec2(this.x, this.y);
  }

  /** The opposite vector. */
  negate(out: Vec2 = new Vec2()): Vec2 {
    return out.set(0 - this.x, 0 - this.y); // unlike -x, never gives -0
  }

  /** The sum with `v`. */
  add(v: Vec2, out: Vec2 = new Vec2()): Vec2 {
    return out.set(this.x + v.x, this.y + v.y);
  }

  /** This vector minus `v`. */
  sub(v: Vec2, out: Vec2 = new Vec2()): Vec2 {
    return out.set(this.x - v.x, this.y - v.y);
  }

  /** This vector times a number. */
  scale(factor: number, out: Vec2 = new Vec2()): Vec2 {
    return out.set(this.x * factor, this.y * factor);
  }

  /** The product with `v`, component by component. */
  mul(v: Vec2, out: Vec2 = new Vec2()): Vec2 {
    return out.set(this.x * v.x, this.y * v.y);
  }

  /** The unit vector in the same direction. The zero vector stays zero. */
  normalize(out: Vec2 = new Vec2()): Vec2 {
    const length = this.length() || 1;
    return out.set(this.x / length, this.y / length);
  }

  /** This vector at `t` = 0 and `v` at `t` = 1; `t` is not clamped. */
  lerp(v: Vec2, t: number, out: Vec2 = new Vec2()): Vec2 {
    const s = 1 - t;
    return out.set(this.x * s + v.x * t, this.y * s + v.y * t);
  }

  /** The dot product. */
  dot(v: Vec2): number {
    return this.x * v.x + this.y * v.y;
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
  toArray(): [number, number] {
    return [this.x, this.y];
  }
}
