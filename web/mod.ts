/**
 * The engine in a page: the canvas loop, input and audio.
 *
 * @module
 */
export * from "./audio/mod.ts";
export { CanvasLoop, type CanvasLoopOptions, type LoopFrame, type LoopStats } from "./canvas_loop.ts";
export type { ActionBinding, StickKeys } from "./input/bindings.ts";
export { Input, type InputOptions, type InputState } from "./input/input.ts";
