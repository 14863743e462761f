import { frame } from "../common/frame.wgsl.ts";
import { medium } from "./medium.wgsl.ts";

/** The share of light that gets from a height to space, by direction. `sunlightAt` reads it. */
export const transmittanceShader = /* wgsl */ `
${frame}${medium}

@group(0) @binding(40) var table: texture_storage_2d<rgba16float, write>;

const STEPS = 40.0;

@compute @workgroup_size(8, 8) fn tabulate(@builtin(global_invocation_id) id: vec3u) {
  let unit = vec2f(id.xy) / vec2f(textureDimensions(table) - 1u);
  let height = unit.y * unit.y * AIR_TOP;
  // A hair above the horizon, so that the first column misses the ground.
  let mu = mix(horizonMu(height) + 1e-4, 1.0, unit.x * unit.x);
  let total = pathLength(height, mu);
  var depth = vec3f(0.0);
  for (var step = 0.5; step < STEPS; step += 1.0) {
    let along = step / STEPS;
    depth += airAt(heightAlong(height, mu, total * along * along)).extinction * total * 2.0 * along / STEPS;
  }
  textureStore(table, id.xy, vec4f(exp(-depth), 1.0));
}
`;
