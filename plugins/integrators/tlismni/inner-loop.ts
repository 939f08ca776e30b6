import type { AnalysisContext, Step, System } from "../../../core/index.ts";
import { Closure, type Corrector } from "../closure.ts";
import { MASS } from "../inertia.ts";
import type { Settler } from "../newton-loop.ts";
import { Partition } from "./partition.ts";

/** Finds the dependent positions, velocities and accelerations from the independent ones. */
export class InnerLoop implements Corrector, Settler {
  readonly partition: Partition;
  /** Whether `settle` leaves the inertia of its state in the system's matrix. */
  readonly formsInertia: boolean;
  /** Whether it has failed since the coordinates were last chosen or reviewed. */
  hasFailed = false;
  private readonly system: System;
  private readonly closure: Closure;
  private readonly misfits: Float64Array;
  private readonly change: Float64Array;
  private readonly hasRows: boolean;
  private hasFactors = false;

  constructor(context: AnalysisContext, isLinear: boolean) {
    const { system } = context;
    this.system = system;
    this.partition = new Partition(context);
    this.closure = new Closure(system, this);
    [this.misfits, this.change] = [system.vector(), system.vector()];
    this.hasRows = system.constraints.rows.length > 0;
    this.formsInertia = this.hasRows && !isLinear;
  }

  /** After a failure, the row that was furthest from being met. */
  get trouble(): number {
    return this.closure.trouble;
  }

  forget(): void {
    this.hasFactors = false;
  }

  /** Chooses the dependent coordinates at the current state. */
  repartition(): boolean {
    this.hasFailed = false;
    return (this.hasFactors = !this.hasRows || this.partition.choose(this.system.assembler.tangent(MASS)));
  }

  /** Repartitions if the state that was last settled calls for it. */
  review(): void {
    this.hasFailed = false;
    if (this.formsInertia && this.partition.hasDrifted) this.repartition();
  }

  /** Meets the conditions on positions and velocities, and if `levels` is 3 on accelerations. */
  settle(levels: number): boolean {
    if (!this.hasRows) return true;
    if ((this.partition.hasRightRows || this.repartition()) && this.settleChosen(levels)) return true;
    this.hasFailed = true;
    return (this.hasFactors = false);
  }

  /** Replaces the dependent entries of a step's error by those that follow from the independent ones. */
  spread(error: Float64Array, step: Step): void {
    const { misfits, change: saved, partition } = this;
    const { assembler, state } = this.system;
    if (!this.hasRows) return;
    // The conditions on the accelerations are met and linear, so adding to those gives the Jacobian's product.
    saved.set(state.a);
    for (let i = 0; i < state.coordinates; i++) state.a[i] += error[i] / step.size;
    assembler.conditions(2, misfits);
    state.a.set(saved);
    for (let i = state.coordinates; i < state.size; i++) misfits[i] *= step.size;
    partition.block.cancel(misfits, partition.rowsAt(2), error);
  }

  select(misfits: Float64Array): void {
    const { rows } = this.system.constraints;
    const { members } = this.partition;
    for (let k = 0; k < rows.length; k++) if (members[rows[k]] === 0) misfits[rows[k]] = 0;
  }

  renew(): boolean {
    return (this.hasFactors = this.partition.block.factor(this.system.assembler.tangent(MASS)));
  }

  correct(misfits: Float64Array, level: number): void {
    const { partition, change } = this;
    const { state } = this.system;
    const target = level === 0 ? change.fill(0) : level === 1 ? state.v : state.a;
    partition.block.cancel(misfits, partition.rowsAt(level), target);
    if (level === 0) state.move(change);
  }

  private settleChosen(levels: number): boolean {
    const { misfits } = this;
    if (!this.closure.close(0, this.hasFactors)) return false;
    if ((this.formsInertia || !this.hasFactors) && !this.renew()) return false;
    // These conditions are linear in their unknowns, so one solve meets them.
    for (let level = 1; level < levels; level++) {
      this.system.assembler.conditions(level, misfits);
      this.correct(misfits, level);
    }
    return true;
  }
}
