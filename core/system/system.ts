import type { Scalar } from "../expression/expr.ts";
import type { KernelCompiler } from "../kernel/compiler.ts";
import type { Regime } from "../plugin/analysis.ts";
import type { WaveBand } from "../plugin/context.ts";
import { entryIndex } from "../sparse/matrix.ts";
import { type LinearSolverFactory, Role } from "../sparse/types.ts";
import type { Setting } from "../terms/leaves.ts";
import type { Node } from "../terms/node.ts";
import { Arena } from "../wasm/arena.ts";
import { Assembler, type Coefficients } from "./assembler.ts";
import { Batch } from "./batch.ts";
import type { Blueprint, Owner, Phase } from "./blueprint.ts";
import { Clock } from "./clock.ts";
import { Constraints } from "./constraints.ts";
import { Gauges } from "./gauges.ts";
import { Redundancy } from "./redundancy.ts";
import { ReportWatch } from "./report-watch.ts";
import { type Scales, scalesOf } from "./scales.ts";
import { State } from "./state.ts";

/** Small enough, beside the mean diagonal, to leave the convergence of every real motion as it is. */
const IDLE_STIFFNESS = 1e-11;

export interface SystemServices {
  readonly compiler: KernelCompiler;
  readonly linearSolver: LinearSolverFactory;
}

/**
 * The equations of a model, as analyses and integrators see them:
 * M(q) a + f(q, v, t) + G^T lambda = 0 with the conditions of the joints, the multipliers being the last entries of q.
 */
export class System {
  readonly arena = new Arena();
  readonly state: State;
  readonly clock: Clock;
  readonly assembler: Assembler;
  readonly scales: Scales;
  readonly nodes: readonly Node[];
  readonly counts = { iterations: 0, factorisations: 0 };
  constraints: Constraints;
  /**
   * The levels of the loads and flows that are still to be brought up.
   * @internal
   */
  rising: Setting[] = [];
  /** @internal */
  hasIdleMotions = false;
  private knownRedundancy: Redundancy | undefined;
  /** @internal */
  readonly blueprint: Blueprint;
  /** @internal */
  readonly services: SystemServices;
  private readonly knownConstraints = new Map<string, Constraints>();
  private readonly scratchVectors: Float64Array[] = [];

  /** @internal */
  constructor(blueprint: Blueprint, services: SystemServices) {
    const { coordinates, rows, rotations, slots, signals, integrands, batches } = blueprint;
    this.blueprint = blueprint;
    this.services = services;
    this.state = new State(this.arena, coordinates, rows.length, rotations, slots.length);
    this.state.slots.set(slots);
    for (const [{ index }, displacement] of blueprint.initialDisplacements) this.state.q.set(displacement, index);
    this.state.commit();
    this.clock = new Clock(signals, integrands, this.state.slots);
    this.scales = scalesOf(blueprint);
    this.nodes = blueprint.nodes.map(({ node }) => node);
    const laidOut = [...batches.values()].map((plan) => new Batch(plan, this.arena, this.state, services.compiler));
    this.assembler = new Assembler(laidOut, this.arena, this.state.size);
    this.constraints = this.constraintsFor(() => true);
  }

  get redundancy(): Redundancy {
    return (this.knownRedundancy ??= new Redundancy(this));
  }

  /** Whether some term switches between laws, so that an old tangent says little. */
  get isNonsmooth(): boolean {
    return this.assembler.active.some((batch) => batch.updatesAtTangent);
  }

  /** Of the liquid whose sound is lowest, if there is any. */
  get waves(): WaveBand | undefined {
    return this.blueprint.waves.toSorted((a, b) => a.highest - b.highest)[0];
  }

  /** Does some work while `vibrating` is 1 for the terms. */
  whileVibrating<T>(work: () => T): T {
    const set = (value: number): void => {
      this.blueprint.vibrating.value[0] = value;
      this.clock.update();
    };
    set(1);
    try {
      return work();
    } finally {
      set(0);
    }
  }

  /** The values of some formulas in the current state. It is slow, and meant for setting up. */
  evaluate(formulas: readonly Scalar[]): number[] {
    return [...new Gauges(() => this).gauge(formulas).read()];
  }

  /** A reader of one of the reports of the terms that act in this analysis. */
  watch(report: string): ReportWatch {
    return new ReportWatch(this.assembler.active, report);
  }

  /** A new vector with an entry for each unknown, which kernels and solvers can use. */
  vector(): Float64Array {
    return this.arena.doubles(this.state.size);
  }

  /**
   * One of a few shared vectors, for work that is over before any other starts.
   * @internal
   */
  scratch(which: number): Float64Array {
    return (this.scratchVectors[which] ??= this.vector());
  }

  /**
   * Switches on what acts in an analysis. Loads that did not act before stay at zero until `setLoadFactor`.
   * @internal
   */
  enter(analysis: string | undefined, regime: Regime): void {
    const { blueprint, state } = this;
    const acts = ({ analyses }: Phase): boolean =>
      !analyses ||
      (analysis === undefined
        ? !blueprint.fitted.some(({ phase }) => phase.analyses === analyses)
        : analyses.includes(analysis));
    this.assembler.activate(acts);
    this.constraints = this.constraintsFor(acts);
    this.constraints.resetSolver();
    this.knownRedundancy = undefined;
    const phases = [...blueprint.phases.values()];
    for (const phase of phases) if (!acts(phase)) phase.level.value[0] = 0;
    this.rising = phases.filter((phase) => acts(phase) && phase.level.value[0] !== 1).map(({ level }) => level);
    for (let row = state.coordinates; row < state.size; row++) {
      if (this.constraints.roles[row] === Role.Held) state.q[row] = 0;
    }
    const { running } = blueprint;
    if (regime !== "steady") running.value[0] = Number(regime !== "static");
    else if (running.value[0] !== 1) this.rising.push(running);
    blueprint.steady.value[0] = Number(regime === "steady");
    this.setLoadFactor(regime === "moving" ? 1 : 0);
    state.commit();
    this.clock.commit();
  }

  /** Brings the loads, prescribed displacements and flows that are new in this analysis to a fraction of their value. */
  setLoadFactor(factor: number): void {
    for (const level of this.rising) level.value[0] = factor;
    this.clock.update();
  }

  /** Marks the start of a search for a new state, for the terms that steer Newton's method. */
  beginIterations(): void {
    this.state.slots[this.blueprint.firstTangentSlot] = 1;
  }

  /** Forms the tangent at the current state, in `assembler.matrix`. */
  tangent(weights: Coefficients): Float64Array {
    const matrix = this.assembler.tangent(weights);
    this.state.slots[this.blueprint.firstTangentSlot] = 0;
    return matrix;
  }

  /** Factorises `assembler.matrix` for `constraints.solver`. Returns false if it is singular. */
  factor(): boolean {
    this.counts.factorisations++;
    return this.constraints.solver.factor(this.assembler.matrix);
  }

  /** Adds to the diagonal of the matrix a stiffness that is the same for every coordinate, in the model's scales. */
  addToDiagonal(amount: number): void {
    const { matrix, diagonal } = this.assembler;
    const { weights } = this.scales;
    for (let i = 0; i < this.state.coordinates; i++) matrix[diagonal[i]] += amount * weights[i] * weights[i];
  }

  /** The mean of the diagonal of the matrix, in the measure of `addToDiagonal`. */
  meanDiagonal(): number {
    const { matrix, diagonal } = this.assembler;
    const { weights } = this.scales;
    let total = 0;
    for (let i = 0; i < this.state.coordinates; i++) total += Math.abs(matrix[diagonal[i]]) / (weights[i] * weights[i]);
    return total / Math.max(1, this.state.coordinates);
  }

  /** Like `factor`, but a motion without mass or stiffness, such as a rod's spin between ball joints, stays still. */
  factorAllowingIdleMotions(): boolean {
    if (!this.hasIdleMotions && this.factor()) return true;
    this.hasIdleMotions = true;
    this.addToDiagonal(IDLE_STIFFNESS * this.meanDiagonal() || 1);
    return this.factor();
  }

  /**
   * Solves with the last factorisation for the change that cancels `errors`: those of the equations and conditions,
   * and in the entry of a held coordinate its own. `errors` is overwritten.
   */
  cancel(errors: Float64Array, change: Float64Array): void {
    const { held, solver, roles } = this.constraints;
    const { pattern, matrix } = this.assembler;
    for (let k = 0; k < held.length; k++) {
      const { index } = held[k];
      if (errors[index] === 0) continue;
      for (let at = pattern.rowStart[index]; at < pattern.rowStart[index + 1]; at++) {
        const row = pattern.columns[at];
        if (roles[row] !== Role.Held) errors[row] -= matrix[entryIndex(pattern, row, index)] * errors[index];
      }
    }
    solver.solve(errors, change);
    for (let k = 0; k < held.length; k++) change[held[k].index] = errors[held[k].index];
    for (let i = 0; i < change.length; i++) change[i] = -change[i];
  }

  /** Accepts the current state: histories move on, and `rollBack` returns to here. */
  commit(): void {
    this.assembler.commit();
    this.state.commit();
    this.clock.commit();
  }

  rollBack(): void {
    this.state.rollBack();
    this.clock.rollBack();
  }

  /** The body or joint that an unknown belongs to. */
  ownerOf(index: number): Owner {
    const { nodes, rows, coordinates } = this.blueprint;
    if (index >= coordinates) return rows[index - coordinates].owner;
    return nodes.findLast(({ node }) => node.index <= index)!.owner;
  }

  /** @internal */
  constraintsFor(acts: (phase: Phase) => boolean): Constraints {
    const { blueprint, state, arena, services } = this;
    const key = [...blueprint.held, ...blueprint.rows].map(({ owner }) => Number(acts(owner.phase))).join("");
    if (!this.knownConstraints.has(key)) {
      const solverFor = (roles: Uint8Array): ReturnType<LinearSolverFactory> =>
        services.linearSolver(arena, this.assembler.pattern, roles);
      this.knownConstraints.set(key, new Constraints(blueprint, state, acts, solverFor));
    }
    return this.knownConstraints.get(key)!;
  }
}
