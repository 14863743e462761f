import type { VoxelGrid } from "../../geo/voxel_grid.ts";
import { CHUNK, type SeenChunk } from "../../geo/voxel_window.ts";
import { outOfAxes } from "../../geo/geo_frame.ts";
import { CHUNK_RUNS, TOPS } from "../../shaders/voxel/faces.wgsl.ts";
import { runsShader, runStruct, seenStruct } from "../../shaders/voxel/runs.wgsl.ts";
import { mapOffset } from "../frame.ts";
import type { Gpu } from "../gpu/gpu.ts";
import type { Program } from "../gpu/programs.ts";
import { Struct } from "../gpu/struct.ts";
import type { PassContext } from "../graph/pass.ts";
import type { View } from "../view.ts";
import type { BuiltChunk } from "./chunk_builder.ts";
import type { FacePool } from "./face_pool.ts";

const RUNS: Program = { label: "list voxel runs", code: runsShader };
const seenLayout = new Struct(seenStruct, "Seen");
export const runLayout = new Struct(runStruct, "Run");

/** A bit for each of a chunk's buckets that may face the lens. The others need not be drawn at all. */
function facingBuckets({ lens, viewpoint }: View, { chunk: { box }, openSides }: SeenChunk): number {
  const parallel = lens.far !== undefined;
  const toLens = parallel
    ? outOfAxes(viewpoint.axes, lens.forward.negate())
    : outOfAxes(viewpoint.axes, lens.position).add(viewpoint.eye).sub(box.centre);
  // Within a chunk the walls turn a little with the meridians and the Earth's curve.
  const slack = toLens.length() * box.width * 2e-6, reach = parallel ? [0, 0, 0] : box.half.toArray();
  const faces = (axis: number, sign: number) => +(sign * toLens.dot(box.axes[axis]) + reach[axis] + slack > 0);
  const sides = faces(0, 1) | faces(0, -1) << 1 | faces(2, 1) << 2 | faces(2, -1) << 3;
  return sides & openSides | faces(1, 1) << TOPS | sides << TOPS + 1;
}

/** The instances and the arguments of one view's indirect draw. */
export class RunList {
  runs?: GPUBuffer;
  readonly draw: GPUBuffer;
  readonly #gpu: Gpu;
  readonly #count: GPUBuffer;
  #seen?: GPUBuffer;

  constructor(gpu: Gpu) {
    this.#gpu = gpu;
    this.draw = gpu.buffer("voxel draw", 20, GPUBufferUsage.STORAGE | GPUBufferUsage.INDIRECT);
    this.#count = gpu.buffer("chunk count", 4, GPUBufferUsage.UNIFORM);
  }

  fill(context: PassContext, view: View, chunks: [SeenChunk, BuiltChunk][], grid: VoxelGrid, pool: FacePool): void {
    const gpu = this.#gpu, { STORAGE, VERTEX } = GPUBufferUsage;
    const values = chunks.map(([seen, { chunk, allotment, base, channelBits }]) => {
      const size = CHUNK / grid.columns(chunk.ring),
        offset = mapOffset(view.viewpoint, chunk.x * size, chunk.y * size, size);
      const square = [...offset, size * 2 * Math.PI / CHUNK, grid.step(chunk.ring)];
      return { square, base, slot: allotment.slot, buckets: facingBuckets(view, seen), channelBits };
    });
    const seen = this.#seen = seenLayout.writeAll(gpu, this.#seen, STORAGE, values);
    const runs = this.runs = gpu.atLeast(
      this.runs,
      "voxel runs",
      chunks.length * CHUNK_RUNS * runLayout.size,
      STORAGE | VERTEX,
    );
    gpu.device.queue.writeBuffer(this.#count, 0, Uint32Array.of(chunks.length));
    context.dispatch(RUNS, [1], { resources: { ...pool.buffers, seen, runs, count: this.#count, draw: this.draw } });
  }
}
