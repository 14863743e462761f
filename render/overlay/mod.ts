export type { Anchor, OverlayItem, OverlayPlacement, OverlaySprite, OverlayText } from "./items.ts";
export { Overlay, type OverlayOptions } from "./overlay.ts";
