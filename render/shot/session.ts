import type { LoadingOptions } from "../../geo/sources/options.ts";
import type { Pixels } from "../../io/pixels.ts";
import type { Stage } from "../frame.ts";
import { openDevice } from "../gpu/device.ts";
import { Renderer, type RendererOptions } from "../renderer.ts";
import type { FullShot } from "./schema.ts";
import { openTerrain, stageShot } from "./staging.ts";

/** A shot with all that it takes to render it: its sources, a device and a renderer. */
export class ShotSession implements Disposable {
  readonly shot: FullShot;
  readonly stage: Stage;
  readonly renderer: Renderer;
  /** The name of the adapter, if the session opened it. */
  readonly adapter?: string;
  readonly #owned: DisposableStack;

  private constructor(
    shot: FullShot,
    stage: Stage,
    renderer: Renderer,
    adapter: string | undefined,
    owned: DisposableStack,
  ) {
    this.shot = shot;
    this.stage = stage;
    this.renderer = renderer;
    this.adapter = adapter;
    this.#owned = owned;
  }

  static async open(
    shot: FullShot,
    options: LoadingOptions & RendererOptions & { device?: GPUDevice },
  ): Promise<ShotSession> {
    using owned = new DisposableStack();
    // The device opens while the workers start.
    const [terrain, gpu] = await Promise.allSettled([
      openTerrain(shot, options).then((terrain) => owned.use(terrain)),
      options.device
        ? { device: options.device, name: undefined }
        : openDevice().then((opened) => owned.adopt(opened, ({ device }) => device.destroy())),
    ]);
    if (terrain.status === "rejected") throw terrain.reason;
    const stage = await stageShot(shot, terrain.value, options);
    if (gpu.status === "rejected") throw gpu.reason;
    const renderer = owned.use(new Renderer(gpu.value.device, options));
    return new ShotSession(shot, stage, renderer, gpu.value.name, owned.move());
  }

  picture(): Promise<Pixels> {
    const [width, height] = this.shot.output.size;
    return this.renderer.render(this.stage, { width, height });
  }

  distances(): Promise<Float32Array> {
    const [width, height] = this.shot.output.size;
    return this.renderer.renderDistances(this.stage, { width, height });
  }

  [Symbol.dispose](): void {
    this.#owned.dispose();
  }
}
