import { clearBox, type FlatTree, growBox, KIND, LINK, NODE_WORDS, TRIANGLE_WORDS } from "./layout.ts";

/** Three vertices a triangle, or nothing if each three vertices in turn are one. */
export type Indices = ArrayLike<number> | null | undefined;

/** A tree whose shape is settled. */
export interface Outline {
  positions: Float32Array;
  indices: Indices;
  /** The triangles, leaf by leaf. */
  order: Int32Array;
  /** Two integers a node: (first child, axis) or (start in `order`, -count). Sibling pairs follow their parent. */
  links: Int32Array;
}

/** The vertex at a corner; triangle t has the corners 3t to 3t + 2. */
export function vertexAt(indices: Indices, corner: number): number {
  return indices ? indices[corner] : corner;
}

/**
 * Lays a tree out in memory, with each leaf's block close after its node. It takes over `spare` if that is large
 * enough, as it mostly is: touching fresh memory can cost as much as the whole build.
 */
export function packTree(outline: Outline, spare: ArrayBuffer): FlatTree {
  const marks = new Int32Array(outline.positions.length / 3 | 0);
  const words = countWords(outline, marks);
  const buffer = words * 4 <= spare.byteLength ? spare : new ArrayBuffer(words * 4);
  const tree = { floats: new Float32Array(buffer, 0, words), ints: new Int32Array(buffer, 0, words) };
  const { links } = outline, places = new Int32Array(links.length / 2);
  marks.fill(0);
  for (let node = 0, end = NODE_WORDS; node < places.length; node++) {
    if (node & 1) {
      places[node] = end;
      places[node + 1] = end + NODE_WORDS;
      end += 2 * NODE_WORDS;
    }
    if (links[node * 2 + 1] < 0) end = writeLeaf(tree, outline, node, places[node], end, marks);
  }
  writeInnerNodes(tree, links, places);
  return tree;
}

/** `marks` notes the last leaf in which each vertex was counted. */
function countWords({ links, order, indices }: Outline, marks: Int32Array): number {
  let words = links.length / 2 * NODE_WORDS + order.length * TRIANGLE_WORDS;
  for (let link = 1; link < links.length; link += 2) {
    if (links[link] >= 0) continue;
    words++;
    for (let i = links[link - 1], end = i - links[link]; i < end; i++) {
      for (let corner = 0; corner < 3; corner++) {
        const vertex = vertexAt(indices, order[i] * 3 + corner);
        words += 3 * +(marks[vertex] !== link);
        marks[vertex] = link;
      }
    }
  }
  return words;
}

/** Writes a node and its block, and returns the block's end. `marks` notes where each vertex last went. */
function writeLeaf(
  tree: FlatTree,
  outline: Outline,
  node: number,
  at: number,
  block: number,
  marks: Int32Array,
): number {
  const { floats, ints } = tree, { positions, indices, order, links } = outline;
  const first = links[node * 2], count = -links[node * 2 + 1], vertices = block + 1 + count * TRIANGLE_WORDS;
  let end = vertices;
  for (let i = 0; i < count; i++) {
    const triangle = order[first + i];
    let corners = 0;
    for (let corner = 0; corner < 3; corner++) {
      const vertex = vertexAt(indices, triangle * 3 + corner);
      if (marks[vertex] < vertices) {
        marks[vertex] = end;
        floats[end++] = positions[vertex * 3];
        floats[end++] = positions[vertex * 3 + 1];
        floats[end++] = positions[vertex * 3 + 2];
      }
      corners |= (marks[vertex] - vertices) << (8 * corner);
    }
    ints[block + 1 + i * TRIANGLE_WORDS] = corners;
    ints[block + 2 + i * TRIANGLE_WORDS] = triangle;
  }
  ints[block] = (end - vertices) / 3;
  ints[at + LINK] = block;
  ints[at + KIND] = -count;
  fitBox(floats, at, vertices, end);
  return end;
}

/** Sets the box at `at` around the vertices from `start` to `end`. */
function fitBox(floats: Float32Array, at: number, start: number, end: number): void {
  for (let axis = 0; axis < 3; axis++) {
    let low = floats[start + axis], high = low;
    for (let i = start + axis + 3; i < end; i += 3) {
      if (floats[i] < low) low = floats[i];
      if (floats[i] > high) high = floats[i];
    }
    floats[at + axis] = low;
    floats[at + axis + 3] = high;
  }
}

function writeInnerNodes({ floats, ints }: FlatTree, links: Int32Array, places: Int32Array): void {
  for (let node = places.length - 1; node >= 0; node--) {
    const at = places[node], axis = links[node * 2 + 1];
    if (axis < 0) continue;
    const child = places[links[node * 2]];
    ints[at + LINK] = child;
    ints[at + KIND] = axis;
    clearBox(floats, at);
    growBox(floats, at, floats, child);
    growBox(floats, at, floats, child + NODE_WORDS);
  }
}
