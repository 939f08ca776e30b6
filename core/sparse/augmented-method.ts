import { LONGEST_ROW } from "./graph.ts";
import { entryIndex, patternFromRows } from "./matrix.ts";
import { copier, ProductSums } from "./product-sums.ts";
import type { SaddlePoint } from "./saddle-point.ts";
import { ConstraintWeights } from "./scaling.ts";
import { StaticMethod } from "./static-method.ts";
import { Role, type SparsePattern } from "./types.ts";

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
  const rows: Iterable<number>[] = Array.from({ length: size }, (_, row) =>
    columns.subarray(rowStart[row], rowStart[row + 1]),
  );
  const widened = new Map<number, Set<number>>();
  for (const row of system.multipliers) {
    const joined = freeEntries(system, row).map((k) => columns[k]);
    for (const i of joined) {
      const wide = widened.get(i) ?? new Set(rows[i]);
      for (const j of joined) wide.add(j);
      widened.set(i, (rows[i] = wide));
    }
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
  private readonly widePlaces: Int32Array;
  private readonly weights: ConstraintWeights;
  private readonly widened: Float64Array;
  /** -B W, stored at the entries of G. */
  private readonly weighted: Float64Array;
  private readonly forces: Float64Array;
  private readonly addToForces: ProductSums;
  private readonly copy: (source: Float64Array, target: Float64Array) => void;

  constructor(system: SaddlePoint) {
    const wide = widenPattern(system);
    super(system, wide);
    const { size, rowStart, columns } = system.pattern;
    this.widePlaces = new Int32Array(rowStart[size]);
    for (let row = 0; row < size; row++) {
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) this.widePlaces[k] = entryIndex(wide, row, columns[k]);
    }
    this.couplings = Array.from(system.multipliers, (row) => {
      const entries = freeEntries(system, row);
      const targets = new Int32Array(entries.length ** 2);
      let count = 0;
      for (const i of entries) for (const j of entries) targets[count++] = entryIndex(wide, columns[i], columns[j]);
      return { row, entries, targets };
    });
    this.weights = new ConstraintWeights(system);
    this.widened = system.arena.doubles(wide.columns.length);
    this.weighted = system.arena.doubles(rowStart[size]);
    this.forces = system.arena.doubles(size);
    this.copy = copier(system.arena);
    this.addToForces = this.planForces();
  }

  override solve(rightHandSide: Float64Array, solution: Float64Array): void {
    this.copy(rightHandSide, this.forces);
    this.addToForces.run();
    super.solve(this.forces, solution);
  }

  protected override eliminate(values: Float64Array): void {
    const weights = this.weights.of(values);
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

  private planForces(): ProductSums {
    const { arena, pattern, free, roles, mirror } = this.system;
    const { rowStart, columns } = pattern;
    const capacity = this.couplings.reduce((count, { entries }) => count + 2 * entries.length, 0);
    const sums = new ProductSums(arena, capacity, [this.forces, this.weighted, this.forces]);
    const added = new Set(this.couplings.filter(({ entries }) => entries.length > 0).map(({ row }) => row));
    for (const row of free) {
      for (let k = rowStart[row], count = 0; k < rowStart[row + 1]; k++) {
        if (roles[columns[k]] !== Role.Multiplier || !added.has(columns[k])) continue;
        if (count++ === 0) sums.startSum(row);
        sums.addTerm(mirror[k], columns[k]);
      }
    }
    return sums;
  }

  private augment(values: Float64Array, weights: Float64Array): Float64Array {
    const { widened, weighted, widePlaces } = this;
    const { mirror } = this.system;
    widened.fill(0);
    for (let k = 0; k < widePlaces.length; k++) widened[widePlaces[k]] = values[k];
    for (let c = 0; c < this.couplings.length; c++) {
      const { row, entries, targets } = this.couplings[c];
      let rowSquared = 0;
      let overlap = 0;
      for (let i = 0; i < entries.length; i++) {
        rowSquared += values[entries[i]] ** 2;
        overlap += values[entries[i]] * values[mirror[entries[i]]];
      }
      // The column of B may be the row of G times any factor, also a negative one.
      const weight = overlap === 0 ? 0 : (MARGIN * weights[row] * rowSquared) / overlap;
      for (let i = 0, at = 0; i < entries.length; i++, at += entries.length) {
        const factor = (weighted[entries[i]] = -weight * values[mirror[entries[i]]]);
        for (let j = 0; j < entries.length && factor !== 0; j++)
          widened[targets[at + j]] -= factor * values[entries[j]];
      }
    }
    return widened;
  }
}
