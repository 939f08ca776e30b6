import { entryIndex, Role, type System } from "../../core/index.ts";

/** Round-off, as a share of the largest entries in the two rows and, for rows that hold nothing else, of all. */
const OF_ROWS = 1e-9;
const OF_ALL = 1e-13;

/** Whether a matrix of the system is symmetric among the free coordinates, but for round-off and `slack`, in J. */
export function isSymmetric(system: System, matrix: Float64Array, slack = 0): boolean {
  const { assembler, scales } = system;
  const { roles } = system.constraints;
  const { pattern } = assembler;
  const { rowStart, columns, size } = pattern;
  const { weights } = scales;
  // The diagonal is no measure of a row: in a stiffness from bending moments alone it is zero.
  const largest = new Float64Array(size);
  let overall = 0;
  for (let i = 0; i < size; i++) {
    for (let k = rowStart[i]; roles[i] === Role.Free && k < rowStart[i + 1]; k++) {
      const j = columns[k];
      if (roles[j] === Role.Free) largest[i] = Math.max(largest[i], Math.abs(matrix[k]) / (weights[i] * weights[j]));
    }
    overall = Math.max(overall, largest[i]);
  }
  for (let i = 0; i < size; i++) {
    for (let k = rowStart[i]; roles[i] === Role.Free && columns[k] < i; k++) {
      const j = columns[k];
      const allowed =
        weights[i] * weights[j] * Math.max(OF_ROWS * Math.sqrt(largest[i] * largest[j]), OF_ALL * overall, slack);
      if (roles[j] === Role.Free && Math.abs(matrix[k] - matrix[entryIndex(pattern, j, i)]) > allowed) return false;
    }
  }
  return true;
}
