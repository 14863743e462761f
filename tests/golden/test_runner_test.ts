import { assert, assertEquals, assertRejects, assertStrictEquals, assertStringIncludes } from "@std/assert";
import { runOnWatchedDevice } from "../../golden/test_runner.ts";
import { gpuTest } from "../../golden/mod.ts";
import { brokenFunction } from "./fixtures/broken.wgsl.ts";

const fails = (fn: (device: GPUDevice) => unknown, text: string, options = {}) =>
  assertRejects(() => runOnWatchedDevice("inner", async (device) => void await fn(device), options), Error, text);
const invalidCall = (device: GPUDevice) => device.createSampler({ lodMinClamp: 2, lodMaxClamp: 1 });

Deno.test("gpuTest fails on a validation error, also under a scope left open", async () => {
  await fails(invalidCall, "GPUValidationError");
  await fails((device) => {
    invalidCall(device);
    device.pushErrorScope("validation");
  }, "GPUValidationError");
  await fails((device) => {
    invalidCall(device);
    return device.popErrorScope();
  }, "without a pushErrorScope");
});

gpuTest("an error that a test catches itself does not fail it", async (device) => {
  device.pushErrorScope("validation");
  device.createShaderModule({ code: brokenFunction });
  assert(await device.popErrorScope());
});

Deno.test("a shader error names the file and line that its text came from", async () => {
  const url = new URL("fixtures/broken.wgsl.ts", import.meta.url);
  const line = Deno.readTextFileSync(url).split("\n").findLastIndex((text) => text.includes("return x;")) + 1;
  const code = `const a = 1;\n${brokenFunction}`;
  await fails((device) => device.createShaderModule({ code }), `at ${url}:${line} (WGSL line 7, column 10)`);
});

Deno.test("an error in generated WGSL names the call that compiled it", async () => {
  const code = ["fn", "main(", "{"].join(" ");
  await fails((device) => device.createShaderModule({ code }), `made at ${import.meta.url}:`);
});

Deno.test("gpuTest lists what was left undestroyed, and where it was made", async () => {
  const { message } = await fails((device) => {
    device.createBuffer({ label: "tidy", size: 4, usage: GPUBufferUsage.STORAGE }).destroy();
    device.createBuffer({ label: "vertices", size: 64, usage: GPUBufferUsage.VERTEX });
    device.createTexture({ size: [3, 2], format: "r8unorm", usage: GPUTextureUsage.COPY_DST });
  }, `buffer of 64 bytes "vertices", made at ${import.meta.url}:`);
  assertStringIncludes(message, "3x2 r8unorm texture");
  assert(!message.includes("tidy"));
});

Deno.test("gpuTest fails on a lost device", async () => {
  await fails((device) => device.destroy(), "device was lost");
});

Deno.test("a test's own error comes through, behind any GPU error", async () => {
  const own = new Error("mine");
  const alone = await fails((device) => {
    device.createBuffer({ size: 4, usage: GPUBufferUsage.STORAGE });
    throw own;
  }, "mine");
  assertStrictEquals(alone, own);
  const both = await fails((device) => {
    invalidCall(device);
    throw own;
  }, "GPUValidationError");
  assertStrictEquals(both.cause, own);
});

Deno.test("a feature that the adapter lacks fails the test", async () => {
  await fails(() => {}, "lacks time-travel", { requiredFeatures: ["time-travel"] });
});

gpuTest("the device has the features and limits asked for", (device) => {
  assert(device.features.has("depth32float-stencil8"));
  assertEquals(device.limits.maxStorageBuffersPerShaderStage, 9);
}, { requiredFeatures: ["depth32float-stencil8"], requiredLimits: { maxStorageBuffersPerShaderStage: 9 } });
