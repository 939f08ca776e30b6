import type { AnalysisContext, Step, System } from "../../core/index.ts";
import { contractingStep, type Formula, type Spectrum } from "./formula.ts";
import { completeState, keepFree } from "./vectors.ts";

/**
 * The HHT formula, which is the trapezoidal rule if alpha is zero. It blends the accelerations of the two ends of the
 * step rather than the forces, which keeps it of second order with nonlinear joints.
 */
export class NewmarkFormula implements Formula {
  readonly order = 2;
  readonly largestStep = Infinity;
  toVelocity = 0.5;
  toPosition = 0.5;
  private readonly system: System;
  private readonly alpha: number;
  private readonly beta: number;
  private readonly gamma: number;
  /** By how much the blended acceleration exceeds the true one, per unit of the last step. */
  private readonly lag: Float64Array;

  constructor(context: AnalysisContext, alpha: number) {
    this.system = context.system;
    this.alpha = alpha;
    this.beta = (1 - alpha) ** 2 / 4;
    this.gamma = 0.5 - alpha;
    this.lag = context.memory(context.system.state.coordinates);
  }

  restart(): void {
    this.lag.fill(0);
  }

  predict(step: Step): void {
    const { lag, alpha, beta, gamma } = this;
    const { q, v, a } = this.system.state;
    const h = step.size;
    this.toVelocity = (1 + alpha) * gamma * h;
    this.toPosition = (1 + alpha) * beta * h * h;
    for (let i = 0; i < lag.length; i++) {
      q[i] += h * (v[i] + h * (0.5 * a[i] + (0.5 - beta) * h * lag[i]));
      v[i] += h * (a[i] + (1 - gamma) * h * lag[i]);
    }
    completeState(this.system);
  }

  /** Zienkiewicz and Xie (1991). */
  estimateError(step: Step, into: Float64Array): void {
    const { a, committed } = this.system.state;
    const factor = step.size * (this.beta - 1 / (6 * (1 + this.alpha))) * (1 + this.alpha);
    for (let i = 0; i < this.lag.length; i++) into[i] = factor * (a[i] - committed.a[i]);
    keepFree(this.system, into);
  }

  accept(step: Step): void {
    const { lag } = this;
    const { a, committed } = this.system.state;
    const factor = this.alpha / step.size;
    for (let i = 0; i < lag.length; i++) lag[i] = factor * (a[i] - committed.a[i]);
  }

  stableStep(spectrum: Spectrum): number {
    return contractingStep(spectrum, (1 + this.alpha) * this.gamma, (1 + this.alpha) * this.beta);
  }
}
