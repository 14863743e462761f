// How a tree lies in memory, in 32-bit words: first the nodes, root first, and then the leaves.
//
// A node has up to four children and is 64 bytes long. It lays a grid of cubic cells over them, and holds each child's
// box as a centre and a half size in whole cells, rounded outward, a byte each (after Ylitie, Karras and Laine 2017).
// Waiting for memory is most of what a ray costs in a large mesh, and nodes this small mostly stay in the cache.
//
// A leaf is a word with its triangle count in the low byte and its number of coordinates above that; its triangles; and
// x, y and z of each vertex. Triangles in a leaf share their vertices, which halves both the memory that a ray reads
// and the arithmetic that it does there.

/** The most children of a node. */
export const WIDTH = 4;
/** The words in a node. The first three are floats: the middle of its grid. */
export const NODE_WORDS = 16;
/** The float that turns lengths into cells. */
export const SCALE = 3;
/** Three words, for x, y and z, with a byte for each child: the centre of its box, plus `CENTER_BIAS`. */
export const CENTERS = 4;
/** The byte of a centre in the middle of the grid. */
export const CENTER_BIAS = 128;
/** Three more words of that kind: half the size of its box. */
export const HALVES = 7;
/** A word for each child: the offset of a node, minus the offset of a leaf, or 0 for no child. */
export const LINKS = 10;
/** Two words with a byte for each octant of directions: the four slots, two bits each, the farthest lowest. */
export const ORDERS = 14;
/** No box reaches more cells than this from the middle of its grid. */
export const GRID_RADIUS = 127;

/** The words in a triangle: each corner's offset among the leaf's vertices, a byte each; then the caller's number. */
export const TRIANGLE_WORDS = 2;
/** The most triangles in a leaf. Testing a few more of them is cheaper than a mispredicted branch at another node. */
export const LEAF_SIZE = 16;
/** No leaf lies below more splits than this. A node holds two levels of them. */
export const MAX_DEPTH = 96;

/** Two views of the one buffer that holds a tree. */
export interface FlatTree {
  floats: Float32Array;
  ints: Int32Array;
}

/** Makes the box at `at` empty. While a tree is built, a box is six floats, min then max. */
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
