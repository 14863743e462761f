import type { Pixels } from "../io/pixels.ts";

/** Shows a picture on a canvas of its size that takes copies. The picture's bytes may be reordered. */
export function present(device: GPUDevice, context: GPUCanvasContext, { width, height, pixels }: Pixels): void {
  const texture = context.getCurrentTexture();
  for (let at = 0; texture.format === "bgra8unorm" && at < pixels.length; at += 4) {
    const red = pixels[at];
    pixels[at] = pixels[at + 2];
    pixels[at + 2] = red;
  }
  device.queue.writeTexture({ texture }, pixels as Uint8Array<ArrayBuffer>, { bytesPerRow: 4 * width }, [
    width,
    height,
  ]);
}
