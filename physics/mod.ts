/**
 * Bodies, aircraft and walkers. Nothing here needs a GPU or a DOM.
 *
 * @module
 */
export type { FlightControls } from "./flight/airframe.ts";
export { Airplane, type AirplaneOptions, type FlightModel } from "./flight/airplane.ts";
export type { ArcadeTuning } from "./flight/arcade.ts";
export { RigidBody, type RigidBodyOptions } from "./rigid_body.ts";
export type { BlockWorld } from "./walking/block_box.ts";
export { Walker, type WalkerControls, type WalkerOptions } from "./walking/walker.ts";
