import { coefficients, entryIndex, Role, type System } from "../../core/index.ts";

/** The unknowns of a steady state that are speeds, and the conditions that tie those speeds together. */
export interface Spins {
  readonly coordinates: readonly number[];
  readonly rows: readonly number[];
}

export const NO_SPINS: Spins = { coordinates: [], rows: [] };

/** The angles on which no force depends, and that joints tie to nothing but others like them: rolls, and their gears. */
export function findSpins(system: System): Spins {
  const { roles, rows } = system.constraints;
  const matrix = system.tangent(coefficients(1, 0, 0));
  const { pattern } = system.assembler;
  const neighbours = (i: number): number[] => [
    ...pattern.columns.subarray(pattern.rowStart[i], pattern.rowStart[i + 1]),
  ];
  const feelsNothing = (i: number): boolean =>
    neighbours(i).every((row) => roles[row] !== Role.Free || matrix[entryIndex(pattern, row, i)] === 0);
  const spins = new Set(
    system.nodes.filter(({ kind, index }) => kind === "angle" && feelsNothing(index)).map(({ index }) => index),
  );
  const tiedBy = (row: number): number[] => neighbours(row).filter((i) => i !== row);
  for (let size = Infinity; spins.size < size;) {
    size = spins.size;
    for (const row of rows) if (!tiedBy(row).every((i) => spins.has(i))) for (const i of tiedBy(row)) spins.delete(i);
  }
  return { coordinates: [...spins], rows: [...rows].filter((row) => tiedBy(row).some((i) => spins.has(i))) };
}
