/**
 * The engine in a page: the canvas loop, input and audio.
 *
 * @module
 */
export * from "./audio/mod.ts";
