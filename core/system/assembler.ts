import type { KernelKind } from "../kernel/compiler.ts";
import { entryIndex } from "../sparse/matrix.ts";
import type { SparsePattern } from "../sparse/types.ts";
import type { Arena } from "../wasm/arena.ts";
import type { Batch } from "./batch.ts";
import type { Phase } from "./blueprint.ts";
import { type EntryList, patternOf, positionsOf } from "./pattern.ts";

const CONDITION_KERNELS: readonly KernelKind[] = ["positions", "velocities", "accelerations"];

interface Sparsity {
  readonly pattern: SparsePattern;
  readonly matrix: Float64Array;
  readonly diagonal: Int32Array;
}

/**
 * What the tangent is made of: K times the first, C times the second and M times the third. The rows and columns of
 * the constraints are not scaled, but a row of speeds gains its derivative by the positions times the fourth.
 */
export type Coefficients = Float64Array;

export const coefficients = (stiffness: number, damping: number, mass: number, drift = 0): Coefficients =>
  Float64Array.of(stiffness, damping, mass, drift);

function entriesOf(batch: Batch): EntryList {
  const { entryCount } = batch.kernels.plan;
  const terms = batch.plan.items.length;
  const [rows, columns] = [new Int32Array(terms * entryCount), new Int32Array(terms * entryCount)];
  for (let term = 0; term < terms; term++) {
    batch.listEntries(term, rows.subarray(term * entryCount), columns.subarray(term * entryCount));
  }
  return { rows, columns };
}

/** Sums the terms that act into the vectors and the matrix of the system. Vectors must lie in the arena. */
export class Assembler {
  /** @internal */
  readonly batches: readonly Batch[];
  /** @internal */
  active: readonly Batch[] = [];
  private readonly arena: Arena;
  private readonly size: number;
  private knownSparsity: Sparsity | undefined;

  /** @internal */
  constructor(batches: readonly Batch[], arena: Arena, size: number) {
    this.batches = batches;
    this.arena = arena;
    this.size = size;
  }

  get pattern(): SparsePattern {
    return this.sparsity.pattern;
  }

  /** The values of the last tangent. */
  get matrix(): Float64Array {
    return this.sparsity.matrix;
  }

  /** The position of each diagonal entry in `matrix`. */
  get diagonal(): Int32Array {
    return this.sparsity.diagonal;
  }

  /** @internal */
  activate(acts: (phase: Phase) => boolean): void {
    this.active = this.batches.filter((batch) => acts(batch.plan.phase));
  }

  /** Inertia plus resistance minus load for each coordinate, and for each multiplier its condition. */
  residual(into: Float64Array): void {
    const { active } = this;
    into.fill(0);
    for (let b = 0; b < active.length; b++) active[b].addVector("residual", into);
  }

  /** In the rows of the multipliers, the conditions at position (0), velocity (1) or acceleration (2) level. */
  conditions(level: number, into: Float64Array): void {
    const { active } = this;
    into.fill(0);
    for (let b = 0; b < active.length; b++)
      if (active[b].hasConditions) active[b].addVector(CONDITION_KERNELS[level], into);
  }

  tangent(weights: Coefficients): Float64Array {
    const { matrix } = this.sparsity;
    const { active } = this;
    matrix.fill(0);
    for (let b = 0; b < active.length; b++) if (active[b].kernels.plan.entryCount > 0) active[b].addTangent(weights);
    return matrix;
  }

  commit(): void {
    for (let b = 0; b < this.active.length; b++) this.active[b].commit();
  }

  private get sparsity(): Sparsity {
    return (this.knownSparsity ??= this.findSparsity());
  }

  private findSparsity(): Sparsity {
    const batches = this.batches.filter((batch) => batch.kernels.plan.entryCount > 0);
    const lists = batches.map(entriesOf);
    const pattern = patternOf(this.size, lists);
    const matrix = this.arena.doubles(pattern.columns.length);
    batches.forEach((batch, b) => batch.connect(matrix, positionsOf(pattern, lists[b])));
    return { pattern, matrix, diagonal: new Int32Array(this.size).map((_, i) => entryIndex(pattern, i, i)) };
  }
}
