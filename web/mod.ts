/**
 * The engine in a page: the canvas loop, input and audio.
 *
 * @module
 */
export { Mixer, type MixerOptions } from "./audio/mixer.ts";
export { loadSound, type Sound } from "./audio/sound.ts";
export type { PlayOptions, Voice, VoiceSettings } from "./audio/voice.ts";
export { CanvasLoop, type CanvasLoopOptions, type LoopFrame, type LoopStats } from "./canvas_loop.ts";
export type { ActionBinding, StickKeys } from "./input/bindings.ts";
export { Input, type InputOptions, type InputState } from "./input/input.ts";
