import type { Gpu } from "../gpu/gpu.ts";

/** One texture of an atlas, and how a page fills it. */
export interface AtlasLayer<Page> {
  name: string;
  format: GPUTextureFormat;
  mips: number;
  /** A page's texels for each mip. */
  texels(page: Page): ArrayBufferView<ArrayBuffer>[];
}

/** The largest texture that every device has. */
const LARGEST = 8192;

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
  readonly #slots = new Map<Page, number>();
  #across = 0;

  constructor(gpu: Gpu, stride: number, layers: AtlasLayer<Page>[]) {
    this.#gpu = gpu;
    this.#stride = stride;
    this.#layers = layers;
    this.limit = Math.floor(LARGEST / stride) ** 2;
  }

  /** Makes sure that it holds these pages. Others may lose their slots. */
  hold(pages: Set<Page>): void {
    if (pages.size > this.limit) {
      throw new Error(`the view needs ${pages.size} pages of terrain; the limit is ${this.limit}`);
    }
    if (this.#across === 0 || pages.size > this.#across ** 2) this.#grow(pages.size);
    const missing: Page[] = [];
    for (const page of pages) {
      const slot = this.#slots.get(page);
      if (slot === undefined) missing.push(page);
      else if (this.#slots.delete(page)) this.#slots.set(page, slot);
    }
    for (const page of missing) {
      let slot = this.#slots.size;
      if (slot === this.#across ** 2) {
        const [[idle, freed]] = this.#slots;
        this.#slots.delete(idle);
        slot = freed;
      }
      this.#slots.set(page, slot);
      this.#upload(page);
    }
  }

  /** The first texel of a page that it holds, border included. */
  corner(page: Page): [x: number, y: number] {
    const slot = this.#slots.get(page)!;
    return [slot % this.#across * this.#stride, Math.floor(slot / this.#across) * this.#stride];
  }

  #grow(pages: number): void {
    this.#across = Math.min(Math.sqrt(this.limit), Math.ceil(Math.sqrt(Math.max(1, pages * 1.25))));
    this.#slots.clear();
    const side = this.#across * this.#stride;
    for (const { name, format, mips } of this.#layers) {
      this.#gpu.free(this.textures[name]);
      this.textures[name] = this.#gpu.texture({ label: name, size: [side, side], format, mipLevelCount: mips });
    }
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
