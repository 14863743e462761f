import type { Pixels } from "../io/pixels.ts";
import { Compositor, type Setting } from "./compositor.ts";
import { describeFrame, type Frame, type Stage } from "./frame.ts";
import { pictureView, tilesOf } from "./frame_views.ts";
import { Gpu } from "./gpu/gpu.ts";
import { readInto } from "./gpu/read_back.ts";
import type { Pass } from "./graph/pass.ts";
import { accumulatePass, distancePass, sampling, toneMapPass } from "./post/finish.ts";
import { CENTRED, type Sampling } from "./view.ts";

/** How a {@linkcode Renderer} works. */
export interface RendererOptions {
  /** Bytes of GPU memory for the faces of cubes. Where they need more, their range shrinks. Default: 128 MiB. */
  voxelBudget?: number;
  /** Measures the GPU's time for each pass, if the device has the feature `timestamp-query`. Default: false. */
  timing?: boolean;
  /** Hears of what is amiss but does not stop the work. Default: `console.warn`. */
  onWarning?: (message: string) => void;
  /** Hears how many pages of terrain an offline picture still waits for. */
  onProgress?: (pending: number) => void;
}

/** The size of an offline picture. */
export interface PictureOptions {
  /** In pixels. */
  width: number;
  /** In pixels. */
  height: number;
  /** The most pixels to draw at once; a larger picture is drawn in tiles. Default: those of 1080p and a little more. */
  tilePixels?: number;
}

/** What a renderer has used so far. */
export interface RendererStats {
  /** The most bytes of buffers and textures that it held at once. */
  gpuBytes: number;
  /** The GPU's milliseconds for each pass, summed; empty without `timing`. */
  passes: Record<string, number>;
}

/** Draws stages with a device. */
export class Renderer implements Disposable {
  readonly #gpu: Gpu;
  readonly #compositor: Compositor;
  readonly #options: RendererOptions;
  readonly #added: Pass[] = [];

  /** The device stays the caller's. */
  constructor(device: GPUDevice, options: RendererOptions = {}) {
    const gpu = this.#gpu = new Gpu(device), { voxelBudget = 128 * 2 ** 20, onWarning = console.warn } = options;
    gpu.timer.enabled = options.timing ?? false;
    this.#compositor = gpu.guard(() => new Compositor(gpu, voxelBudget, onWarning));
    this.#options = options;
  }

  /** Memory and time. */
  get stats(): RendererStats {
    return { gpuBytes: this.#gpu.peakBytes, passes: { ...this.#gpu.timer.totals } };
  }

  /** Adds a pass to every frame. It runs after the built-in passes that make or change what it changes. */
  addPass(pass: Pass): void {
    this.#added.push(pass);
  }

  /** Waits until all the terrain in view has loaded, and draws a picture that depends on nothing but the stage. */
  async render(stage: Stage, options: PictureOptions): Promise<Pixels> {
    const frame = describeFrame(stage, options.width, options.height), { samples } = frame.quality;
    const last = samples > 1 ? [accumulatePass, toneMapPass("light")] : [toneMapPass("color")];
    const samplings = Array.from({ length: samples }, (_, index) => sampling(index, samples));
    const pixels = await this.#renderTiles(frame, options, [...this.#added, ...last], "picture", samplings);
    return { width: frame.width, height: frame.height, pixels };
  }

  /** Metres from the eye to the solid surface along each pixel's centre ray, top row first; 0 for the sky. */
  async renderDistances(stage: Stage, options: PictureOptions): Promise<Float32Array> {
    const frame = describeFrame(stage, options.width, options.height);
    return new Float32Array(
      (await this.#renderTiles(frame, options, [distancePass], "distance", [CENTRED], {})).buffer,
    );
  }

  async #renderTiles(
    frame: Frame,
    { width, height, tilePixels }: PictureOptions,
    last: Pass[],
    output: string,
    samplings: Sampling[],
    setting?: Setting,
  ): Promise<Uint8Array> {
    const gpu = this.#gpu, compositor = this.#compositor, bytes = new Uint8Array(width * height * 4);
    const ground = gpu.guard(() => compositor.ground(frame));
    for (const tile of tilesOf(width, height, tilePixels)) {
      const view = pictureView(frame, tile, output === "picture" || frame.look.style !== "smooth"), shared = setting;
      do setting = await frame.tileset.settle(
        () => compositor.choose(frame, view, shared),
        this.#options.onProgress,
      ); while (!await ground.reserve());
      const texture = gpu.guard(() => compositor.draw(frame, view, setting!, last, output, samplings)) as GPUTexture;
      const { left, top } = tile;
      await Promise.all([
        readInto(gpu, texture, { bytes, width, left, top }),
        ground.afterFrame(),
        gpu.timer.collect(),
      ]);
      await gpu.check();
    }
    return bytes;
  }

  /** Frees its GPU memory. */
  [Symbol.dispose](): void {
    this.#gpu[Symbol.dispose]();
  }
}
