import type { LoadingOptions } from "../geo/sources/options.ts";
import type { Pixels } from "../io/pixels.ts";
import { ShotSession } from "./shot/session.ts";
import { parseShot, type Shot } from "./shot/schema.ts";

/** How {@linkcode renderShot} goes about its work. None of it changes the picture. */
export interface RenderShotOptions extends LoadingOptions {
  /** The device to draw with. Default: one that is opened for this call. */
  device?: GPUDevice;
}

/**
 * Renders a shot, once all its terrain has loaded. The same shot gives the same bytes on the same driver.
 *
 * @throws {InputError} if the shot or one of its sources cannot be used.
 *
 * @example
 * ```ts
 * import { renderShot } from "@kaibab/engine";
 *
 * const { width, height, pixels } = await renderShot({ world: { seed: 7 }, output: { size: [320, 180] } });
 * ```
 */
export async function renderShot(shot: Shot = {}, options: RenderShotOptions = {}): Promise<Pixels> {
  using session = await ShotSession.open(parseShot(shot), options);
  return await session.picture();
}
