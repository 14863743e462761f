import { frame } from "../common/frame.wgsl.ts";
import { globe } from "../common/globe.wgsl.ts";
import { pages } from "./pages.wgsl.ts";

/**
 * Indices from one row of a grid to the next. At 256, the two rows of a strip would evict each other from the vertex
 * cache of Mesa's software rasterizer, and each vertex would be shaded three times.
 */
export const GRID_STRIDE = 128;

export const patchStruct = /* wgsl */ `
struct Patch {
  // The north-west corner as a map offset, the side, and how deep the skirt hangs.
  @location(0) square: vec4f,
  // The corner and the side in each atlas, and the level of that page; the level is 31 where there is none.
  @location(1) heights: vec4f,
  @location(2) imagery: vec4f,
  @location(3) quads: u32,
  @location(4) level: u32,
}
`;

/** Places a vertex of a patch's grid. Needs `frame`, `globe` and `pages`. */
export const patchVertex = /* wgsl */ `
${patchStruct}

struct GridVertex {
  position: vec3f,
  altitude: f32,
  // From 0 to 1 across the patch.
  uv: vec2f,
}

// A vertex's index holds its column and its row. The outermost ones hang down as a skirt, which closes
// the cracks toward neighbours with another grid.
fn gridVertex(index: u32, square: Patch) -> GridVertex {
  let beyond = (vec2f(vec2u(index & ${GRID_STRIDE - 1}u, index >> ${
  Math.log2(GRID_STRIDE)
}u)) - 1.0) / f32(square.quads);
  let uv = saturate(beyond);
  let place = square.heights.xy + uv * square.heights.z - 0.5;
  let quad = heightQuad(vec2i(place));
  let part = fract(place);
  let rows = quad.xz + (quad.yw - quad.xz) * part.x;
  let altitude = rows.x + (rows.y - rows.x) * part.y - select(0.0, square.square.w, any(beyond != uv));
  return GridVertex(globePosition(square.square.xy + uv * square.square.z, altitude), altitude, uv);
}
`;

/**
 * Draws patches. It writes only where each pixel lies in the atlases, and a later pass shades them: terrain triangles
 * are a few pixels large, and shading them here would do that work several times over.
 */
export const patchShader = (shaded: boolean, mirrored: boolean): string => /* wgsl */ `
${frame}${globe}${pages}${patchVertex}

struct Varyings {
  @builtin(position) clip: vec4f,
  @location(0) places: vec4f,
  @location(1) altitude: f32,
  @location(2) @interpolate(flat) levels: vec2u,
}

@vertex fn place(@builtin(vertex_index) index: u32, square: Patch) -> Varyings {
  let vertex = gridVertex(index, square);
  return Varyings(
    camera.viewProjection * vec4f(vertex.position, 1.0),
    vec4f(square.heights.xy + vertex.uv * square.heights.z, square.imagery.xy + vertex.uv * square.imagery.z),
    vertex.altitude,
    vec2u(u32(square.heights.w), u32(square.imagery.w)),
  );
}

${
  shaded
    ? `
@fragment fn locate(in: Varyings) -> @location(0) vec4u {
  ${mirrored ? "if (in.altitude < world.waterLevel) { discard; }" : ""}
  // 4096 steps to a texel leave the top seven bits for the levels.
  return vec4u(vec4i(max(in.places, vec4f(0.0)) * 4096.0)) | (in.levels.xxyy << vec4u(25u));
}`
    : ""
}
`;
