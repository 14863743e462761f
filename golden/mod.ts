/**
 * Tests for any WebGPU code: a device that fails the test when it is misused, read-back of buffers and textures, and
 * golden images compared as people see them. `compareImages`, `runCompute` and the `read…` functions also work in a
 * browser.
 *
 * @example
 * ```ts ignore
 * import { assertGolden, gpuTest } from "@kaibab/engine/golden";
 *
 * gpuTest("clears to orange", async (device) => {
 *   const usage = GPUTextureUsage.RENDER_ATTACHMENT | GPUTextureUsage.COPY_SRC;
 *   const target = device.createTexture({ size: [64, 64], format: "rgba8unorm", usage });
 *   const encoder = device.createCommandEncoder();
 *   encoder.beginRenderPass({
 *     colorAttachments: [{ view: target.createView(), clearValue: [1, 0.5, 0, 1], loadOp: "clear", storeOp: "store" }],
 *   }).end();
 *   device.queue.submit([encoder.finish()]);
 *   await assertGolden("orange", target);
 *   target.destroy();
 * });
 * ```
 *
 * @module
 */
export { decodeImage, encodePng } from "../io/image.ts";
export type { Pixels } from "../io/pixels.ts";
export { assertGolden, type GoldenOptions } from "./assert_golden.ts";
export { compareImages, type CompareOptions, type Comparison } from "./compare_images.ts";
export { gpuTest, type GpuTestOptions } from "./test_runner.ts";
export type { Mask } from "./mask.ts";
export { type NumberArray, readBuffer, type ReadBufferOptions } from "./read_buffer.ts";
export { readPixels } from "./read_pixels.ts";
export { readTexture, type ReadTextureOptions, type Texels } from "./read_texture.ts";
export { type ComputeBindings, runCompute, type RunComputeOptions } from "./run_compute.ts";
export { listUnusedGoldens } from "./unused_goldens.ts";
