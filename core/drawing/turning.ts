/** Turns the vector at `from` back, into `to`. `turn` is a rotation matrix, row by row. */
export function turnBack(turn: Float64Array, source: Float64Array, from: number, into: Float64Array, to: number): void {
  for (let i = 0; i < 3; i++) {
    into[to + i] = turn[i] * source[from] + turn[3 + i] * source[from + 1] + turn[6 + i] * source[from + 2];
  }
}

/** The row and column of each component of a symmetric tensor, and the component at each of its nine places. */
const ROWS = [0, 1, 2, 0, 1, 0];
const COLUMNS = [0, 1, 2, 1, 2, 2];
const COMPONENTS = [0, 3, 5, 3, 1, 4, 5, 4, 2];

/** Component `k` of a number, vector or tensor that starts at `from`, once it has been turned. */
export function turned(turn: Float64Array, values: Float64Array, from: number, size: number, k: number): number {
  if (size === 1) return values[from];
  let sum = 0;
  for (let a = 0; a < 3; a++) {
    if (size === 3) sum += turn[3 * k + a] * values[from + a];
    else {
      for (let b = 0; b < 3; b++) {
        sum += turn[3 * ROWS[k] + a] * turn[3 * COLUMNS[k] + b] * values[from + COMPONENTS[3 * a + b]];
      }
    }
  }
  return sum;
}
