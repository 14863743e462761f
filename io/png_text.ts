import { concatBytes, crc32, viewOf } from "./bytes.ts";

/** The signature and the header chunk, which must come first. */
const HEADER_END = 33;

/** A PNG with an `iTXt` chunk, in UTF-8, for each keyword whose text is not empty. */
export function withPngText(png: Uint8Array, text: Record<string, string>): Uint8Array {
  const chunks = Object.entries(text).filter(([, value]) => value).map(([keyword, value]) => {
    // The zeros end the keyword, and say: not compressed, no language, no translated keyword.
    const body = new TextEncoder().encode(`iTXt${keyword}\0\0\0\0\0${value.replaceAll("\0", "")}`);
    const chunk = concatBytes([new Uint8Array(4), body, new Uint8Array(4)]);
    viewOf(chunk).setUint32(0, body.length - 4);
    viewOf(chunk).setUint32(4 + body.length, crc32(body));
    return chunk;
  });
  return concatBytes([png.subarray(0, HEADER_END), ...chunks, png.subarray(HEADER_END)]);
}
