import { lightShader } from "../../shaders/light/light.wgsl.ts";
import { shadingInputs } from "../../shaders/light/shading.wgsl.ts";
import type { Program } from "../gpu/programs.ts";
import type { Pass } from "../graph/pass.ts";
import type { TextureSpec } from "../graph/plan.ts";

/** The switches of every shader that lights a surface. */
export type Lighting = [shadows: boolean, clouds: boolean];

export const DEPTH: TextureSpec = { format: "depth32float" };
/** See `shaders/common/gbuffer.wgsl.ts`. */
export const GBUFFER: Record<string, TextureSpec> = {
  albedo: { format: "rgba8unorm" },
  normal: { format: "rgba16float" },
};

const LIGHT: Program = { label: "light", code: lightShader };

/** Turns the G-buffer into `color`: lit surfaces behind their haze, and the sky. */
export function lightPass(lighting: Lighting, meshes: boolean): Pass {
  return {
    name: "light",
    reads: ["depth", "albedo", "normal", ...shadingInputs(...lighting)],
    creates: { color: { format: "rgba16float" } },
    run: (context) => context.fullscreen(LIGHT, ["color"], { switches: [...lighting, meshes] }),
  };
}
