import { type AnalysisContext, Role, type System } from "../../../core/index.ts";
import { DependentBlock } from "./dependent-block.ts";
import { Pivoting, type SparseRow } from "./pivoting.ts";

/** The coordinates are chosen anew once a pivot has changed by this factor. A tenfold fall costs accuracy. */
const PIVOT_DRIFT = 3;

const Slot = { PositionRows: 0, Rows: 1, Changes: 2, HasChosen: 3 } as const;

/**
 * The choice of a dependent coordinate for each condition that is not redundant. Conditions on positions come first.
 * A condition on speeds makes only the velocity of its coordinate dependent, and the position is still integrated.
 */
export class Partition {
  private readonly system: System;
  private readonly counts: Float64Array;
  /** By step of the elimination: its row, its column, and its pivot when it was chosen. */
  private readonly rows: Float64Array;
  private readonly columns: Float64Array;
  private readonly pivots: Float64Array;
  private knownBlock: DependentBlock | undefined;
  private readonly chosen: Uint8Array;

  constructor(context: AnalysisContext) {
    const { constraints, state } = (this.system = context.system);
    this.counts = context.memory(Object.keys(Slot).length);
    [this.rows, this.columns, this.pivots] = [0, 1, 2].map(() => context.memory(constraints.rows.length));
    this.chosen = new Uint8Array(state.size);
  }

  /** How often the dependent coordinates have changed. */
  get changes(): number {
    return this.counts[Slot.Changes] | 0;
  }

  get block(): DependentBlock {
    return (this.knownBlock ??= this.buildBlock());
  }

  /** 1 for each dependent coordinate, and for each row that has one. */
  get members(): Uint8Array {
    this.knownBlock ??= this.buildBlock();
    return this.chosen;
  }

  /** Whether its rows are those that the system keeps. They change with the choice of redundant ones. */
  get hasRightRows(): boolean {
    const { rows, solver } = this.system.constraints;
    const { members } = this;
    for (let k = 0; k < rows.length; k++) if (members[rows[k]] === solver.ignored[rows[k]]) return false;
    return true;
  }

  /** Whether the pivots of the block's last factors are far from those that they were chosen for. */
  get hasDrifted(): boolean {
    const { pivots } = this.block;
    for (let step = 0; step < pivots.length; step++) {
      const ratio = pivots[step] / this.pivots[step];
      if (!(ratio > 1 / PIVOT_DRIFT && ratio < PIVOT_DRIFT)) return true;
    }
    return false;
  }

  /** Of the block's last factors, in the model's scales; 1 at most. */
  get smallestPivot(): number {
    const { pivots, rows, columns } = this.block;
    const { weights } = this.system.scales;
    let smallest = 1;
    for (let k = 0; k < pivots.length; k++) {
      smallest = Math.min(smallest, (Math.abs(pivots[k]) * weights[rows[k]]) / weights[columns[k]]);
    }
    return smallest;
  }

  /** The number of rows that take part at position level (0), or at a higher one. */
  rowsAt(level: number): number {
    return this.counts[level === 0 ? Slot.PositionRows : Slot.Rows] | 0;
  }

  /** Chooses for the Jacobian in `matrix`, and factorises it. */
  choose(matrix: Float64Array): boolean {
    const { counts } = this;
    const { rows, speedRows, solver } = this.system.constraints;
    const before = this.block.columns;
    const onSpeeds = new Set(speedRows);
    const kept = [...rows].filter((row) => !solver.ignored[row]);
    const pivoting = new Pivoting(new Map(kept.map((row) => [row, this.scaledRow(matrix, row)])));
    pivoting.eliminate(kept.filter((row) => !onSpeeds.has(row)));
    counts[Slot.PositionRows] = pivoting.pivots.length;
    pivoting.eliminate(kept.filter((row) => onSpeeds.has(row)));
    counts[Slot.Rows] = pivoting.pivots.length;
    pivoting.pivots.forEach(([row, column], step) => ([this.rows[step], this.columns[step]] = [row, column]));
    this.knownBlock = undefined;
    const { block, members } = this;
    const isSame = before.length === block.columns.length && before.every((column) => members[column] === 1);
    if (!isSame) counts[Slot.Changes] += counts[Slot.HasChosen];
    counts[Slot.HasChosen] = 1;
    const isRegular = block.factor(matrix);
    this.pivots.set(block.pivots);
    return isRegular;
  }

  private buildBlock(): DependentBlock {
    const [rows, columns] = [this.rows, this.columns].map((list) => Int32Array.from(list.subarray(0, this.rowsAt(1))));
    this.chosen.fill(0);
    rows.forEach((row, step) => (this.chosen[row] = this.chosen[columns[step]] = 1));
    return new DependentBlock(this.system.assembler.pattern, rows, columns);
  }

  private scaledRow(matrix: Float64Array, row: number): SparseRow {
    const { assembler, constraints, scales } = this.system;
    const { rowStart, columns } = assembler.pattern;
    const entries: SparseRow = new Map();
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      if (constraints.roles[columns[k]] !== Role.Free) continue;
      entries.set(columns[k], (matrix[k] * scales.weights[row]) / scales.weights[columns[k]]);
    }
    return entries;
  }
}
