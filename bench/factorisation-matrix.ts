import { seededNoise } from "../core/sparse/matrix.ts";
import type { SparsePattern } from "../core/sparse/types.ts";
import type { Arena } from "../core/wasm/arena.ts";

/** The nodes that share an element with a node, in order, on a grid with these counts of elements. */
function neighboursOf(node: number, elements: readonly number[]): number[] {
  let found = [node];
  let stride = 1;
  for (const count of elements) {
    const at = Math.floor(node / stride) % (count + 1);
    const steps = [-1, 0, 1].filter((step) => at + step >= 0 && at + step <= count).map((step) => step * stride);
    const known = found;
    found = steps.flatMap((step) => known.map((other) => other + step));
    stride *= count + 1;
  }
  return found;
}

/** The pattern of a mesh of quadrilaterals or bricks. */
export function meshPattern(elements: readonly number[], unknowns: number): SparsePattern {
  const nodeCount = elements.reduce((product, count) => product * (count + 1), 1);
  const neighbours = Array.from({ length: nodeCount }, (_, node) => neighboursOf(node, elements));
  const size = nodeCount * unknowns;
  const rowStart = new Int32Array(size + 1);
  const columns = new Int32Array(neighbours.flat().length * unknowns ** 2);
  for (let row = 0, k = 0; row < size; rowStart[++row] = k) {
    for (const node of neighbours[Math.floor(row / unknowns)]) {
      for (let i = 0; i < unknowns; i++) columns[k++] = node * unknowns + i;
    }
  }
  return { size, rowStart, columns };
}

/** Random values with a dominant diagonal. `skew` is the size of the part that is not symmetric. */
export function meshValues(arena: Arena, { size, rowStart, columns }: SparsePattern, skew: number): Float64Array {
  const values = arena.doubles(columns.length);
  const noise = seededNoise();
  const next = rowStart.slice();
  for (let row = 0; row < size; row++) {
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      const mirror = next[columns[k]]++;
      if (columns[k] === row) values[k] = rowStart[row + 1] - rowStart[row];
      else if (columns[k] > row) values[mirror] = (values[k] = noise()) + skew * noise();
    }
  }
  return values;
}
