import { MAX_GRID, MIN_GRID } from "../../geo/selection.ts";
import type { Gpu } from "../gpu/gpu.ts";

/** The index buffer that all patches share. There are no vertex buffers: see `gridVertex`. */
export interface GridMeshes {
  indices: GPUBuffer;
  /** By the logarithm of the quads a side. */
  ranges: { first: number; count: number }[];
}

export function makeGridMeshes(gpu: Gpu): GridMeshes {
  const list: number[] = [], ranges = [];
  for (let grid = MIN_GRID; grid <= MAX_GRID; grid++) {
    const first = list.length, last = 2 ** grid + 1;
    for (let row = 0; row <= last; row++) {
      for (let column = 0; column <= last; column++) {
        if (row % last === 0 && column % last === 0) continue; // The skirt's corners have no area.
        const nw = row << 8 | column, ne = nw + 1, sw = nw + 256, se = sw + 1;
        list.push(nw, sw, ne, ne, sw, se);
      }
    }
    ranges[grid] = { first, count: list.length - first };
  }
  const indices = gpu.buffer("grid meshes", list.length * 2, GPUBufferUsage.INDEX);
  gpu.device.queue.writeBuffer(indices, 0, new Uint16Array(list));
  return { indices, ranges };
}
