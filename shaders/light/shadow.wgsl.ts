/** The most cascades that a frame has. */
export const MAX_CASCADES = 8;
/** Each cascade reaches this many times as far as the one before. */
export const CASCADE_RATIO = 4;

export const shadowStruct = /* wgsl */ `
struct Shadows {
  // Takes render space to the light's axes: two across, and one toward the sun.
  toLight: mat3x3f,
  // For each cascade: its middle in the light's axes, and half its side.
  cascades: array<vec4f, ${MAX_CASCADES}>,
  // The eye's direction, along which the cascades follow each other, and how far the first one reaches.
  forward: vec3f,
  firstReach: f32,
  count: f32,
  // How far past a cascade, toward the sun, casters are drawn.
  headroom: f32,
}
`;

/** Soft shadows from cascaded shadow maps. Needs `frame`. */
export const sunShadow = /* wgsl */ `
${shadowStruct}
@group(0) @binding(25) var<uniform> shadows: Shadows;
@group(0) @binding(26) var shadowMaps: texture_depth_2d_array;
@group(0) @binding(27) var depthTest: sampler_comparison;

// The tangent of the sun's radius, a little widened for the glare around it.
const SUN_SPREAD = 0.006;

// The share of the sun's disc that a surface sees. 'dither' runs from 0 to 1, and turns the pattern of samples.
fn sunShare(position: vec3f, normal: vec3f, dither: f32) -> f32 {
  let rung = log2(max(dot(position, shadows.forward), 1e-3) / shadows.firstReach) / ${Math.log2(CASCADE_RATIO)}.0;
  // Near its end a cascade gives way to the next, pixel by pixel.
  let layer = i32(clamp(ceil(rung + 0.1 * dither), 0.0, shadows.count - 1.0));
  let cascade = shadows.cascades[layer];
  let size = f32(textureDimensions(shadowMaps).x);
  let texel = 2.0 * cascade.w / size;
  let range = 2.0 * cascade.w + shadows.headroom;

  // Start a little off the surface: the casters are drawn with coarser triangles than the eye sees.
  let facing = shadows.toLight * normal;
  let point = shadows.toLight * position + facing * texel * 1.25 - cascade.xyz;
  let uv = 0.5 + vec2f(0.5, -0.5) * point.xy / cascade.w;
  let depth = (point.z + cascade.w + 0.5 * texel) / range;
  // Each sample is compared with where the surface's own plane is at that sample, in depth for each texel.
  let lean = clamp(vec2f(-facing.x, facing.y) / max(facing.z, 0.05), vec2f(-4.0), vec2f(4.0)) * texel / range;

  // The farther the caster, the softer the edge (Fernando 2005).
  let turn = vec2f(cos(2.0 * PI * dither), sin(2.0 * PI * dither));
  let casters = vec2f(
    textureLoad(shadowMaps, vec2i(clamp(uv * size + turn * 2.5, vec2f(0.0), vec2f(size - 1.0))), layer, 0),
    textureLoad(shadowMaps, vec2i(clamp(uv * size - turn * 2.5, vec2f(0.0), vec2f(size - 1.0))), layer, 0),
  );
  let radius = clamp((max(casters.x, casters.y) - depth) * range * SUN_SPREAD / texel, 0.7, 3.0);

  var lit = 0.0;
  var arm = turn * radius;
  for (var tap = 0; tap < 4; tap++) {
    let offset = arm * select(0.9, 0.45, (tap & 1) == 1);
    lit += textureSampleCompareLevel(shadowMaps, depthTest, uv + offset / size, layer, depth + dot(lean, offset));
    arm = vec2f(-arm.y, arm.x);
  }
  return mix(lit / 4.0, 1.0, smoothstep(-0.25, 0.0, rung - (shadows.count - 1.0)) * f32(shadows.count > 0.0));
}
`;

/** Stands in for `sunShadow` where nothing casts shadows. */
export const noSunShadow = /* wgsl */ `
fn sunShare(position: vec3f, normal: vec3f, dither: f32) -> f32 {
  return 1.0;
}
`;
