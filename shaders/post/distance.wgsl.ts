import { frame, fullscreen } from "../common/frame.wgsl.ts";

/** Turns the depth buffer into metres along each pixel's ray, and 0 for the sky. */
export const distanceShader = /* wgsl */ `
${frame}${fullscreen}

@group(0) @binding(40) var depth: texture_depth_2d;

@fragment fn measure(@builtin(position) at: vec4f) -> @location(0) f32 {
  let distance = distanceAt(pixelRay(at.xy), textureLoad(depth, vec2i(at.xy), 0));
  return select(distance, 0.0, distance >= FAR);
}
`;
