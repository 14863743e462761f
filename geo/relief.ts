import type { Square } from "./mercator.ts";
import { HEIGHT_CELLS, type HeightPage, samplePage, windowIn } from "./page.ts";

/** The shape of the ground in a square, as far as choosing its detail needs it. */
export interface Relief {
  readonly low: number;
  readonly high: number;
  /** `errors[n]` is how many metres a grid of `2 ** n` quads a side strays from the page's heights. */
  readonly errors: number[];
}

const lattice = new Float32Array((HEIGHT_CELLS + 1) ** 2);

/** Measures a square on the page that serves it, which may be an ancestor's. */
export function measureRelief(square: Square, page: HeightPage): Relief {
  const [left, top, size] = windowIn(page, square);
  // Four points to a sample catch the shape of an enlarged page.
  const quads = Math.max(4, Math.min(HEIGHT_CELLS, 4 * HEIGHT_CELLS * size)), stride = quads + 1;
  let low = Infinity, high = -Infinity;
  for (let row = 0, at = 0; row <= quads; row++) {
    for (let column = 0; column <= quads; column++) {
      const height = lattice[at++] = samplePage(page.heights, left + size * column / quads, top + size * row / quads);
      if (height < low) low = height;
      if (height > high) high = height;
    }
  }

  // A grid's error is the most that a vertex of the next finer grid strays from the edge that it splits.
  const errors = new Array<number>(Math.log2(HEIGHT_CELLS) + 1).fill(0), finest = Math.log2(quads);
  for (let n = finest - 1; n >= 0; n--) {
    const step = quads >> n, half = step / 2;
    let worst = errors[n + 1];
    for (let row = 0; row < quads; row += step) {
      for (let column = 0; column < quads; column += step) {
        const at = row * stride + column, nw = lattice[at], ne = lattice[at + step], sw = lattice[at + step * stride];
        worst = Math.max(
          worst,
          Math.abs(lattice[at + half] - (nw + ne) / 2),
          Math.abs(lattice[at + half * stride] - (nw + sw) / 2),
          Math.abs(lattice[at + half * stride + half] - (ne + sw) / 2),
        );
      }
    }
    errors[n] = worst;
  }
  for (let n = finest; n < errors.length; n++) errors[n] = errors[n - 1] / 3;
  return { low, high, errors };
}
