import type { Ray } from "../ray.ts";
import * as layout from "./layout.ts";

// V8 folds local constants into the loops, but reads imported ones from memory at each use.
const { KIND, LEAF_SIZE, LINK, MAX_DEPTH, NODE_WORDS, TRIANGLE_WORDS } = layout;

/** Which hits to look for. */
export type Search = "first" | "any" | "all";

/**
 * Each box is entered this fraction early and left as much late. That is far more than the rounding of the box and
 * triangle tests, so a box never hides a hit (Ize 2013); being relative, it suits meshes of any size.
 */
const SLACK = 2 ** -32;

const stack = new Int32Array(MAX_DEPTH + 1);
const axes = new Float64Array(6);

/** The vertices of the present leaf, as seen along the ray. */
const sheared = new Float64Array(LEAF_SIZE * 9);

/** For each hit of the last traversal: its distance, then the offsets of its triangle and of its leaf's vertices. */
export const found: number[] = [0.5];

/** Walks the tree near side first, and returns the number of hits that it has put into `found`. */
export function traverse(tree: layout.FlatTree, ray: Ray, near: number, far: number, search: Search): number {
  const { floats, ints } = tree;
  const { x: ox, y: oy, z: oz } = ray.origin, { x: dx, y: dy, z: dz } = ray.direction;
  const reach = Math.abs(dx) + Math.abs(dy) + Math.abs(dz);
  if (floats.length === 0 || reach === 0 || !Number.isFinite(reach + ox + oy + oz) || !(near <= far)) return 0;

  // Boxes: the sign of the direction says which face of each slab comes first.
  const inX = (1 - SLACK) / dx, inY = (1 - SLACK) / dy, inZ = (1 - SLACK) / dz;
  const outX = (1 + SLACK) / dx, outY = (1 + SLACK) / dy, outZ = (1 + SLACK) / dz;
  const backX = +(inX < 0), backY = +(inY < 0), backZ = +(inZ < 0);
  const backward = backX | backY << 1 | backZ << 2;
  const firstX = 3 * backX, firstY = 1 + 3 * backY, firstZ = 2 + 3 * backZ;
  const lastX = 3 - firstX, lastY = 5 - firstY, lastZ = 7 - firstZ;

  // Triangles: shear space so that the ray runs along the axis w (Woop, Benthin and Wald 2013).
  const w = Math.abs(dx) > Math.abs(dy) ? (Math.abs(dx) > Math.abs(dz) ? 0 : 2) : Math.abs(dy) > Math.abs(dz) ? 1 : 2;
  const u = (w + 1) % 3, v = (w + 2) % 3;
  axes[0] = ox, axes[1] = oy, axes[2] = oz, axes[3] = dx, axes[4] = dy, axes[5] = dz;
  const ou = axes[u], ov = axes[v], ow = axes[w], dw = axes[3 + w];
  const shearU = axes[3 + u] / dw, shearV = axes[3 + v] / dw;

  let hits = 0, top = 1;
  stack[0] = 0;
  while (top > 0) {
    // The search for the next leaf is a loop of its own, with no calls in it, which V8 compiles far more tightly.
    let node = stack[--top], link = 0, kind = 0;
    while (true) {
      const x0 = (floats[node + firstX | 0] - ox) * inX, x1 = (floats[node + lastX | 0] - ox) * outX;
      const y0 = (floats[node + firstY | 0] - oy) * inY, y1 = (floats[node + lastY | 0] - oy) * outY;
      const z0 = (floats[node + firstZ | 0] - oz) * inZ, z1 = (floats[node + lastZ | 0] - oz) * outZ;
      // A ray along a face gives 0 · ∞ = NaN, which fails every comparison and so rules nothing out.
      if (
        x0 > y1 || y0 > x1 || x0 > z1 || z0 > x1 || y0 > z1 || z0 > y1 ||
        x0 > far || y0 > far || z0 > far || x1 < near || y1 < near || z1 < near
      ) {
        if (top === 0) return hits;
        node = stack[--top];
        continue;
      }
      link = ints[node + LINK | 0];
      kind = ints[node + KIND | 0];
      if (kind < 0) break;
      const swap = (backward >> kind & 1) * NODE_WORDS;
      stack[top++] = link + NODE_WORDS - swap;
      node = link + swap | 0;
    }
    const vertices = link + 1 - kind * TRIANGLE_WORDS;
    for (let i = 0, end = ints[link] * 3; i < end; i += 3) {
      const at = vertices + i | 0, along = floats[at + w | 0] - ow;
      sheared[i] = floats[at + u | 0] - ou - shearU * along;
      sheared[i + 1] = floats[at + v | 0] - ov - shearV * along;
      sheared[i + 2] = along;
    }
    for (let at = link + 1; at < vertices; at += TRIANGLE_WORDS) {
      const corners = ints[at], i = corners & 255, j = corners >> 8 & 255, k = corners >> 16 & 255;
      const au = sheared[i],
        av = sheared[i + 1],
        bu = sheared[j],
        bv = sheared[j + 1],
        cu = sheared[k],
        cv = sheared[k + 1];
      // Two triangles compute exactly opposite values for the edge they share, so no ray slips between them.
      const a = cu * bv - cv * bu, b = au * cv - av * cu, c = bu * av - bv * au;
      // The ray is outside if two signs differ. Asked this way, that is one branch, and an easy one to predict.
      if (Math.abs(a + b + c) < Math.abs(a) + Math.abs(b) + Math.abs(c)) continue;
      const distance = (a * sheared[i + 2] + b * sheared[j + 2] + c * sheared[k + 2]) / ((a + b + c) * dw);
      if (!(distance >= near && distance <= far)) continue; // also the NaN of a triangle seen edge on
      if (search !== "all") {
        hits = 0;
        far = distance;
      }
      found[hits * 3] = distance;
      found[hits * 3 + 1] = at;
      found[hits++ * 3 + 2] = vertices;
      if (search === "any") return hits;
    }
  }
  return hits;
}
