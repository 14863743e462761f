import type { Gpu } from "../gpu/gpu.ts";

/** One texture of an atlas, and how a page fills it. */
export interface AtlasLayer<Page> {
  name: string;
  format: GPUTextureFormat;
  mips: number;
  /** A page's texels for each mip. */
  texels(page: Page): ArrayBufferView<ArrayBuffer>[];
}

/** The shaders keep 13 bits for a texel's place. */
const LARGEST = 8192;

type Corner = [x: number, y: number];

/** Textures that hold the pages in use, in square slots. They grow as needed, and reuse the longest idle slot. */
export class Atlas<Page> {
  /** By the layers' names. */
  textures: Record<string, GPUTexture> = {};
  /** The most pages that it can hold at once. */
  readonly limit: number;
  readonly #gpu: Gpu;
  readonly #stride: number;
  readonly #layers: AtlasLayer<Page>[];
  /** In order of last use. */
  #slots = new Map<Page, Corner>();
  #free: Corner[] = [];
  #across = 0;

  constructor(gpu: Gpu, stride: number, layers: AtlasLayer<Page>[]) {
    this.#gpu = gpu;
    this.#stride = stride;
    this.#layers = layers;
    this.limit = Math.floor(Math.min(LARGEST, gpu.device.limits.maxTextureDimension2D) / stride) ** 2;
  }

  /** Makes sure that it holds these pages. Others may lose their slots. */
  hold(pages: Set<Page>): void {
    if (this.#across === 0 || pages.size > this.#across ** 2) {
      this.#layOut(this.#acrossFor(pages.size * 1.25, pages.size), [...this.#slots.keys()]);
    }
    const missing: Page[] = [];
    for (const page of pages) {
      const slot = this.#slots.get(page);
      if (slot === undefined) missing.push(page);
      else if (this.#slots.delete(page)) this.#slots.set(page, slot);
    }
    for (const page of missing) {
      if (this.#free.length === 0) {
        const [[idle, slot]] = this.#slots;
        this.#slots.delete(idle);
        this.#free.push(slot);
      }
      this.#slots.set(page, this.#free.pop()!);
      this.#upload(page);
    }
  }

  /**
   * Holds these pages alone, in slots and textures that depend on nothing that came before. Filtering rounds a little
   * differently in each slot, so only this gives the same bytes whatever was drawn earlier.
   */
  arrange(pages: Set<Page>): void {
    const across = this.#acrossFor(pages.size, pages.size), ordered = [...pages];
    const inPlace = (page: Page, slot: number) => `${this.#slots.get(page)}` === `${this.#cornerOf(slot)}`;
    if (across !== this.#across || !ordered.every(inPlace)) this.#layOut(across, ordered);
  }

  has(page: Page): boolean {
    return this.#slots.has(page);
  }

  /** The first texel of a page that it holds, border included. */
  corner(page: Page): Corner {
    return this.#slots.get(page)!;
  }

  #acrossFor(wanted: number, needed: number): number {
    if (needed > this.limit) throw new Error(`the view needs ${needed} pages of terrain; the limit is ${this.limit}`);
    return Math.min(Math.sqrt(this.limit), Math.ceil(Math.sqrt(Math.max(1, wanted))));
  }

  #cornerOf(slot: number): Corner {
    return [slot % this.#across * this.#stride, Math.floor(slot / this.#across) * this.#stride];
  }

  /** Makes new textures with the pages in this order. Those that it held are copied on the GPU. */
  #layOut(across: number, pages: Page[]): void {
    const gpu = this.#gpu, stride = this.#stride, old = this.textures, before = this.#slots;
    this.#across = across;
    const corners = Array.from({ length: across ** 2 }, (_, slot) => this.#cornerOf(slot));
    this.#slots = new Map(pages.map((page, slot) => [page, corners[slot]]));
    this.#free = corners.slice(pages.length).reverse();
    this.textures = Object.fromEntries(this.#layers.map(({ name, format, mips }) => [
      name,
      gpu.texture({ label: name, size: [across * stride, across * stride], format, mipLevelCount: mips }),
    ]));
    const encoder = gpu.device.createCommandEncoder();
    for (const [page, to] of this.#slots) {
      const from = before.get(page);
      if (!from) this.#upload(page);
      for (const { name, mips } of this.#layers) {
        for (let mipLevel = 0; from && mipLevel < mips; mipLevel++) {
          const at = (texture: GPUTexture, [x, y]: Corner) => ({
            texture,
            mipLevel,
            origin: [x >> mipLevel, y >> mipLevel],
          });
          encoder.copyTextureToTexture(at(old[name], from), at(this.textures[name], to), [
            stride >> mipLevel,
            stride >> mipLevel,
          ]);
        }
      }
    }
    gpu.device.queue.submit([encoder.finish()]);
    for (const texture of Object.values(old)) gpu.free(texture);
  }

  #upload(page: Page): void {
    const [x, y] = this.corner(page);
    for (const layer of this.#layers) {
      layer.texels(page).forEach((texels, mipLevel) => {
        const side = this.#stride >> mipLevel;
        const to = { texture: this.textures[layer.name], mipLevel, origin: [x >> mipLevel, y >> mipLevel] };
        this.#gpu.device.queue.writeTexture(to, texels, { bytesPerRow: texels.byteLength / side }, [side, side]);
      });
    }
  }
}
