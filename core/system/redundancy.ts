import { ConstraintRank, type Redundancy as Dependencies } from "../sparse/rank.ts";
import { Role } from "../sparse/types.ts";
import { coefficients } from "./assembler.ts";
import type { System } from "./system.ts";

/** Rows count as dependent, or as met, within this share of the model's size, or this many times Newton's error. */
const LEAST_TOLERANCE = 1e-7;
const ERROR_MARGIN = 100;
/** The rows that are best left out change as a mechanism moves; they are chosen anew after this much motion. */
const REVIEW_DISTANCE = 0.1;
/** Rows that have just become redundant may be so only in a singular position, and are reviewed sooner. */
const FIRST_REVIEW_DISTANCE = 3e-4;
/** From this many rows on, finding the rank costs more than a factorisation: on a long closed chain, quadratically more. */
const MANY_ROWS = 1000;
const CONSTRAINTS_ONLY = coefficients(0, 0, 0);

export interface RedundancySnapshot {
  readonly rows: readonly number[];
  readonly involved: readonly number[];
  readonly jammed: readonly number[];
  readonly revision: number;
  /** The distance, the interval and the tolerance. */
  readonly review: Float64Array;
}

/** Leaves redundant conditions out of the solves, and sees to it that they stay met. */
export class Redundancy {
  /** The rows that are left out. */
  rows: readonly number[] = [];
  /** The rows and held coordinates that share in a redundancy, now or earlier in the analysis. */
  readonly involved = new Set<number>();
  /** Those of `involved`, from when a redundancy does not hold until the model has moved on from there. */
  jammed: readonly number[] = [];
  /** Rises whenever `rows` changes, which makes every factorisation out of date. */
  revision = 0;
  private readonly system: System;
  private readonly rank: ConstraintRank | undefined;
  private readonly lengths: Float64Array;
  private readonly errors: Float64Array;
  /** The motion that is left until the next review, that between reviews, and the tolerance of the last check. */
  private distance = 0;
  private interval = REVIEW_DISTANCE;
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
    const found = this.areManyAndIndependent() ? undefined : this.find();
    if (!found) return;
    const areNew = found.redundant.length > this.rows.length;
    this.distance = this.interval = areNew ? FIRST_REVIEW_DISTANCE : Math.min(8 * this.interval, REVIEW_DISTANCE);
    for (const row of found.involved) for (const index of this.withHeld(row)) this.involved.add(index);
    this.leaveOut(found.redundant);
  }

  /** The dependencies at the current state, unless it has no rows or is not finite. It overwrites the matrix. */
  find(): Dependencies | undefined {
    const matrix = this.rank && this.system.assembler.tangent(CONSTRAINTS_ONLY);
    return matrix?.every(Number.isFinite) ? this.rank!.analyse(matrix, this.lengths, this.tolerance) : undefined;
  }

  /** The rows and held coordinates that share a dependency with any of these. It overwrites the matrix. */
  partnersOf(rows: readonly number[]): number[] {
    const wanted = new Set(rows);
    const groups = this.find()?.groups.filter((group) => group.some((row) => wanted.has(row))) ?? [];
    return groups.flat().flatMap((row) => this.withHeld(row));
  }

  leaveOut(rows: readonly number[]): void {
    if (rows.length === this.rows.length && rows.every((row, k) => row === this.rows[k])) return;
    const { ignored } = this.system.constraints.solver;
    ignored.fill(0);
    for (const row of rows) ignored[row] = 1;
    this.rows = rows;
    this.revision++;
  }

  /**
   * Whether the state that a solver has just found meets the conditions that it left out. If not, they were redundant
   * only in a singular position: the step must be taken again, with the rows that are now chosen.
   */
  confirm(): boolean {
    const { rows, rank, jammed } = this;
    if (rows.length + jammed.length === 0 && (!rank || this.system.constraints.solver.dependentCount === 0))
      return true;
    const isMet = this.leftOutAreMet(0) && (this.system.constraints.speedRows.length === 0 || this.leftOutAreMet(1));
    const { q, committed, coordinates } = this.system.state;
    let move = 0;
    for (let i = 0; i < coordinates; i++) move = Math.max(move, Math.abs(q[i] - committed.q[i]) / this.lengths[i]);
    this.distance -= move;
    if (isMet && this.distance > 0) return true;
    this.review();
    // A row that comes back must act before it has drifted, or closing it would be a jolt.
    const holds = isMet && this.rows.length >= rows.length;
    if (!holds) this.jammed = [...this.involved];
    else if (this.interval === REVIEW_DISTANCE && this.rows.length === rows.length) this.jammed = [];
    return holds;
  }

  /** The row that the last `confirm` found furthest from being met. */
  get worstRow(): number {
    return this.system.constraints.rows.reduce((a, b) => (Math.abs(this.errors[b]) > Math.abs(this.errors[a]) ? b : a));
  }

  /** @internal */
  snapshot(): RedundancySnapshot {
    const { rows, involved, jammed, revision } = this;
    const review = Float64Array.of(this.distance, this.interval, this.tolerance);
    return { rows, involved: [...involved], jammed, revision, review };
  }

  /** @internal */
  restore({ rows, involved, jammed, revision, review }: RedundancySnapshot): void {
    this.leaveOut(rows);
    for (const index of involved) this.involved.add(index);
    this.jammed = jammed;
    this.revision = revision;
    [this.distance, this.interval, this.tolerance] = review;
  }

  private areManyAndIndependent(): boolean {
    const { system } = this;
    if (this.rows.length > 0 || system.constraints.rows.length < MANY_ROWS) return false;
    const { solver } = system.constraints;
    const matrix = system.assembler.tangent(CONSTRAINTS_ONLY);
    system.addToDiagonal(1);
    return solver.factor(matrix) && solver.dependentCount === 0;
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

  /** A row, and the held coordinates that it acts on in the last matrix. */
  private withHeld(row: number): number[] {
    const { pattern, matrix } = this.system.assembler;
    const { roles } = this.system.constraints;
    const found = [row];
    for (let k = pattern.rowStart[row]; k < pattern.rowStart[row + 1]; k++) {
      const column = pattern.columns[k];
      const effect = (Math.abs(matrix[k]) * this.lengths[column]) / this.lengths[row];
      if (roles[column] === Role.Held && effect > LEAST_TOLERANCE) found.push(column);
    }
    return found;
  }
}
