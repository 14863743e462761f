import { frame, fullscreen } from "../common/frame.wgsl.ts";
import { cloudGrid, cloudTexel } from "./texel.wgsl.ts";

/** Enlarges the cloud picture and lays it over the scene. Each pixel takes the cloud in front of its own surface. */
export const compositeShader = /* wgsl */ `
${frame}${fullscreen}${cloudTexel}${cloudGrid}

@group(0) @binding(40) var clouds: texture_2d<u32>;

fn cloudAt(texel: vec2i, distance: f32) -> vec4f {
  let last = vec2i(textureDimensions(clouds)) - 1;
  return cloudBefore(unpackCloud(textureLoad(clouds, clamp(texel, vec2i(0), last), 0)), distance);
}

@fragment fn lay(@builtin(position) at: vec4f) -> @location(0) vec4f {
  let distance = distanceAt(pixelRay(at.xy), textureLoad(depth, vec2i(at.xy), 0));
  let place = (at.xy + camera.jitter) / cloudGrid.shrink - 0.5;
  let texel = vec2i(floor(place));
  let t = fract(place);
  return mix(
    mix(cloudAt(texel, distance), cloudAt(texel + vec2i(1, 0), distance), t.x),
    mix(cloudAt(texel + vec2i(0, 1), distance), cloudAt(texel + vec2i(1, 1), distance), t.x),
    t.y,
  );
}
`;
