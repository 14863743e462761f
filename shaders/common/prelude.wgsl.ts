import { frame, fullscreen } from "./frame.wgsl.ts";
import { globe } from "./globe.wgsl.ts";

/**
 * WGSL to put before the fragment shader of a full-screen pass of your own. It has the vertex shader, the `camera` and
 * `world` blocks, and the functions `pixelRay`, `distanceAt` and `altitudeAt`. Use bindings from 40 on for the rest.
 */
export const PASS_PRELUDE: string = `${frame}${fullscreen}${globe}`;
