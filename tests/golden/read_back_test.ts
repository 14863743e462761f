import { assertAlmostEquals, assertEquals, assertRejects } from "@std/assert";
import { gpuTest, readBuffer, readPixels, readTexture, runCompute } from "../../golden/mod.ts";

const { COPY_SRC, COPY_DST, TEXTURE_BINDING, RENDER_ATTACHMENT } = GPUTextureUsage;

function upload(
  device: GPUDevice,
  format: GPUTextureFormat,
  size: number[],
  data: ArrayBufferView<ArrayBuffer>,
  more = {},
) {
  const [, height, layers = 1] = size;
  const texture = device.createTexture({ size, format, usage: COPY_SRC | COPY_DST, ...more });
  device.queue.writeTexture(
    { texture },
    data,
    { bytesPerRow: data.byteLength / height / layers, rowsPerImage: height },
    size,
  );
  return texture;
}

gpuTest("readBuffer reads any type and any part", async (device) => {
  for (const usage of [GPUBufferUsage.COPY_SRC, GPUBufferUsage.MAP_READ]) {
    const buffer = device.createBuffer({ size: 16, usage: usage | GPUBufferUsage.COPY_DST });
    device.queue.writeBuffer(buffer, 0, Int16Array.of(1, -2, 3, -4, 5, -6, 7, -8));
    device.queue.submit([]);
    assertEquals(await readBuffer(device, buffer, Int16Array), Int16Array.of(1, -2, 3, -4, 5, -6, 7, -8));
    assertEquals(await readBuffer(device, buffer, Int16Array, { byteOffset: 10, length: 2 }), Int16Array.of(-6, 7));
    await assertRejects(() => readBuffer(device, buffer, Float32Array, { length: 5 }), RangeError, "16 bytes");
    buffer.destroy();
  }
});

gpuTest("what cannot be read is an error, never zeros", async (device) => {
  const hidden = device.createBuffer({ label: "hidden", size: 4, usage: GPUBufferUsage.STORAGE });
  await assertRejects(
    () => readBuffer(device, hidden, Uint32Array),
    TypeError,
    `"hidden": add GPUBufferUsage.COPY_SRC`,
  );
  hidden.destroy();

  const cases: [Partial<GPUTextureDescriptor>, object, string][] = [
    [{ usage: COPY_DST }, {}, "add GPUTextureUsage.COPY_SRC"],
    [{ format: "depth24plus" }, {}, "add GPUTextureUsage.TEXTURE_BINDING"],
    [{ format: "stencil8" }, {}, "only uncompressed colour and depth"],
    [{ format: "r32uint" }, {}, "read it with readTexture"],
    [{ usage: RENDER_ATTACHMENT, sampleCount: 4 }, {}, "multisampled"],
    [{}, { layer: 1 }, "layer is 1"],
    [{}, { mipLevel: -1 }, "mipLevel is -1"],
  ];
  for (const [descriptor, options, text] of cases) {
    const texture = device.createTexture({ size: [4, 4], format: "rgba8unorm", usage: COPY_SRC, ...descriptor });
    await assertRejects(() => readPixels(device, texture, options), Error, text);
    texture.destroy();
  }
  const gone = device.createTexture({ size: [4, 4], format: "rgba8unorm", usage: COPY_SRC });
  gone.destroy();
  await assertRejects(() => readPixels(device, gone), Error, "destroyed");
});

gpuTest("8-bit pictures of an odd size come back as RGBA, by copy and by shader", async (device) => {
  const rgba = Uint8Array.from({ length: 101 * 37 * 4 }, (_, i) => i * 7 % 251);
  const bgra = rgba.map((_, i) => rgba[i % 2 ? i : i ^ 2]);
  for (const format of ["rgba8unorm", "rgba8unorm-srgb", "bgra8unorm", "bgra8unorm-srgb"] as const) {
    for (const usage of [COPY_SRC, TEXTURE_BINDING]) {
      const texture = upload(device, format, [101, 37], format[0] === "b" ? bgra : rgba, { usage: usage | COPY_DST });
      assertEquals(await readPixels(device, texture), { width: 101, height: 37, pixels: rgba }, `${format} ${usage}`);
      texture.destroy();
    }
  }
});

gpuTest("readTexture gives the numbers of each kind of format", async (device) => {
  const cases: [GPUTextureFormat, ArrayBufferView<ArrayBuffer>, number[]][] = [
    ["rgba16float", Uint16Array.of(0x3c00, 0xc000, 0x7bff, 0x3400), [1, -2, 65504, 0.25]],
    ["rg32float", Float32Array.of(2 ** 70, -0.5), [2 ** 70, -0.5]],
    ["r32uint", Uint32Array.of(0xffffffff), [0xffffffff]],
    ["rg16sint", Int16Array.of(-300, 7), [-300, 7]],
    ["rg8snorm", Int8Array.of(-128, 127), [-1, 1]],
    ["rg11b10ufloat", Uint32Array.of(15 << 6 | 16 << 17 | 14 << 27), [1, 2, 0.5]],
    ["rgb10a2uint", Uint32Array.of(1023 | 5 << 10 | 6 << 20 | 1 << 30), [1023, 5, 6, 1]],
  ];
  for (const [format, data, expected] of cases) {
    const texture = upload(device, format, [1, 1], data, { usage: COPY_SRC | COPY_DST | TEXTURE_BINDING });
    const { channels, values } = await readTexture(device, texture);
    assertEquals([channels, ...values], [expected.length, ...expected], format);
    texture.destroy();
  }
});

gpuTest("readTexture reads every depth format", async (device) => {
  for (const format of ["depth16unorm", "depth24plus", "depth24plus-stencil8", "depth32float"] as const) {
    const texture = device.createTexture({
      size: [5, 3],
      format,
      usage: RENDER_ATTACHMENT | COPY_SRC | TEXTURE_BINDING,
    });
    const stencil = format.includes("stencil") ? { stencilLoadOp: "clear", stencilStoreOp: "store" } as const : {};
    const depth = {
      view: texture.createView(),
      depthClearValue: 0.3,
      depthLoadOp: "clear",
      depthStoreOp: "store",
    } as const;
    const encoder = device.createCommandEncoder();
    encoder.beginRenderPass({ colorAttachments: [], depthStencilAttachment: { ...depth, ...stencil } }).end();
    device.queue.submit([encoder.finish()]);
    const { values } = await readTexture(device, texture);
    assertEquals(values.length, 15);
    for (const value of values) assertAlmostEquals(value, 0.3, 2e-5, format);
    texture.destroy();
  }
});

gpuTest("readTexture picks a slice, a layer and a mip level", async (device) => {
  for (const dimension of ["2d", "3d"]) {
    for (const usage of [COPY_SRC, TEXTURE_BINDING]) {
      const data = Float32Array.from({ length: 24 }, (_, i) => i);
      const texture = upload(device, "r32float", [4, 2, 3], data, {
        dimension,
        usage: usage | COPY_DST,
        mipLevelCount: 2,
      });
      device.queue.writeTexture({ texture, mipLevel: 1 }, Float32Array.of(-1, -2), {}, [2, 1]);
      assertEquals((await readTexture(device, texture, { layer: 2 })).values, data.slice(16));
      const small = { width: 2, height: 1, channels: 1, values: Float32Array.of(-1, -2) };
      assertEquals(await readTexture(device, texture, { mipLevel: 1 }), small);
      texture.destroy();
    }
  }
});

gpuTest("readPixels shows float as sRGB, one channel as grey and NaN as magenta", async (device) => {
  const texture = upload(device, "r32float", [4, 1], Float32Array.of(0.5, -1, Infinity, NaN));
  const { pixels } = await readPixels(device, texture);
  assertEquals([...pixels], [188, 188, 188, 255, 0, 0, 0, 255, 255, 255, 255, 255, 255, 0, 255, 255]);
  texture.destroy();
});

const scale = /* wgsl */ `
  override bias = 0.0;
  // @group(0) @binding(7) var<storage> input: array<f32>;
  @group(0) @binding(3) var<storage> input: array<i32>;
  @binding(0) @group(1) var<uniform> factor: f32;
  @group(0) @binding(1) var table: texture_2d<f32>;
  @group(0) @binding(0) var<storage, read_write> output: array<f32>;
  @compute @workgroup_size(1) fn main(@builtin(global_invocation_id) id: vec3u) {
    let i = 2 * id.y + id.x;
    output[i] = f32(input[i]) * factor + bias + textureLoad(table, vec2u(), 0).r;
  }`;

gpuTest("runCompute binds arrays and textures by name, and leaves the caller's arrays alone", async (device) => {
  const table = upload(device, "r16float", [1, 1], Float16Array.of(100), { usage: TEXTURE_BINDING | COPY_DST });
  const input = Int32Array.of(9, 1, -2, 3, 4).subarray(1);
  const bindings = { input, factor: Float32Array.of(0.5), table, output: new Float32Array(4) };
  const result = await runCompute(device, scale, bindings, { workgroups: [2, 2], constants: { bias: 10 } });
  assertEquals(result.output, Float32Array.of(110.5, 109, 111.5, 112));
  assertEquals(bindings.output, new Float32Array(4));
  table.destroy();
});

gpuTest("runCompute rejects a wrong name, a missing binding and a broken shader", async (device) => {
  const output = new Float32Array(4);
  await assertRejects(() => runCompute(device, scale, { output, typo: output }), TypeError, "input, factor, table");
  await assertRejects(() => runCompute(device, scale, { output: new Float32Array() }), RangeError, "empty");
  await assertRejects(() => runCompute(device, scale, { output }), Error, "Cannot run the compute shader");
  await assertRejects(() => runCompute(device, `${scale} oops`, { output }), Error, "oops");
});
