import type { StaticFactors } from "./factorisation.ts";
import { entryIndex, patternFromRows } from "./matrix.ts";
import type { SaddlePoint } from "./saddle-point.ts";
import { constraintWeights } from "./scaling.ts";
import { StaticMethod } from "./static-method.ts";
import { Role, type SparsePattern } from "./types.ts";

/** A longer constraint row would fill too much of the matrix, and is not added. */
const LONGEST_ROW = 200;
/** Weights equal to the stiffness would cancel a negative one exactly, as in an upright pendulum. */
const MARGIN = Math.E;

/** A constraint row, its entries in free columns, and where the product of each pair of those is added. */
interface Coupling {
  readonly row: number;
  readonly entries: Int32Array;
  readonly targets: Int32Array;
}

function freeEntries({ pattern, roles }: SaddlePoint, row: number): Int32Array {
  const entries: number[] = [];
  for (let k = pattern.rowStart[row]; k < pattern.rowStart[row + 1]; k++) {
    if (roles[pattern.columns[k]] === Role.Free) entries.push(k);
  }
  return Int32Array.from(entries.length > LONGEST_ROW ? [] : entries);
}

/** The pattern with every pair of unknowns that share a constraint row. */
function widenPattern(system: SaddlePoint): SparsePattern {
  const { size, rowStart, columns } = system.pattern;
  const rows = Array.from({ length: size }, (_, row) => new Set(columns.subarray(rowStart[row], rowStart[row + 1])));
  for (const row of system.multipliers) {
    const joined = freeEntries(system, row).map((k) => columns[k]);
    for (const i of joined) for (const j of joined) rows[i].add(j);
  }
  return patternFromRows(rows);
}

/**
 * Static pivots on [A + B W G, B; G, 0], which has the same solution once B W g is added to the forces
 * (Golub and Greif 2003). Its first block is regular even where only the constraints hold a body.
 */
export class AugmentedMethod extends StaticMethod {
  private readonly couplings: Coupling[];
  /** Where each entry of the matrix lies in the widened one. */
  private readonly places: Int32Array;
  private readonly widened: Float64Array;
  /** B W, stored at the entries of G. */
  private readonly weighted: Float64Array;
  private readonly forces: Float64Array;

  constructor(system: SaddlePoint, createFactors: (pattern: SparsePattern) => StaticFactors) {
    const wide = widenPattern(system);
    super(system, createFactors(wide));
    const { size, rowStart, columns } = system.pattern;
    this.places = new Int32Array(rowStart[size]);
    for (let row = 0; row < size; row++) {
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) this.places[k] = entryIndex(wide, row, columns[k]);
    }
    this.couplings = Array.from(system.multipliers, (row) => {
      const entries = freeEntries(system, row);
      const targets = new Int32Array(entries.length ** 2);
      let count = 0;
      for (const i of entries) for (const j of entries) targets[count++] = entryIndex(wide, columns[i], columns[j]);
      return { row, entries, targets };
    });
    this.widened = system.arena.doubles(wide.columns.length);
    this.weighted = new Float64Array(rowStart[size]);
    this.forces = system.arena.doubles(size);
  }

  override solve(rightHandSide: Float64Array, solution: Float64Array): void {
    const { forces, weighted } = this;
    const { size, columns } = this.system.pattern;
    for (let row = 0; row < size; row++) forces[row] = rightHandSide[row];
    for (const { row, entries } of this.couplings) {
      for (let i = 0; i < entries.length; i++) {
        const k = entries[i];
        if (weighted[k] !== 0) forces[columns[k]] += weighted[k] * rightHandSide[row];
      }
    }
    super.solve(forces, solution);
  }

  protected override eliminate(values: Float64Array): void {
    const weights = constraintWeights(this.system, values);
    super.eliminate(this.augment(values, weights));
    if (this.dependentRows.length === 0) return;
    // A row that is left out must not act through its weight either.
    const without = this.system.ignored.slice();
    for (const row of this.dependentRows) {
      without[row] = 1;
      weights[row] = 0;
    }
    super.eliminate(this.augment(values, weights), without);
  }

  private augment(values: Float64Array, weights: Float64Array): Float64Array {
    const { widened, weighted, places } = this;
    const { mirror } = this.system;
    widened.fill(0);
    for (let k = 0; k < places.length; k++) widened[places[k]] = values[k];
    for (const { row, entries, targets } of this.couplings) {
      let rowSquared = 0;
      let overlap = 0;
      for (let i = 0; i < entries.length; i++) {
        rowSquared += values[entries[i]] ** 2;
        overlap += values[entries[i]] * values[mirror[entries[i]]];
      }
      // The column of B may be the row of G times any factor, also a negative one.
      const weight = overlap === 0 ? 0 : (MARGIN * weights[row] * rowSquared) / overlap;
      for (let i = 0, at = 0; i < entries.length; i++) {
        const factor = (weighted[entries[i]] = weight * values[mirror[entries[i]]]);
        for (let j = 0; j < entries.length; j++) widened[targets[at++]] += factor * values[entries[j]];
      }
    }
    return widened;
  }
}
