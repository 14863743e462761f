import { decodeImage } from "../../../../io/image.ts";
import { imageHeader } from "../../../../io/image_header.ts";
import { InputError } from "../../../../io/input_error.ts";
import type { Bands } from "./block.ts";

/** The values of a PNG, JPEG or WebP picture, with all 16 bits where it has them. */
export async function pictureValues(bytes: Uint8Array): Promise<Bands> {
  if (imageHeader(bytes)?.depth !== 16) return { values: (await decodeImage(bytes)).pixels, count: 4, alpha: 3 };
  const { decode } = await import("fast-png");
  try {
    const { data, channels, transparency } = decode(bytes, { checkCrc: true });
    const mask = channels === 1 && transparency && Uint8Array.from(data, (value) => +(value !== transparency[0]));
    return { values: data, count: channels, alpha: channels % 2 ? undefined : channels - 1, mask: mask || undefined };
  } catch {
    throw new InputError("a damaged or cut-off PNG picture");
  }
}
