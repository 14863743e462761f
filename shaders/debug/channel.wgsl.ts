import { frame, fullscreen } from "../common/frame.wgsl.ts";
import { gbuffer } from "../common/gbuffer.wgsl.ts";

/** The views that show the G-buffer as it is, in the order of the shader's table. */
export const CHANNELS = ["albedo", "normal", "depth", "occlusion", "roughness", "metallic", "coverage"] as const;

/** Shows one channel of the G-buffer. Where nothing was drawn it shows magenta, so that any crack stands out. */
export const channelShader = /* wgsl */ `
${frame}${fullscreen}${gbuffer}

@group(0) @binding(40) var<uniform> channel: u32;
@group(0) @binding(41) var depth: texture_depth_2d;
@group(0) @binding(42) var albedo: texture_2d<f32>;
@group(0) @binding(43) var normal: texture_2d<f32>;

@fragment fn show(@builtin(position) at: vec4f) -> @location(0) vec4f {
  let pixel = vec2i(at.xy);
  let surface = unpackSurface(textureLoad(albedo, pixel, 0), textureLoad(normal, pixel, 0));
  let distance = distanceAt(pixelRay(at.xy), textureLoad(depth, pixel, 0));
  var views = array(
    srgbFromLinear(surface.albedo),
    0.5 + 0.5 * surface.normal,
    // White at a metre and black at 262 km, with a line at each doubling.
    vec3f(saturate(1.0 - log2(distance) / 18.0) * mix(0.8, 1.0, fract(log2(distance)))),
    vec3f(surface.openness),
    vec3f(surface.roughness),
    vec3f(surface.metallic),
    vec3f(0.5 + 0.4 * surface.normal.y),
  );
  return vec4f(select(views[channel], vec3f(1.0, 0.0, 1.0), distance >= FAR), 1.0);
}
`;
