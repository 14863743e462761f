import { type FlatTree, LEAF_SIZE, MAX_DEPTH } from "./layout.ts";
import { type Indices, packTree, vertexAt } from "./pack.ts";
import { Splitter } from "./split.ts";

/** From here on ranges are halved, which ends any mesh within `MAX_DEPTH`. */
const HALVING_DEPTH = MAX_DEPTH - 32;

/** Boxes the triangles, divides them top down, and packs the result. */
export function buildTree(positions: Float32Array, indices: Indices): FlatTree {
  const count = Math.floor((indices ? indices.length : positions.length / 3) / 3);
  const workspace = new ArrayBuffer(count * 7 * 4);
  const boxes = new Float32Array(workspace, 0, count * 6), spill = new Int32Array(workspace, boxes.byteLength);
  const order = measureTriangles(positions, indices, boxes);
  const links = subdivide(new Splitter(boxes, order, spill), order.length);
  for (let i = 0; i < order.length; i++) order[i] /= 6;
  return packTree({ positions, indices, order, links }, workspace);
}

/** Fills `boxes`, and lists the offsets of those that belong to finite triangles. */
function measureTriangles(positions: Float32Array, indices: Indices, boxes: Float32Array): Int32Array {
  const order = new Int32Array(boxes.length / 6), vertexCount = positions.length / 3 | 0;
  let kept = 0;
  for (let i = 0; i < order.length; i++) {
    const a = vertexAt(indices, i * 3), b = vertexAt(indices, i * 3 + 1), c = vertexAt(indices, i * 3 + 2);
    if (!(Math.min(a, b, c) >= 0 && Math.max(a, b, c) < vertexCount)) {
      throw new RangeError(`Triangle ${i} uses the vertices ${a}, ${b} and ${c}, but there are only ${vertexCount}`);
    }
    let sum = 0;
    for (let axis = 0; axis < 3; axis++) {
      const p = positions[a * 3 + axis], q = positions[b * 3 + axis], r = positions[c * 3 + axis];
      const low = p < q ? p : q, high = p < q ? q : p;
      boxes[i * 6 + axis] = r < low ? r : low;
      boxes[i * 6 + axis + 3] = r > high ? r : high;
      sum += p + q + r;
    }
    if (Number.isFinite(sum)) order[kept++] = i * 6;
  }
  return order.subarray(0, kept);
}

/** Returns the links of an `Outline`. */
function subdivide(splitter: Splitter, triangleCount: number): Int32Array {
  const links = new Int32Array(triangleCount * 4);
  const pending = triangleCount > 0 ? [0, 0, triangleCount, 0] : [];
  let nodeCount = pending.length / 4;
  while (pending.length > 0) {
    const depth = pending.pop()!, end = pending.pop()!, start = pending.pop()!, node = pending.pop()!;
    if (end - start <= LEAF_SIZE) {
      links[node * 2] = start;
      links[node * 2 + 1] = start - end;
      continue;
    }
    const middle = depth < HALVING_DEPTH ? splitter.split(start, end) : (start + end) >> 1;
    links[node * 2] = nodeCount;
    links[node * 2 + 1] = splitter.axis;
    pending.push(nodeCount + 1, middle, end, depth + 1, nodeCount, start, middle, depth + 1);
    nodeCount += 2;
  }
  return links.subarray(0, nodeCount * 2);
}
