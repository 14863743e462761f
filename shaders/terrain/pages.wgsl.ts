import { BORDER, HEIGHT_CELLS, HEIGHT_STRIDE, IMAGERY_CELLS, IMAGERY_STRIDE } from "../../geo/page.ts";

/** The atlases that hold the pages in view. Places in them are given in texels. */
export const pages = /* wgsl */ `
const BORDER = ${BORDER}.0;
const HEIGHT_CELLS = ${HEIGHT_CELLS}.0;
const HEIGHT_STRIDE = ${HEIGHT_STRIDE}.0;
const IMAGERY_CELLS = ${IMAGERY_CELLS}.0;
const IMAGERY_STRIDE = ${IMAGERY_STRIDE}.0;

@group(0) @binding(10) var heightAtlas: texture_2d<f32>;
// Laid out as the heights: the rise to the east and to the south, the hollowness, and the dryness.
// A dryness below 0 marks the floor around the data.
@group(0) @binding(11) var slopeAtlas: texture_2d<f32>;
// sRGB, multiplied by its alpha.
@group(0) @binding(12) var imageryAtlas: texture_2d<f32>;

// The four heights around a place, from the north-west one's texel.
fn heightQuad(texel: vec2i) -> vec4f {
  return vec4f(
    textureLoad(heightAtlas, texel, 0).x,
    textureLoad(heightAtlas, texel + vec2i(1, 0), 0).x,
    textureLoad(heightAtlas, texel + vec2i(0, 1), 0).x,
    textureLoad(heightAtlas, texel + vec2i(1, 1), 0).x,
  );
}
`;
