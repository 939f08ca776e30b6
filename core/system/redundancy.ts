import { ConstraintRank } from "../sparse/rank.ts";
import { Role } from "../sparse/types.ts";
import { coefficients } from "./assembler.ts";
import type { System } from "./system.ts";

/** Rows count as dependent, or as met, within this share of the model's size, or this many times Newton's error. */
const LEAST_TOLERANCE = 1e-7;
const ERROR_MARGIN = 100;
/** The rows that are best left out change as a mechanism moves; they are chosen anew after this much motion. */
const REVIEW_DISTANCE = 0.1;
const CONSTRAINTS_ONLY = coefficients(0, 0, 0);

/** Leaves redundant conditions out of the solves, and sees to it that they stay met. */
export class Redundancy {
  /** The rows that are left out. */
  rows: readonly number[] = [];
  /** The rows and held coordinates that share in a redundancy, now or earlier in the analysis. */
  readonly involved = new Set<number>();
  /** Rises whenever `rows` changes, which makes every factorisation out of date. */
  revision = 0;
  private readonly system: System;
  private readonly rank: ConstraintRank | undefined;
  private readonly lengths: Float64Array;
  private readonly errors: Float64Array;
  /** The motion since the last review, and the tolerance that the last check arrived at. */
  private distance = 0;
  private tolerance = LEAST_TOLERANCE;

  constructor(system: System) {
    const { roles, rows } = system.constraints;
    this.system = system;
    this.rank = rows.length > 0 ? new ConstraintRank(system.assembler.pattern, roles) : undefined;
    this.lengths = system.scales.weights.map((weight) => 1 / weight);
    this.errors = system.vector();
    if (this.rank) system.constraints.solver.ignored.fill(0);
  }

  /** Chooses the rows to leave out at the current state. It overwrites the system's matrix. */
  review(): void {
    const { system, rank } = this;
    if (!rank) return;
    const matrix = system.assembler.tangent(CONSTRAINTS_ONLY);
    if (!matrix.every(Number.isFinite)) return;
    const { redundant, involved } = rank.analyse(matrix, this.lengths, this.tolerance);
    this.distance = 0;
    for (const row of involved) this.involve(row, matrix);
    if (redundant.length === this.rows.length && redundant.every((row, k) => row === this.rows[k])) return;
    const { ignored } = system.constraints.solver;
    ignored.fill(0);
    for (const row of redundant) ignored[row] = 1;
    this.rows = redundant;
    this.revision++;
  }

  /**
   * Whether the state that a solver has just found meets the conditions that it left out. If not, they were redundant
   * only in a singular position: the step must be taken again, with the rows that are now chosen.
   */
  confirm(): boolean {
    if (this.rows.length === 0 && (!this.rank || this.system.constraints.solver.dependentCount === 0)) return true;
    const isMet = this.leftOutAreMet(0) && (this.system.constraints.speedRows.length === 0 || this.leftOutAreMet(1));
    const { q, committed, coordinates } = this.system.state;
    let move = 0;
    for (let i = 0; i < coordinates; i++) move = Math.max(move, Math.abs(q[i] - committed.q[i]) / this.lengths[i]);
    this.distance += move;
    if (!isMet || this.distance > REVIEW_DISTANCE) this.review();
    return isMet;
  }

  /** The row that the last `confirm` found furthest from being met. */
  get worstRow(): number {
    return this.system.constraints.rows.reduce((a, b) => (Math.abs(this.errors[b]) > Math.abs(this.errors[a]) ? b : a));
  }

  private leftOutAreMet(level: number): boolean {
    const { errors, lengths } = this;
    const { assembler, constraints, state } = this.system;
    const rows = level === 0 ? constraints.rows : constraints.speedRows;
    const { ignored, dependent } = constraints.solver;
    assembler.conditions(level, errors);
    let kept = 0;
    let leftOut = 0;
    for (let k = 0; k < rows.length; k++) {
      const error = Math.abs(errors[rows[k]]) / lengths[rows[k]];
      if (ignored[rows[k]] + dependent[rows[k]] > 0) leftOut = Math.max(leftOut, error);
      else kept = Math.max(kept, error);
    }
    if (level === 0) return leftOut <= (this.tolerance = Math.max(LEAST_TOLERANCE, ERROR_MARGIN * kept));
    let speed = 0;
    for (let i = 0; i < state.coordinates; i++) speed = Math.max(speed, Math.abs(state.v[i]) / lengths[i]);
    // Speeds that depend on each other through the positions agree only as well as the steps are accurate.
    return leftOut <= 1e-3 * speed + ERROR_MARGIN * kept;
  }

  private involve(row: number, matrix: Float64Array): void {
    const { rowStart, columns } = this.system.assembler.pattern;
    const { roles } = this.system.constraints;
    this.involved.add(row);
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
      const effect = (Math.abs(matrix[k]) * this.lengths[columns[k]]) / this.lengths[row];
      if (roles[columns[k]] === Role.Held && effect > LEAST_TOLERANCE) this.involved.add(columns[k]);
    }
  }
}
