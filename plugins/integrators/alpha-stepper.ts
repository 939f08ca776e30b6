import {
  type Accuracy,
  type AnalysisContext,
  coefficients,
  Newton,
  type NonlinearProblem,
  Role,
  type Step,
  type Stepper,
  type System,
  multiply,
} from "../../core/index.ts";

/** The weights of the old step in the inertia and in the forces. */
export interface AlphaWeights {
  readonly inertia: number;
  readonly force: number;
}

/** Newton's error may change the velocities by this fraction of the step's tolerance, since it adds up over steps. */
const NEWTON_SHARE = 1e-2;
/** The most that an acceleration may add to a prediction, as a share of the model's size or in radians. */
const LARGEST_PREDICTED_BEND = 0.02;
/** Driven motion alone asks for no more steps than this, since what is left over need not die away. */
const MOST_DRIVEN_STEPS = 20_000;
const MASS = coefficients(0, 0, 1);

/**
 * The generalised-alpha method in the form of Arnold and Bruls (2007), which meets the equations of motion and the
 * joints' conditions at the end of each step. Rotations are stepped on their group (Bruls, Cardona and Arnold, 2012).
 */
export class AlphaStepper implements Stepper, NonlinearProblem {
  readonly order = 2;
  private readonly system: System;
  private readonly accuracy: Accuracy;
  private readonly weights: AlphaWeights;
  private readonly duration: number;
  private readonly beta: number;
  private readonly gamma: number;
  private readonly newton: Newton;
  private readonly coefficients = coefficients(1, 0, 0);
  /** The acceleration that Newmark's formulas use: the true one, a fraction of the last step earlier. */
  private readonly lagging: Float64Array;
  /** The size of the last accepted step, and that of the step for which the tangent was formed. */
  private readonly sizes: Float64Array;
  private readonly error: Float64Array;
  private readonly momentum: Float64Array;
  private readonly mass: Float64Array;
  private hasMass = false;

  constructor(context: AnalysisContext, accuracy: Accuracy, weights: AlphaWeights, duration: number) {
    this.duration = duration;
    const { system } = context;
    this.system = system;
    this.accuracy = accuracy;
    this.weights = weights;
    this.gamma = 0.5 + weights.force - weights.inertia;
    this.beta = (this.gamma + 0.5) ** 2 / 4;
    this.newton = new Newton(system);
    this.newton.reusesTangent = !system.isNonsmooth;
    this.newton.slack = system.isNonsmooth ? 10 : 1e3;
    this.newton.maxIterations = system.isNonsmooth ? 30 : 16;
    this.lagging = context.memory(system.state.coordinates);
    this.sizes = context.memory(2);
    this.mass = new Float64Array(accuracy.isAdaptive ? system.assembler.matrix.length : 0);
    [this.error, this.momentum] = [system.vector(), system.vector()];
  }

  restart(): void {
    const { state } = this.system;
    this.lagging.set(state.a.subarray(0, state.coordinates));
    this.sizes[0] = 0;
    this.forget();
  }

  forget(): void {
    this.newton.reset();
    this.hasMass = false;
  }

  attempt(step: Step): boolean {
    const { newton, sizes } = this;
    const h = step.size;
    if (Math.abs(h - sizes[1]) > 0.01 * h) {
      newton.reset();
      sizes[1] = h;
    }
    this.coefficients[1] = this.gamma / (this.beta * h);
    this.coefficients[2] = (1 - this.weights.inertia) / ((1 - this.weights.force) * this.beta * h * h);
    this.coefficients[3] = 1 / this.coefficients[1];
    newton.stepLength = h * this.accuracy.speed;
    newton.tolerance = NEWTON_SHARE * step.tolerance * newton.stepLength;
    // The accelerations of a fine mesh can be mostly ringing that no step resolves, and then they are a poor guide.
    if (!(this.accelerationsAreTame(step) && this.solveFrom(step, true)) && !this.solveFrom(step, false)) return false;
    if (!this.accuracy.isAdaptive) return true;
    this.estimateError(step);
    if (step.error < step.tolerance && this.system.constraints.count > 0) this.addDrivenError(step);
    return true;
  }

  accept(step: Step): void {
    const { lagging, sizes } = this;
    const { a, committed } = this.system.state;
    const { inertia, force } = this.weights;
    const growth = sizes[0] === 0 ? 1 : step.size / sizes[0];
    const scale = 1 / (1 - inertia);
    for (let i = 0; i < lagging.length; i++) {
      const old = committed.a[i] + growth * (lagging[i] - committed.a[i]);
      lagging[i] = scale * ((1 - force) * a[i] + force * committed.a[i] - inertia * old);
    }
    sizes[0] = step.size;
  }

  /**
   * Only the positions meet the joints exactly, so the rates and reactions ring after each change of the step
   * (Arnold, Bruls and Cardona, 2015). The ringing is all against the joints, and this takes it out.
   */
  polish(): void {
    const { error: change, momentum: misfit } = this;
    const { state, assembler, constraints } = this.system;
    assembler.conditions(1, misfit);
    constraints.solver.solve(misfit, change);
    for (let i = 0; i < state.coordinates; i++) state.v[i] -= change[i];
    assembler.conditions(2, misfit);
    constraints.solver.solve(misfit, change);
    for (let i = 0; i < state.coordinates; i++) state.a[i] -= change[i];
    for (let i = state.coordinates; i < state.size; i++) state.q[i] -= change[i] / this.coefficients[2];
  }

  residual(into: Float64Array): void {
    const { speedRows } = this.system.constraints;
    this.system.assembler.residual(into);
    for (let k = 0; k < speedRows.length; k++) into[speedRows[k]] *= this.coefficients[3];
  }

  factor(): boolean {
    this.system.tangent(this.coefficients);
    return this.system.factorAllowingIdleMotions();
  }

  move(change: Float64Array): void {
    const { state } = this.system;
    const { v, a, coordinates } = state;
    const toVelocity = this.coefficients[1];
    const toAcceleration = this.coefficients[2];
    state.move(change);
    for (let i = 0; i < coordinates; i++) {
      v[i] += toVelocity * change[i];
      a[i] += toAcceleration * change[i];
    }
  }

  private accelerationsAreTame({ size }: Step): boolean {
    const { a, coordinates } = this.system.state;
    const { weights } = this.system.scales;
    const limit = LARGEST_PREDICTED_BEND / (size * size);
    for (let i = 0; i < coordinates; i++) if (Math.abs(a[i]) * weights[i] > limit) return false;
    return true;
  }

  private solveFrom(step: Step, keepAccelerations: boolean): boolean {
    this.predict(step, keepAccelerations);
    // Not in `predict`: V8 compiles its long loop before what follows has ever run, and would keep discarding it.
    for (let order = 0; order < 3; order++) this.system.constraints.impose(order);
    this.system.state.turn();
    if (this.newton.solve(this)) return true;
    step.trouble = this.newton.trouble;
    this.system.state.rollBack();
    return false;
  }

  /** Guesses that the accelerations stay as they are, or else that the velocities carry the positions on. */
  private predict(step: Step, keepAccelerations: boolean): void {
    const { lagging, sizes, beta, gamma } = this;
    const { q, v, a } = this.system.state;
    const { inertia, force } = this.weights;
    const h = step.size;
    // The lag is a fraction of the step, so it must grow with the step for the method to stay of second order.
    const growth = sizes[0] === 0 ? 1 : h / sizes[0];
    const scale = 1 / (1 - inertia);
    for (let i = 0; i < lagging.length; i++) {
      const old = a[i] + growth * (lagging[i] - a[i]);
      let next = scale * (a[i] - inertia * old);
      if (!keepAccelerations) {
        next = (1 - 0.5 / beta) * old;
        a[i] = ((1 - inertia) * next + inertia * old - force * a[i]) / (1 - force);
      }
      q[i] += h * (v[i] + h * ((0.5 - beta) * old + beta * next));
      v[i] += h * ((1 - gamma) * old + gamma * next);
    }
  }

  /**
   * The estimate of Zienkiewicz and Xie (1991), passed through the step's own matrix. That takes out what the joints
   * forbid and the modes too fast for the step, which the method damps and need not follow.
   */
  private estimateError(step: Step): void {
    const { system, error, momentum } = this;
    const { a, committed, coordinates } = system.state;
    const { roles, solver } = system.constraints;
    const factor = (step.size / 12) * this.coefficients[2];
    for (let i = 0; i < coordinates; i++) error[i] = roles[i] === Role.Free ? factor * (a[i] - committed.a[i]) : 0;
    error.fill(0, coordinates);
    if (!this.hasMass) this.mass.set(system.tangent(MASS));
    this.hasMass = true;
    multiply(system.assembler.pattern, this.mass, error, momentum);
    momentum.fill(0, coordinates);
    solver.solve(momentum, error);
    this.accuracy.judge(error, step);
  }

  /**
   * Motion that the joints dictate has no error in its positions, but its velocities and samples need steps too. Part of
   * that error is left over from earlier steps, so it may shorten the next step but never reject this one.
   */
  private addDrivenError(step: Step): void {
    const { error, momentum: drift } = this;
    const { state, assembler, constraints } = this.system;
    const { held } = constraints;
    const free = step.error;
    if (constraints.rows.length > 0) {
      assembler.conditions(1, drift);
      constraints.solver.solve(drift, error);
    } else error.fill(0);
    for (let k = 0; k < held.length; k++) {
      const { index } = held[k];
      error[index] = (step.size / 12) * (state.a[index] - state.committed.a[index]);
    }
    this.accuracy.judge(error, step);
    const effort = step.tolerance * Math.min(1, ((MOST_DRIVEN_STEPS * step.size) / this.duration) ** 2);
    step.error = Math.max(free, Math.min(step.error, effort));
  }
}
