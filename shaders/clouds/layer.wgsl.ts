/**
 * The settings of the cloud layer. *Cloud space* is ground coordinates that drift with the wind, wrapped at the size of
 * the weather map, with the height above the cloud base as y. Needs `frame` and `globe`.
 */
export const layer = /* wgsl */ `
struct CloudLayer {
  // The eye in cloud space.
  origin: vec2f,
  // Where the wind blows to; tops lean that way.
  downwind: vec2f,
  // The middle of the box, in metres east and south of the eye, and half its sides.
  box: vec4f,
  // The middle of the clearing likewise, and one over its radius.
  clearing: vec3f,
  // One over the sizes of the weather map, the shape noise and the detail noise.
  frequency: vec3f,
  base: f32,
  // The way to the sun in cloud space.
  sun: vec3f,
  thickness: f32,
  cover: f32,
  kind: f32,
  threshold: f32,
  anisotropy: f32,
  extinction: f32,
}

@group(0) @binding(28) var<uniform> cloudLayer: CloudLayer;

fn cloudSpace(position: vec3f) -> vec3f {
  let ground = groundAt(position) - world.groundOffset + cloudLayer.origin;
  return vec3f(ground.x, altitudeAt(position) - cloudLayer.base, ground.y);
}

// 1 in the middle of the clearing, falling to 0 at its rim.
fn insideClearing(point: vec3f) -> f32 {
  let offset = (point.xz - cloudLayer.origin - cloudLayer.clearing.xy) * cloudLayer.clearing.z;
  return saturate(1.6 - 1.6 * dot(offset, offset));
}

// 1 inside the box, falling to 0 at its walls.
fn insideBox(point: vec3f) -> f32 {
  let within = cloudLayer.box.zw - abs(point.xz - cloudLayer.origin - cloudLayer.box.xy);
  return saturate(min(within.x, within.y) / min(600.0, 0.3 * min(cloudLayer.box.z, cloudLayer.box.w)));
}
`;
