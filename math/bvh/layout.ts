// How a tree lies in memory, in 32-bit words.
//
// A box is six floats, min then max. A node is a box and two integers, 32 bytes in all. A leaf links to a block with
// its vertex count, its triangles, and then x, y and z of each vertex. Triangles in a leaf share their vertices, which
// halves both the memory that a ray reads and the arithmetic that it does there.

/** The words in a node. */
export const NODE_WORDS = 8;
/** The word with the offset of an inner node's first child (the second follows it), or of a leaf's block. */
export const LINK = 6;
/** The word with the axis (0 to 2) along which an inner node's first child is the lower, or minus a leaf's size. */
export const KIND = 7;
/** The words in a triangle: each corner's offset among the leaf's vertices, a byte each; then the caller's number. */
export const TRIANGLE_WORDS = 2;
/** The most triangles in a leaf. Testing a few more of them is cheaper than a mispredicted branch at another node. */
export const LEAF_SIZE = 16;
/** No leaf lies deeper than this, so traversal needs no larger stack. */
export const MAX_DEPTH = 96;

/** Two views of one buffer that holds the nodes and blocks, root first. */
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
