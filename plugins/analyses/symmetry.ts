import { entryIndex, Role, type System } from "../../core/index.ts";

/** Whether a matrix of the system is symmetric among the free coordinates, but for round-off. */
export function isSymmetric({ assembler, constraints: { roles } }: System, matrix: Float64Array): boolean {
  const { pattern } = assembler;
  const { rowStart, columns, size } = pattern;
  const largest = new Float64Array(size).map((_, i) => Math.abs(matrix[assembler.diagonal[i]]));
  for (let i = 0; i < size; i++) {
    for (let k = rowStart[i]; roles[i] === Role.Free && columns[k] < i; k++) {
      const j = columns[k];
      const allowed = 1e-9 * Math.max(Math.sqrt(largest[i] * largest[j]), Math.abs(matrix[k]));
      if (roles[j] === Role.Free && Math.abs(matrix[k] - matrix[entryIndex(pattern, j, i)]) > allowed) return false;
    }
  }
  return true;
}
