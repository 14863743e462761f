/**
 * Vectors, matrices, rotations, shapes, ray casting, random numbers and noise, with no dependencies.
 *
 * Space is right-handed with +Y up and -Z forward. Angles are radians, matrices are column-major, and clip depth is
 * 0..1. A method that makes a value takes an optional destination last, and then allocates nothing.
 *
 * @module
 */
export { Aabb } from "./aabb.ts";
export { Bvh, type RayHit, type RayRange } from "./bvh/bvh.ts";
export { perlinFbmNoise3, perlinRidgeNoise3, perlinTurbulenceNoise3 } from "./fractal_noise.ts";
export { Frustum } from "./frustum.ts";
export { halton } from "./halton.ts";
export { Mat4 } from "./mat4.ts";
export { perlinNoise2, perlinNoise3, perlinNoise3Seed, perlinNoise3WrapNonpow2 } from "./perlin.ts";
export { Plane } from "./plane.ts";
export { Quaternion } from "./quaternion.ts";
export { Random } from "./random.ts";
export { Ray } from "./ray.ts";
export { clamp, lerp, remap } from "./scalar.ts";
export { Vec2 } from "./vec2.ts";
export { Vec3 } from "./vec3.ts";
export { Vec4 } from "./vec4.ts";
export { worleyNoise3 } from "./worley.ts";
