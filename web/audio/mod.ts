export { Mixer, type MixerOptions } from "./mixer.ts";
export { loadSound, type Sound } from "./sound.ts";
export type { PlayOptions, Voice, VoiceSettings } from "./voice.ts";
