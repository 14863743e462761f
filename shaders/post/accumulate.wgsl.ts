import { frame, fullscreen } from "../common/frame.wgsl.ts";

/** Weighs bright samples down, so that one glint cannot outshine the rest of its pixel (Karis 2014). */
export const sampleWeight = /* wgsl */ `
fn sampleWeight(color: vec3f) -> f32 {
  return 1.0 / (1.0 + luminance(color));
}
`;

/** Adds a sample to the sum of its picture; the alpha sums the weights. */
export const accumulateShader = /* wgsl */ `
${frame}${fullscreen}${sampleWeight}

@group(0) @binding(40) var color: texture_2d<f32>;

@fragment fn add(@builtin(position) at: vec4f) -> @location(0) vec4f {
  let light = textureLoad(color, vec2i(at.xy), 0).rgb;
  return vec4f(light, 1.0) * sampleWeight(light);
}
`;
