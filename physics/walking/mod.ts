export type { BlockWorld } from "./block_box.ts";
export { Walker, type WalkerControls, type WalkerOptions } from "./walker.ts";
