import { entryIndex } from "../sparse/matrix.ts";
import { patternOf } from "../system/pattern.ts";
import type { System } from "../system/system.ts";
import type { EigenContext } from "./types.ts";

export interface Entry {
  readonly row: number;
  readonly column: number;
  readonly value: number;
}

export interface Widened {
  readonly context: EigenContext;
  /** A matrix of the system plus some of the entries, in the wider pattern. */
  readonly widen: (matrix: Float64Array, more: readonly Entry[]) => Float64Array;
}

/** The setting of an eigenproblem whose matrices have entries that the system's pattern lacks. */
export function widened(system: System, entries: readonly Entry[]): Widened {
  const { arena, assembler, constraints, services } = system;
  const { size, rowStart, columns } = assembler.pattern;
  const rows = new Int32Array(columns.length);
  for (let row = 0; row < size; row++) rows.fill(row, rowStart[row], rowStart[row + 1]);
  const pattern = patternOf(size, [
    { rows, columns: Int32Array.from(columns) },
    { rows: Int32Array.from(entries, ({ row }) => row), columns: Int32Array.from(entries, ({ column }) => column) },
  ]);
  const solver = services.linearSolver(arena, pattern, constraints.roles);
  solver.ignored.set(constraints.solver.ignored);
  return {
    context: { arena, pattern, roles: constraints.roles, solver },
    widen(matrix, more): Float64Array {
      const wide = new Float64Array(pattern.columns.length);
      matrix.forEach((value, k) => (wide[entryIndex(pattern, rows[k], columns[k])] = value));
      for (const { row, column, value } of more) wide[entryIndex(pattern, row, column)] += value;
      return wide;
    },
  };
}
