/**
 * Tests for WebGPU code: a watched device, read-back, and golden images compared as people see them.
 *
 * @module
 */
export type { Pixels } from "../io/pixels.ts";
export { gpuTest, type GpuTestOptions } from "./gpu_test.ts";
export { type NumberArray, readBuffer, type ReadBufferOptions } from "./read_buffer.ts";
export { readPixels } from "./read_pixels.ts";
export { readTexture, type ReadTextureOptions, type Texels } from "./read_texture.ts";
export { type ComputeBindings, runCompute, type RunComputeOptions } from "./run_compute.ts";
