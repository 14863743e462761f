import { frame } from "../common/frame.wgsl.ts";
import { gbuffer } from "../common/gbuffer.wgsl.ts";
import { globe } from "../common/globe.wgsl.ts";
import { pages } from "../terrain/pages.wgsl.ts";
import { patchVertex } from "../terrain/patch.wgsl.ts";
import { cells } from "../voxel/cells.wgsl.ts";
import { faceVertex } from "../voxel/draw.wgsl.ts";
import { faces } from "../voxel/faces.wgsl.ts";

/** Draws the ground a second time, a hair nearer, and keeps only its edges. Each level of detail has its own hue. */
const wires = /* wgsl */ `
struct Varyings {
  @builtin(position) clip: vec4f,
  // An edge runs wherever one of these is a whole number.
  @location(0) lines: vec3f,
  @location(1) @interpolate(flat) level: f32,
}

fn wire(position: vec3f, lines: vec3f, level: f32) -> Varyings {
  return Varyings(camera.viewProjection * vec4f(position, 1.0) * vec4f(1.0, 1.0, 1.0005, 1.0), lines, level);
}

@fragment fn trace(in: Varyings) -> @location(0) vec4f {
  let pixels = abs(fract(in.lines + 0.5) - 0.5) / max(fwidth(in.lines), vec3f(1e-6));
  let hue = saturate(abs(fract(in.level * 0.382 + vec3f(0.0, 2.0, 1.0) / 3.0) * 6.0 - 3.0) - 1.0);
  let line = saturate(0.9 - min(pixels.x, min(pixels.y, pixels.z)));
  return vec4f(hue * mix(0.03, 0.9, line), mix(0.6, 1.0, line));
}
`;

export const patchWiresShader = /* wgsl */ `
${frame}${globe}${pages}${patchVertex}${wires}

@vertex fn place(@builtin(vertex_index) index: u32, square: Patch) -> Varyings {
  let vertex = gridVertex(index, square);
  let quad = vertex.uv * f32(square.quads);
  return wire(vertex.position, vec3f(quad, quad.x + quad.y), f32(square.level));
}
`;

export const faceWiresShader = /* wgsl */ `
${frame}${globe}${cells}${faces}${faceVertex}${wires}

@vertex fn place(@builtin(vertex_index) index: u32, run: Run) -> Varyings {
  return wire(faceVertex(index, run).position, vec3f(vec2f(vec2u(index & 1u, (index >> 1u) & 1u)), 0.5), floor(log2(run.square.w) + 0.01));
}
`;

/** Pixels between the normals that are drawn. */
export const NORMAL_SPACING = 16;

/** A line along the normal at every few pixels of the G-buffer: two vertices for each column, an instance for each row. */
export const normalLinesShader = /* wgsl */ `
${frame}${gbuffer}

@group(0) @binding(40) var depth: texture_depth_2d;
@group(0) @binding(41) var normal: texture_2d<f32>;

struct Varyings {
  @builtin(position) clip: vec4f,
  @location(0) color: vec4f,
}

@vertex fn place(@builtin(vertex_index) index: u32, @builtin(instance_index) row: u32) -> Varyings {
  let pixel = min(vec2f(vec2u(index / 2u, row)) * ${NORMAL_SPACING}.0 + 0.5, camera.size - 0.5);
  let ray = pixelRay(pixel);
  let distance = distanceAt(ray, textureLoad(depth, vec2i(pixel), 0));
  let direction = unpackSurface(vec4f(0.0), textureLoad(normal, vec2i(pixel), 0)).normal;
  let tip = f32(index & 1u) * f32(distance < FAR);
  let position = ray.origin + ray.direction * distance + direction * tip * 0.85 * ${NORMAL_SPACING}.0 * pixelWidth(distance);
  let clip = camera.viewProjection * vec4f(position, 1.0);
  return Varyings(vec4f(clip.xy / clip.w, 0.5, 1.0), vec4f(mix(vec3f(1.5, 0.0, 0.0), vec3f(2.0, 2.0, 0.0), tip), 1.0));
}

@fragment fn trace(in: Varyings) -> @location(0) vec4f {
  return in.color;
}
`;
