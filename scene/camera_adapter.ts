import { Mat4 } from "../math/mat4.ts";
import { Quaternion } from "../math/quaternion.ts";
import { Vec3 } from "../math/vec3.ts";
import type { Camera } from "./camera.ts";
import { viewFromPose } from "./posed_camera.ts";

/** The parts of a three.js camera that {@linkcode CameraAdapter} reads. */
export interface ThreeCamera {
  /** Camera space to world space. */
  readonly matrixWorld: { readonly elements: ArrayLike<number> };
  /** Camera space to clip space. */
  readonly projectionMatrix: { readonly elements: ArrayLike<number> };
  /** `WebGLCoordinateSystem` (clip depth -1..1; the default) or `WebGPUCoordinateSystem` (0..1). */
  readonly coordinateSystem?: number;
  /** Whether depth runs from 1 to 0. */
  readonly reversedDepth?: boolean;
  /** Brings `matrixWorld` up to date. */
  updateWorldMatrix?(updateParents: boolean, updateChildren: boolean): void;
}

/** The value of three.js's `WebGPUCoordinateSystem`. */
const WEBGPU_COORDINATES = 2001;

/**
 * Lets a three.js camera, and so any of its controls, drive the renderer. It reads the camera afresh at each use. As
 * in three.js, call `updateProjectionMatrix` after changing the lens.
 *
 * @example
 * ```ts
 * import { CameraAdapter } from "@kaibab/engine";
 * import * as THREE from "three";
 *
 * const source = new THREE.PerspectiveCamera(50, 16 / 9, 0.1, 1000);
 * const camera = new CameraAdapter(source);
 * source.position.set(0, 2, 10);
 * console.log(camera.position.z); // 10
 * ```
 */
export class CameraAdapter implements Camera {
  readonly #source: ThreeCamera;

  /** Follows a perspective or orthographic camera. */
  constructor(source: ThreeCamera) {
    this.#source = source;
  }

  /** The eye in world space. */
  get position(): Vec3 {
    return Vec3.fromArray(this.#world(), 12);
  }

  /** World space to camera space. Any scale on the camera or its parents is dropped. */
  get viewMatrix(): Mat4 {
    const world = this.#world();
    const rotation = Quaternion.lookRotation(Vec3.fromArray(world, 8).negate(), Vec3.fromArray(world, 4));
    return viewFromPose(Vec3.fromArray(world, 12), rotation);
  }

  /** Camera space to clip space, with depth 0..1 whichever convention the source has. */
  get projectionMatrix(): Mat4 {
    const { projectionMatrix: { elements }, coordinateSystem, reversedDepth } = this.#source;
    const projection = new Mat4(elements);
    if (coordinateSystem !== WEBGPU_COORDINATES && !reversedDepth) {
      for (let z = 2; z < 16; z += 4) projection.data[z] = (elements[z] + elements[z + 1]) / 2;
    }
    return projection;
  }

  /** The pixels covered by one metre seen from one metre away (from any distance, if orthographic). */
  focalLength(viewportHeight: number): number {
    return this.#source.projectionMatrix.elements[5] * viewportHeight / 2;
  }

  #world(): ArrayLike<number> {
    this.#source.updateWorldMatrix?.(true, false);
    return this.#source.matrixWorld.elements;
  }
}
