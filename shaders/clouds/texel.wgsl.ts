/**
 * A texel of marched cloud. It stands for several pixels, whose surfaces may lie at very different distances, so it
 * holds the cloud in front of the nearest of them as well as that in front of the farthest.
 */
export const cloudTexel = /* wgsl */ `
struct CloudTexel {
  // The light that the cloud adds, and the share that it lets through.
  far: vec4f,
  // The share of that light, and the share let through, in front of the nearest surface.
  near: vec2f,
  // The two distances, in kilometres.
  range: vec2f,
}

// No cloud is drawn from farther than this, in metres.
const CLOUD_REACH = 220000.0;

fn packCloud(texel: CloudTexel) -> vec4u {
  return vec4u(pack2x16float(texel.far.xy), pack2x16float(texel.far.zw), pack2x16float(texel.near), pack2x16float(texel.range));
}

fn unpackCloud(bits: vec4u) -> CloudTexel {
  return CloudTexel(vec4f(unpack2x16float(bits.x), unpack2x16float(bits.y)), unpack2x16float(bits.z), unpack2x16float(bits.w));
}

// The cloud in front of a surface at a distance in metres.
fn cloudBefore(texel: CloudTexel, distance: f32) -> vec4f {
  let along = saturate((min(distance, CLOUD_REACH) / 1000.0 - texel.range.x) / max(texel.range.y - texel.range.x, 1e-3));
  return mix(vec4f(texel.far.rgb * texel.near.x, texel.near.y), texel.far, along * along * (3.0 - 2.0 * along));
}
`;

export const cloudGridStruct = /* wgsl */ `
struct CloudGrid {
  // The previous frame's view and projection, for points of this frame's render space.
  previous: mat4x4f,
  // The marched texel (x, y) stands at the texel (x, y) * stride + offset of the cloud picture.
  offset: vec2u,
  stride: u32,
  // Pixels along the side of a texel of the cloud picture.
  shrink: f32,
  // 0 while there is no previous frame.
  history: f32,
}
`;

/** Where the texels lie. Needs `frame` and `cloudTexel`. */
export const cloudGrid = /* wgsl */ `
${cloudGridStruct}
@group(0) @binding(37) var<uniform> cloudGrid: CloudGrid;
@group(0) @binding(38) var depth: texture_depth_2d;

// The pixel at a texel's middle. Texels ignore the jitter, as every sample of a picture shares them.
fn texelPixel(texel: vec2u) -> vec2f {
  return (vec2f(texel) + 0.5) * cloudGrid.shrink;
}

// The nearest and the farthest surface among the pixels that will read the texel at a pixel.
fn surfaceRange(pixel: vec2f, ray: Ray) -> vec2f {
  var depths = vec2f(0.0, 1.0);
  let spacing = max(cloudGrid.shrink * 0.6, 1.0);
  for (var i = 0; i < 16; i++) {
    let at = clamp(pixel + (vec2f(vec2i(i & 3, i >> 2u)) - 1.5) * spacing, vec2f(0.0), camera.size - 0.5);
    let found = textureLoad(depth, vec2i(at), 0);
    depths = vec2f(max(depths.x, found), min(depths.y, found));
  }
  return min(vec2f(distanceAt(ray, depths.x), distanceAt(ray, depths.y)), vec2f(CLOUD_REACH));
}
`;
