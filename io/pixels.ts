/** A picture in memory. */
export interface Pixels {
  /** Pixels in a row. */
  width: number;
  /** Number of rows. */
  height: number;
  /** sRGB red, green, blue and alpha bytes, top row first, without padding. */
  pixels: Uint8Array;
}
