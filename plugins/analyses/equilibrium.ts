import {
  type AnalysisContext,
  coefficients,
  entryIndex,
  Newton,
  type NonlinearProblem,
  Role,
  type System,
} from "../../core/index.ts";
import type { Picard } from "./picard.ts";
import { NO_SPINS, type Spins } from "./spins.ts";
import type { SteadyTurning } from "./steady-turning.ts";

/** So little damping changes no stiffness, yet in the column of a spin, which has none, it can be read off. */
const TRACE_OF_DAMPING = 1e-60;
/** The share of the largest speed by which a drive may be missed. */
const SPEED_TOLERANCE = 1e-4;
/** The circulations of a liquid are so soft that round-off moves them by far more than a rounding. */
const LIQUID_TOLERANCE = 1e-10;
const TANGENT = coefficients(1, TRACE_OF_DAMPING, 0);

/** The balance of forces without inertia at a load factor, with an optional drag towards the committed state. */
export class Equilibrium implements NonlinearProblem {
  readonly newton: Newton;
  /** The stiffness of the drag, in the measure of `System.addToDiagonal`. */
  drag = 0;
  spins: Spins = NO_SPINS;
  turning: SteadyTurning | undefined;
  /** Iterates in place of Newton's method. */
  picard: Picard | undefined;
  protected readonly system: System;
  /** The forces that were out of balance at the start: from prestress, or from a load or joint that was let go. */
  private readonly initialImbalance: Float64Array;
  private readonly initialSpeeds: Float64Array;
  private readonly errors: Float64Array;
  private readonly change: Float64Array;
  private loadFactor = 0;

  constructor(context: AnalysisContext) {
    const { system } = context;
    this.system = system;
    this.newton = new Newton(system);
    Object.assign(this.newton, {
      reusesTangent: false,
      tolerance: system.waves ? LIQUID_TOLERANCE : 0,
      relativeTolerance: 1e-8,
      slack: 1e3,
      maxIterations: 40,
    });
    this.initialImbalance = context.memory(system.state.size);
    this.initialSpeeds = context.memory(system.state.coordinates);
    [this.errors, this.change] = [system.vector(), system.vector()];
  }

  private get drivenSpins(): number[] {
    return this.spins.coordinates.filter((i) => this.system.constraints.roles[i] === Role.Held);
  }

  /** Stops all but the spins. Takes the current imbalance away along with the load factor, so that the first step is as small as any other. */
  begin(): void {
    const { system, initialImbalance, errors, spins } = this;
    const { state, assembler, constraints } = system;
    state.v.forEach((_, i) => spins.coordinates.includes(i) || (state.v[i] = 0));
    state.a.fill(0);
    state.commit();
    this.initialSpeeds.set(state.v.subarray(0, state.coordinates));
    assembler.residual(initialImbalance);
    initialImbalance.fill(0, state.coordinates);
    // The speeds of the drives rise in the same way.
    assembler.conditions(1, errors);
    constraints.heldErrors(1, errors);
    for (const i of [...spins.rows, ...this.drivenSpins]) initialImbalance[i] = errors[i];
  }

  setLoadFactor(factor: number): void {
    this.loadFactor = factor;
    this.system.setLoadFactor(factor);
  }

  /** Guesses that the free rolls keep pace with the drives, which were last at this load factor. */
  speedUp(lastFactor: number): void {
    const { state, constraints } = this.system;
    if (lastFactor === 0) return;
    for (const i of this.spins.coordinates) {
      if (constraints.roles[i] === Role.Held) continue;
      state.v[i] += (state.v[i] - this.initialSpeeds[i]) * (this.loadFactor / lastFactor - 1);
    }
  }

  /** Looks for the balance from the committed state. If it fails, the state is wherever it got to. */
  solve(): boolean {
    const { system, errors, change } = this;
    system.constraints.heldErrors(1, errors);
    for (const i of this.drivenSpins) system.state.v[i] -= errors[i] - (1 - this.loadFactor) * this.initialImbalance[i];
    errors.fill(0);
    system.constraints.heldErrors(0, errors);
    system.beginIterations();
    // The rest must follow a prescribed displacement from the first, or its neighbours alone would take the strain.
    if (errors.some((error) => error !== 0) && this.factor()) {
      system.cancel(errors, change);
      this.move(change);
    }
    system.constraints.impose(0);
    if (!(this.picard?.solve(this, this.newton) ?? this.newton.solve(this))) return false;
    if (system.redundancy.confirm()) return true;
    this.newton.trouble = system.redundancy.worstRow;
    return false;
  }

  /** The unknown of a drive that prescribes a speed to something other than a spin, or -1. */
  findUnmetSpeed(): number {
    const { system, errors, spins } = this;
    system.assembler.conditions(1, errors);
    errors.fill(0, 0, system.state.coordinates);
    system.constraints.heldErrors(1, errors);
    const candidates = [...system.constraints.rows, ...system.constraints.held.map(({ index }) => index)];
    const { weights } = system.scales;
    const speed = system.state.v.reduce((most, v, i) => Math.max(most, Math.abs(v) * weights[i]), 0);
    return (
      candidates.find(
        (i) =>
          Math.abs(errors[i]) * weights[i] > SPEED_TOLERANCE * speed &&
          !spins.rows.includes(i) &&
          !spins.coordinates.includes(i),
      ) ?? -1
    );
  }

  /** The largest force out of balance, without the drag, in the model's scales. */
  imbalance(): number {
    const { errors, drag } = this;
    const { roles } = this.system.constraints;
    const { weights } = this.system.scales;
    this.drag = 0;
    this.residual(errors);
    this.drag = drag;
    return errors.reduce(
      (most, force, i) => (roles[i] === Role.Free ? Math.max(most, Math.abs(force) / weights[i]) : most),
      0,
    );
  }

  /** As a moment, or as a force times the model's size. */
  largestReaction(): number {
    const { constraints, scales, state } = this.system;
    this.residual(this.errors);
    return this.errors.reduce((most, force, i) => {
      const reaction = i < state.coordinates ? force : state.q[i];
      return constraints.roles[i] === Role.Free ? most : Math.max(most, Math.abs(reaction) / scales.weights[i]);
    }, 0);
  }

  residual(into: Float64Array): void {
    const { system, initialImbalance, drag, spins } = this;
    const { q, v, committed, coordinates } = system.state;
    const { weights } = system.scales;
    this.turning?.impose(this.loadFactor);
    system.assembler.residual(into);
    for (let i = 0; i < coordinates; i++) {
      into[i] += drag * weights[i] ** 2 * (q[i] - committed.q[i]) - (1 - this.loadFactor) * initialImbalance[i];
    }
    for (const i of spins.coordinates) into[i] += drag * (v[i] - committed.v[i]);
    if (spins.rows.length === 0) return;
    system.assembler.conditions(1, this.change);
    for (const row of spins.rows) into[row] = this.change[row] - (1 - this.loadFactor) * initialImbalance[row];
  }

  factor(): boolean {
    const { system } = this;
    this.turning?.impose(this.loadFactor);
    const ofTurning = this.turning?.stiffness(this.loadFactor);
    const matrix = this.tangent();
    ofTurning?.forEach((value, k) => (matrix[k] += value));
    const { pattern } = system.assembler;
    for (const spin of this.spins.coordinates) {
      for (const row of pattern.columns.subarray(pattern.rowStart[spin], pattern.rowStart[spin + 1])) {
        if (row < system.state.coordinates) matrix[entryIndex(pattern, row, spin)] /= TRACE_OF_DAMPING;
      }
    }
    for (let k = 0; k < matrix.length; k++) if (Math.abs(matrix[k]) < Math.sqrt(TRACE_OF_DAMPING)) matrix[k] = 0;
    system.addToDiagonal(this.drag);
    const isRegular = system.factor();
    // Rigid bodies have no stiffness before their joints are loaded, so the solver has no scale to tell round-off by.
    const freeMotions = system.state.coordinates - system.constraints.count + system.redundancy.rows.length;
    return isRegular && (freeMotions <= 0 || system.meanDiagonal() !== 0);
  }

  protected tangent(): Float64Array {
    return this.system.tangent(TANGENT);
  }

  move(change: Float64Array): void {
    const { state, constraints } = this.system;
    for (const spin of this.spins.coordinates) {
      if (constraints.roles[spin] === Role.Held) continue;
      state.v[spin] += change[spin];
      change[spin] = 0;
    }
    state.move(change);
    this.turning?.impose(this.loadFactor);
  }
}
