/**
 * Kaibab draws any place on Earth, or an endless invented one, as smooth terrain or as cubes, under a physical sky.
 *
 * @example
 * ```ts
 * import { renderShot } from "@kaibab/engine";
 *
 * const { pixels } = await renderShot({ look: { style: "voxel" }, output: { size: [320, 180] } });
 * ```
 *
 * @module
 */
export * from "./geo/mod.ts";
export * from "./math/mod.ts";
export * from "./physics/mod.ts";
export * from "./render/film/mod.ts";
export * from "./render/overlay/mod.ts";
export * from "./scene/mod.ts";
export { VoxelColumns } from "./geo/voxel_columns.ts";
export type { ReadOptions } from "./io/read.ts";
export { PASS_PRELUDE } from "./shaders/common/prelude.wgsl.ts";
export { InputError } from "./io/input_error.ts";
export type { Pixels } from "./io/pixels.ts";
export type { Stage } from "./render/frame.ts";
export type { Resource } from "./render/gpu/bindings.ts";
export { type OpenDevice, openDevice } from "./render/gpu/device.ts";
export type { Program } from "./render/gpu/programs.ts";
export type { Drawing, Pass, PassContext, ProgramOptions, Targets } from "./render/graph/pass.ts";
export type { PassDeclaration, TextureSpec } from "./render/graph/plan.ts";
export { type GeoPose, openShot, type ShotStage } from "./render/open_shot.ts";
export { type PictureOptions, Renderer, type RendererOptions, type RendererStats } from "./render/renderer.ts";
export { renderShot, type RenderShotOptions } from "./render/render_shot.ts";
export type { Clouds, DebugView, Look, Water } from "./render/shot/look.ts";
export type { Shot, ShotCamera, ShotModel, ShotOutput, ShotWorld } from "./render/shot/schema.ts";
