import { clearBox, type FlatTree, growBox, KIND, LINK, MAX_DEPTH, NODE_WORDS, TRIANGLE_WORDS } from "./layout.ts";
import { Splitter } from "./split.ts";

const LEAF_SIZE = 4;
/** From here on ranges are halved, which ends any mesh within `MAX_DEPTH`. */
const HALVING_DEPTH = MAX_DEPTH - 32;

type Indices = ArrayLike<number> | null | undefined;

/** Builds the tree top down, then fills in its triangles and boxes bottom up. */
export function buildTree(positions: Float32Array, indices: Indices): FlatTree {
  const count = Math.floor((indices ? indices.length : positions.length / 3) / 3);
  const boxes = new Float32Array(count * 6);
  const order = measureTriangles(positions, indices, boxes);
  const links = subdivide(boxes, order);
  const nodeWords = links.length / 2 * NODE_WORDS;
  const floats = new Float32Array(nodeWords + order.length * TRIANGLE_WORDS);
  const tree = { floats, ints: new Int32Array(floats.buffer) };
  writeTriangles(tree, nodeWords, order, positions, indices);
  writeNodes(tree, links, order, boxes);
  return tree;
}

/** Fills `boxes`, and lists the offsets of those that belong to finite triangles. */
function measureTriangles(positions: Float32Array, indices: Indices, boxes: Float32Array): Int32Array {
  const order = new Int32Array(boxes.length / 6);
  let kept = 0;
  for (let i = 0; i < order.length; i++) {
    const a = vertexOffset(indices, i * 3), b = vertexOffset(indices, i * 3 + 1), c = vertexOffset(indices, i * 3 + 2);
    if (!(Math.min(a, b, c) >= 0 && Math.max(a, b, c) + 2 < positions.length)) {
      throw new RangeError(`Triangle ${i} uses vertices ${a / 3}, ${b / 3}, ${c / 3} of only ${positions.length / 3}`);
    }
    let sum = 0;
    for (let axis = 0; axis < 3; axis++) {
      const p = positions[a + axis], q = positions[b + axis], r = positions[c + axis];
      const low = p < q ? p : q, high = p < q ? q : p;
      boxes[i * 6 + axis] = r < low ? r : low;
      boxes[i * 6 + axis + 3] = r > high ? r : high;
      sum += p + q + r;
    }
    if (Number.isFinite(sum)) order[kept++] = i * 6;
  }
  return order.subarray(0, kept);
}

function vertexOffset(indices: Indices, corner: number): number {
  return (indices ? indices[corner] : corner) * 3;
}

/** Returns two integers a node, children after their parents: (first child, axis), or (first triangle, -count). */
function subdivide(boxes: Float32Array, order: Int32Array): Int32Array {
  if (order.length === 0) return order;
  const splitter = new Splitter(boxes, order);
  const links = new Int32Array(order.length * 4);
  let nodeCount = 1;
  const divide = (node: number, start: number, end: number, depth: number): void => {
    if (end - start <= LEAF_SIZE) {
      links[node * 2] = start;
      links[node * 2 + 1] = start - end;
      return;
    }
    const middle = depth < HALVING_DEPTH ? splitter.split(start, end) : (start + end) >>> 1;
    const child = nodeCount;
    nodeCount += 2;
    links[node * 2] = child;
    links[node * 2 + 1] = splitter.axis;
    divide(child, start, middle, depth + 1);
    divide(child + 1, middle, end, depth + 1);
  };
  divide(0, 0, order.length, 0);
  return links.subarray(0, nodeCount * 2);
}

function writeTriangles(
  tree: FlatTree,
  at: number,
  order: Int32Array,
  positions: Float32Array,
  indices: Indices,
): void {
  const { floats, ints } = tree;
  for (let i = 0; i < order.length; i++) {
    const triangle = order[i] / 6 | 0;
    for (let corner = 0; corner < 3; corner++) {
      const from = vertexOffset(indices, triangle * 3 + corner);
      floats[at++] = positions[from];
      floats[at++] = positions[from + 1];
      floats[at++] = positions[from + 2];
    }
    ints[at++] = triangle;
  }
}

function writeNodes({ floats, ints }: FlatTree, links: Int32Array, order: Int32Array, boxes: Float32Array): void {
  const nodeCount = links.length >> 1;
  for (let node = nodeCount - 1; node >= 0; node--) {
    const at = node * NODE_WORDS, link = links[node * 2], kind = links[node * 2 + 1];
    ints[at + KIND] = kind;
    clearBox(floats, at);
    if (kind < 0) {
      ints[at + LINK] = nodeCount * NODE_WORDS + link * TRIANGLE_WORDS;
      for (let i = link; i < link - kind; i++) growBox(floats, at, boxes, order[i]);
    } else {
      ints[at + LINK] = link * NODE_WORDS;
      growBox(floats, at, floats, link * NODE_WORDS);
      growBox(floats, at, floats, (link + 1) * NODE_WORDS);
    }
  }
}
