import {
  type Accuracy,
  coefficients,
  multiply,
  Newton,
  type NonlinearProblem,
  type Step,
  type System,
} from "../../core/index.ts";
import type { Formula } from "./formula.ts";
import { MASS } from "./inertia.ts";
import { Gauge, indexOneResidual, keepFree } from "./vectors.ts";

/** Newton's error may change the velocities by this fraction of the step's tolerance, since it adds up over steps. */
const NEWTON_SHARE = 1e-2;
/** The most that an acceleration may add to a prediction, as a share of the model's size or in radians. */
const LARGEST_PREDICTED_BEND = 0.02;
const MULTIPLIER_PASSES = 4;

/** Brings each iterate onto the joints' conditions. Returns false if it cannot. */
export interface Settler {
  settle(levels: number): boolean;
}

/** Solves the equations of motion at the end of a step for the accelerations, with the exact tangent of the forces. */
export class NewtonLoop implements NonlinearProblem {
  private readonly system: System;
  private readonly accuracy: Accuracy;
  private readonly formula: Formula;
  private readonly settler: Settler | undefined;
  private readonly newton: Newton;
  private readonly gauge: Gauge;
  private readonly coefficients = coefficients(1, 0, 0);
  private readonly scratch: Float64Array;
  private readonly imbalance: Float64Array;
  private readonly mass: Float64Array;
  private hasMass = false;
  private isSettled = true;
  /** The step that the tangent was formed for, and the count that tells whether the solver still holds it. */
  private tangentStep = 0.5;
  private factorisation = -1;

  constructor(system: System, accuracy: Accuracy, formula: Formula, settler?: Settler) {
    this.system = system;
    this.accuracy = accuracy;
    this.formula = formula;
    this.settler = settler;
    this.newton = new Newton(system);
    this.newton.reusesTangent = !system.isNonsmooth;
    this.newton.slack = system.isNonsmooth ? 10 : 1e3;
    this.newton.maxIterations = system.isNonsmooth ? 30 : 16;
    this.gauge = new Gauge(system);
    [this.scratch, this.imbalance] = [system.vector(), system.vector()];
    this.mass = new Float64Array(accuracy.isAdaptive ? system.assembler.matrix.length : 0);
  }

  forget(): void {
    this.factorisation = -1;
    this.hasMass = false;
  }

  solve(step: Step): boolean {
    const { newton, system, gauge } = this;
    const h = step.size;
    if (this.factorisation !== system.counts.factorisations || Math.abs(h - this.tangentStep) > 0.01 * h) {
      newton.reset();
      this.tangentStep = h;
    }
    newton.stepLength = h * this.accuracy.speed;
    newton.tolerance = NEWTON_SHARE * step.tolerance * newton.stepLength;
    gauge.coordinates(system.state.a);
    const isTame = gauge.size * h * h <= LARGEST_PREDICTED_BEND;
    if (!(isTame && this.solveFrom(step, true)) && !this.solveFrom(step, false)) return false;
    if (this.settler) this.refineMultipliers(step);
    return true;
  }

  /** Passes an error through the step's matrix, which takes out what the joints forbid and the modes that are too fast. */
  filter(error: Float64Array): void {
    const { system, scratch } = this;
    if (!this.hasMass) this.mass.set(system.assembler.tangent(MASS));
    this.hasMass = true;
    multiply(system.assembler.pattern, this.mass, error, scratch);
    for (let i = 0; i < scratch.length; i++) scratch[i] *= this.coefficients[2];
    keepFree(system, scratch);
    system.constraints.solver.solve(scratch, error);
  }

  residual(into: Float64Array): void {
    const { rows } = this.system.constraints;
    const { toPosition } = this.formula;
    indexOneResidual(this.system, into, this.scratch);
    for (let k = 0; k < rows.length; k++) into[rows[k]] *= toPosition;
    if (!this.isSettled) into.fill(NaN);
  }

  factor(): boolean {
    const { system } = this;
    system.tangent(this.coefficients);
    const isRegular = system.factorAllowingIdleMotions();
    this.factorisation = system.counts.factorisations;
    return isRegular;
  }

  move(change: Float64Array): void {
    const { state } = this.system;
    const { v, a, coordinates } = state;
    const toVelocity = this.coefficients[1];
    const toAcceleration = this.coefficients[2];
    for (let i = 0; i < coordinates; i++) {
      v[i] += toVelocity * change[i];
      a[i] += toAcceleration * change[i];
    }
    state.move(change);
    this.isSettled = this.settler?.settle(3) ?? true;
  }

  private solveFrom(step: Step, keepAccelerations: boolean): boolean {
    const { formula, system } = this;
    formula.predict(step);
    this.coefficients[1] = formula.toVelocity / formula.toPosition;
    this.coefficients[2] = 1 / formula.toPosition;
    if (keepAccelerations) this.isSettled = this.settler?.settle(3) ?? true;
    else this.straighten(step);
    if (this.isSettled && this.newton.solve(this) && this.isSettled) return true;
    step.trouble = this.newton.trouble;
    system.state.rollBack();
    return false;
  }

  /** Settled iterates can meet Newton's test at once, while an old tangent still leaves the reactions off. */
  private refineMultipliers(step: Step): void {
    const { scratch, imbalance } = this;
    const { state, constraints, scales } = this.system;
    const { rows, solver } = constraints;
    for (let pass = 0; pass < MULTIPLIER_PASSES && rows.length > 0; pass++) {
      this.residual(imbalance);
      solver.solve(imbalance, scratch);
      let change = 0;
      let size = 0;
      for (let k = 0; k < rows.length; k++) {
        const row = rows[k];
        state.q[row] -= scratch[row];
        change = Math.max(change, Math.abs(scratch[row]) / scales.weights[row]);
        size = Math.max(size, Math.abs(state.q[row]) / scales.weights[row]);
      }
      if (change <= step.tolerance * size) return;
    }
  }

  /** The accelerations of a fine mesh can be mostly ringing, and then the velocities alone are the better guide. */
  private straighten(step: Step): void {
    const { scratch } = this;
    const { q, committed, coordinates } = this.system.state;
    for (let i = 0; i < coordinates; i++) scratch[i] = committed.q[i] + step.size * committed.v[i] - q[i];
    keepFree(this.system, scratch);
    this.move(scratch);
  }
}
