import { makeShaderDataDefinitions, makeStructuredView, type StructDefinition } from "webgpu-utils";
import type { Gpu } from "./gpu.ts";

/** Values for a struct's members, by their names in WGSL. Vectors, matrices and arrays are flat lists. */
export type StructValues = Record<string, number | ArrayLike<number>>;

/** A WGSL struct, whose layout is reflected from its declaration when it is first needed. */
export class Struct {
  readonly #code: string;
  #reflected?: { definition: StructDefinition; view: ReturnType<typeof makeStructuredView> };

  /** Takes any WGSL that declares the struct. */
  constructor(code: string, name: string) {
    this.#code = code.match(new RegExp(`struct ${name} \\{[^}]*\\}`))![0];
  }

  #reflect(): { definition: StructDefinition; view: ReturnType<typeof makeStructuredView> } {
    if (!this.#reflected) {
      const [definition] = Object.values(makeShaderDataDefinitions(this.#code).structs);
      this.#reflected = { definition, view: makeStructuredView(definition) };
    }
    return this.#reflected;
  }

  get size(): number {
    return this.#reflect().definition.size;
  }

  /** The struct's bytes, good until the next call. Every member must be given. */
  pack(values: StructValues): Uint8Array<ArrayBuffer> {
    const { view } = this.#reflect();
    for (const name in view.views) {
      const value = values[name], target = view.views[name] as Float32Array;
      if (value === undefined) throw new Error(`no value for "${name}" of ${this.#code.split(" {")[0]}`);
      if (typeof value === "number") target[0] = value;
      else target.set(value);
    }
    return new Uint8Array(view.arrayBuffer as ArrayBuffer);
  }

  /** Writes one struct to a uniform buffer, which is made if there is none yet. */
  write(gpu: Gpu, buffer: GPUBuffer | undefined, values: StructValues): GPUBuffer {
    buffer ??= gpu.buffer(this.#code.split(" ")[1], Math.ceil(this.size / 16) * 16, GPUBufferUsage.UNIFORM);
    gpu.device.queue.writeBuffer(buffer, 0, this.pack(values));
    return buffer;
  }

  /** Writes an array of structs to a buffer, which is replaced if it is too small. */
  writeAll(gpu: Gpu, buffer: GPUBuffer | undefined, usage: number, items: StructValues[]): GPUBuffer {
    const bytes = new Uint8Array(Math.max(1, items.length) * this.size);
    items.forEach((item, i) => bytes.set(this.pack(item), i * this.size));
    buffer = gpu.atLeast(buffer, this.#code.split(" ")[1], bytes.length, usage);
    gpu.device.queue.writeBuffer(buffer, 0, bytes);
    return buffer;
  }

  /** The layout of a vertex buffer of these structs, one for each instance. */
  instanceLayout(): GPUVertexBufferLayout {
    const { definition, view } = this.#reflect();
    const attributes = Object.entries(definition.fields).map(([name, { offset }], i) => {
      const member = view.views[name] as Float32Array | Int32Array | Uint32Array;
      const scalar = member instanceof Float32Array ? "float32" : member instanceof Int32Array ? "sint32" : "uint32";
      const format = (member.length > 1 ? `${scalar}x${member.length}` : scalar) as GPUVertexFormat;
      return { shaderLocation: i, offset, format };
    });
    return { arrayStride: definition.size, stepMode: "instance", attributes };
  }
}
