import type { Ray } from "../ray.ts";
import { type FlatTree, KIND, LINK, MAX_DEPTH, NODE_WORDS, TRIANGLE_WORDS } from "./layout.ts";

/** Which hits to look for. */
export type Search = "first" | "any" | "all";

/**
 * Each box is entered this fraction early and left as much late. That is far more than the rounding of the box and
 * triangle tests, so a box never hides a hit (Ize 2013); being relative, it suits meshes of any size.
 */
const SLACK = 2 ** -32;

const stack = new Int32Array(MAX_DEPTH + 1);
const axes = new Float64Array(6);

/** What the last traversal found: a distance and the word offset of a triangle for each hit. */
export const found: number[] = [0.5, 0];

/** Walks the tree near side first, and returns the number of hits that it has put into `found`. */
export function traverse(tree: FlatTree, ray: Ray, near: number, far: number, search: Search): number {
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

  let hits = 0, top = 0, node = 0;
  while (true) {
    const x0 = (floats[node + firstX] - ox) * inX, x1 = (floats[node + lastX] - ox) * outX;
    const y0 = (floats[node + firstY] - oy) * inY, y1 = (floats[node + lastY] - oy) * outY;
    const z0 = (floats[node + firstZ] - oz) * inZ, z1 = (floats[node + lastZ] - oz) * outZ;
    // A ray along a face gives 0 · ∞ = NaN, which fails every comparison and so rules nothing out.
    const missed = x0 > y1 || y0 > x1 || x0 > z1 || z0 > x1 || y0 > z1 || z0 > y1 ||
      x0 > far || y0 > far || z0 > far || x1 < near || y1 < near || z1 < near;
    if (!missed) {
      const link = ints[node + LINK], kind = ints[node + KIND];
      if (kind >= 0) {
        const swap = (backward >> kind & 1) * NODE_WORDS;
        stack[top++] = link + NODE_WORDS - swap;
        node = link + swap;
        continue;
      }
      for (let at = link, end = link - kind * TRIANGLE_WORDS; at < end; at += TRIANGLE_WORDS) {
        const aw = floats[at + w] - ow, bw = floats[at + 3 + w] - ow, cw = floats[at + 6 + w] - ow;
        const au = floats[at + u] - ou - shearU * aw, av = floats[at + v] - ov - shearV * aw;
        const bu = floats[at + 3 + u] - ou - shearU * bw, bv = floats[at + 3 + v] - ov - shearV * bw;
        const cu = floats[at + 6 + u] - ou - shearU * cw, cv = floats[at + 6 + v] - ov - shearV * cw;
        // Two triangles compute exactly opposite values for the edge they share, so no ray slips between them.
        const a = cu * bv - cv * bu, b = au * cv - av * cu, c = bu * av - bv * au;
        if ((+(a < 0) | +(b < 0) | +(c < 0)) & (+(a > 0) | +(b > 0) | +(c > 0))) continue;
        const distance = (a * aw + b * bw + c * cw) / ((a + b + c) * dw); // NaN when seen edge on
        if (!(distance >= near && distance <= far)) continue;
        if (search !== "all") {
          hits = 0;
          far = distance;
        }
        found[hits * 2] = distance;
        found[hits++ * 2 + 1] = at;
        if (search === "any") return hits;
      }
    }
    if (top === 0) return hits;
    node = stack[--top];
  }
}
