import { Mat4 } from "../math/mat4.ts";
import { lerp } from "../math/scalar.ts";
import { Vec2 } from "../math/vec2.ts";

/** The settings of a {@linkcode PerspectiveProjection}. */
export interface PerspectiveOptions {
  /** The vertical field of view in radians. Default: 50°. */
  fovY?: number;
  /** Width over height. Default 1. */
  aspect?: number;
  /** The distance to the near plane. Default 0.1. */
  near?: number;
  /** The distance to the far plane. Default `Infinity`. */
  far?: number;
}

/** The lens of a perspective camera. Pixels are always square: the horizontal field of view follows from the aspect. */
export class PerspectiveProjection {
  /** The vertical field of view in radians. */
  fovY: number;
  /** Width over height. */
  aspect: number;
  /** The distance to the near plane. */
  near: number;
  /** The distance to the far plane; may be `Infinity`. */
  far: number;

  /**
   * Default: 50° high, square, from 0.1 to infinity.
   *
   * @throws {RangeError} unless 0 < fovY < π, aspect > 0 and 0 < near < far.
   */
  constructor({ fovY = 50 * Math.PI / 180, aspect = 1, near = 0.1, far = Infinity }: PerspectiveOptions = {}) {
    this.fovY = fovY;
    this.aspect = aspect;
    this.near = near;
    this.far = far;
    this.toMat4(); // reports a bad value here, not at the first frame
  }

  /** The horizontal field of view in radians. Setting it keeps the aspect and changes `fovY`. */
  get fovX(): number {
    return 2 * Math.atan(Math.tan(this.fovY / 2) * this.aspect);
  }

  set fovX(fovX: number) {
    this.fovY = 2 * Math.atan(Math.tan(fovX / 2) / this.aspect);
  }

  /** Fits a viewport and keeps the vertical field of view. An empty viewport, as of a hidden canvas, is ignored. */
  resize(width: number, height: number): this {
    if (width > 0 && height > 0) this.aspect = width / height;
    return this;
  }

  /** The focal length in pixels along each axis of a viewport. The two are equal after `resize` to that viewport. */
  focal(width: number, height: number, out: Vec2 = new Vec2()): Vec2 {
    const span = 2 * Math.tan(this.fovY / 2);
    return out.set(width / (span * this.aspect), height / span);
  }

  /** This lens at `t` = 0 and `other` at `t` = 1. Between a finite and an endless far plane it is endless. */
  lerp(other: PerspectiveProjection, t: number): PerspectiveProjection {
    if (t === 0 || t === 1) return (t === 0 ? this : other).clone();
    return new PerspectiveProjection({
      fovY: lerp(this.fovY, other.fovY, t),
      aspect: lerp(this.aspect, other.aspect, t),
      near: lerp(this.near, other.near, t),
      far: Number.isFinite(this.far + other.far) ? lerp(this.far, other.far, t) : Infinity,
    });
  }

  /** An independent copy. */
  clone(): PerspectiveProjection {
    return new PerspectiveProjection(this);
  }

  /** The projection matrix, with depth 0 at `near` and 1 at `far`. */
  toMat4(out?: Mat4): Mat4 {
    return Mat4.perspective(this.fovY, this.aspect, this.near, this.far, out);
  }
}
