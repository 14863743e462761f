import { frame, fullscreen } from "../common/frame.wgsl.ts";
import { noise } from "../common/noise.wgsl.ts";

/** From light to sRGB. `linearTarget`: the target's format does the encoding itself. */
export const toneMapShader = (linearTarget: boolean): string => /* wgsl */ `
${frame}${fullscreen}${noise}

// Light in rgb, times the weight in alpha.
@group(0) @binding(40) var light: texture_2d<f32>;

const SHOULDER = 0.45;

// A toe that deepens the shadows, straight midtones, and a long shoulder. The shoulder scales all channels alike, so hues
// stay as the imagery has them, and only what is far too bright goes white, as on film.
fn filmic(color: vec3f) -> vec3f {
  let toed = color * (1.22 * color + 0.026) / (color + 0.055);
  let peak = max(max(toed.r, toed.g), max(toed.b, 1e-6));
  let over = max(peak - SHOULDER, 0.0);
  let fitted = min(peak, SHOULDER) + over / (1.0 + over / (1.0 - SHOULDER));
  let lost = peak - fitted;
  return mix(toed * fitted / peak, vec3f(fitted), lost / (lost + 2.2));
}

@fragment fn develop(@builtin(position) at: vec4f) -> @location(0) vec4f {
  let sum = textureLoad(light, vec2i(at.xy), 0);
  // Triangular noise of one step hides the bands in the sky.
  let random = cellHash(vec3i(vec2i(at.xy + camera.corner), 0));
  let encoded = srgbFromLinear(filmic(max(sum.rgb / sum.a, vec3f(0.0)))) + (random.x - random.y) * 0.8 / 255.0;
  return vec4f(${linearTarget ? "linearFromSrgb(saturate(encoded))" : "encoded"}, 1.0);
}
`;
