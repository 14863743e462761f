/**
 * Bodies, aircraft and walkers. Nothing here needs a GPU or a DOM.
 *
 * @module
 */
export * from "./walking/mod.ts";
