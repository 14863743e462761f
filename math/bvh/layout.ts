// How a tree lies in memory. A box is six floats, min then max; a node is a box and two integers, 32 bytes in all.

/** The 32-bit words in a node. */
export const NODE_WORDS = 8;
/** The word with an inner node's first child (the second follows it) as a word offset, or a leaf's first triangle. */
export const LINK = 6;
/** The word with the axis (0 to 2) along which an inner node's first child is the lower, or minus a leaf's size. */
export const KIND = 7;
/** The words in a triangle: nine coordinates, then its number in the caller's mesh. */
export const TRIANGLE_WORDS = 10;
/** No leaf lies deeper than this, so traversal needs no larger stack. */
export const MAX_DEPTH = 96;

/** Two views of one buffer that holds the nodes, root first, and then the triangles in the order of their leaves. */
export interface FlatTree {
  floats: Float32Array;
  ints: Int32Array;
}

/** Makes the box at `at` empty. */
export function clearBox(boxes: Float32Array, at: number): void {
  boxes[at] = boxes[at + 1] = boxes[at + 2] = Infinity;
  boxes[at + 3] = boxes[at + 4] = boxes[at + 5] = -Infinity;
}

/** Grows the box at `at` to hold the box of `source` at `from`. */
export function growBox(boxes: Float32Array, at: number, source: Float32Array, from: number): void {
  if (source[from] < boxes[at]) boxes[at] = source[from];
  if (source[from + 1] < boxes[at + 1]) boxes[at + 1] = source[from + 1];
  if (source[from + 2] < boxes[at + 2]) boxes[at + 2] = source[from + 2];
  if (source[from + 3] > boxes[at + 3]) boxes[at + 3] = source[from + 3];
  if (source[from + 4] > boxes[at + 4]) boxes[at + 4] = source[from + 4];
  if (source[from + 5] > boxes[at + 5]) boxes[at + 5] = source[from + 5];
}
