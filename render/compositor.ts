import type { Frame } from "./frame.ts";
import { worldValues } from "./frame.ts";
import { frame as frameBlocks } from "../shaders/common/frame.wgsl.ts";
import { surveyExtent } from "./frame_views.ts";
import type { Resource } from "./gpu/bindings.ts";
import type { Gpu } from "./gpu/gpu.ts";
import { Struct } from "./gpu/struct.ts";
import { FrameGraph } from "./graph/frame_graph.ts";
import type { Pass } from "./graph/pass.ts";
import { type Lighting, lightPass } from "./light/light.ts";
import { type Cascades, planCascades, Shadows } from "./light/shadows.ts";
import { Atmosphere } from "./sky/atmosphere.ts";
import type { Ground } from "./terrain/ground.ts";
import { PageAtlases } from "./terrain/page_atlases.ts";
import { SmoothGround } from "./terrain/smooth_ground.ts";
import { CameraBlocks, type Sampling, type View } from "./view.ts";
import { VoxelGround } from "./voxel/voxel_ground.ts";

/** What a frame's tiles share, once it has been chosen. */
export interface Setting {
  cascades?: Cascades;
}

const worldStruct = new Struct(frameBlocks, "World");

/** Owns the parts of the renderer, and puts their passes together for a view. */
export class Compositor {
  readonly #gpu: Gpu;
  readonly #graph: FrameGraph;
  readonly #cameras: CameraBlocks;
  readonly #atlases: PageAtlases;
  readonly #atmosphere: Atmosphere;
  readonly #shadows: Shadows;
  readonly #makeVoxels: () => VoxelGround;
  #smooth?: SmoothGround;
  #voxels?: VoxelGround;
  #world?: GPUBuffer;

  constructor(gpu: Gpu, voxelBudget: number, warn: (message: string) => void) {
    this.#gpu = gpu;
    this.#graph = new FrameGraph(gpu);
    this.#cameras = new CameraBlocks(gpu);
    this.#atlases = new PageAtlases(gpu);
    this.#atmosphere = new Atmosphere(gpu);
    this.#shadows = new Shadows(gpu, this.#cameras);
    this.#makeVoxels = () => new VoxelGround(gpu, this.#atlases, voxelBudget, warn);
  }

  ground({ look }: Frame): Ground {
    if (look.style === "smooth") return this.#smooth ??= new SmoothGround(this.#gpu, this.#atlases);
    return this.#voxels ??= this.#makeVoxels();
  }

  /**
   * Chooses the ground for a view. Without a `setting` it makes one, and chooses the ground for that too. Call it during
   * a round of the tileset.
   */
  choose(frame: Frame, view: View, setting?: Setting): Setting {
    const views = [view];
    if (!setting) {
      const extent = surveyExtent(frame);
      const shadows = frame.quality.shadowScale > 0 && frame.sun.y > -0.05 && extent.farthest > 0;
      setting = {
        cascades: shadows && extent.final ? planCascades(frame, extent.nearest, extent.farthest) : undefined,
      };
      views.push(...setting.cascades?.views ?? []);
    }
    this.ground(frame).choose(frame, views);
    return setting;
  }

  /** Submits a view's work, with the passes that follow `color`, and gives `output`. */
  draw(frame: Frame, view: View, setting: Setting, last: Pass[], output: string, samplings: Sampling[]): Resource {
    const ground = this.ground(frame), { cascades } = setting;
    const lighting: Lighting = [cascades !== undefined, false];
    const passes = [
      ...ground.passes(frame, view),
      this.#atmosphere.pass(frame),
      ...cascades ? [this.#shadows.pass(cascades, [ground])] : [],
      lightPass(lighting),
      ...last,
    ];
    const world = this.#world = worldStruct.write(this.#gpu, this.#world, worldValues(frame));
    const begin = (sample: number) => ({ world, camera: this.#cameras.write(view, samplings[sample]) });
    return this.#graph.run({
      passes,
      output,
      width: view.width,
      height: view.height,
      samples: samplings.length,
      begin,
    });
  }
}
