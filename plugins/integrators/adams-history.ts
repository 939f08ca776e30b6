import type { AnalysisContext, Step, System, TimeSpan } from "../../core/index.ts";
import { completeState, keepFree } from "./vectors.ts";

/** The first step, which is of low order, as a share of a fixed step or else of the duration. */
const FIRST_OF_STEP = 1 / 128;
const FIRST_OF_DURATION = 1e-6;
const LARGEST_GROWTH = 2;

/**
 * The last three states of a run, and the polynomials of Adams through their rates, for steps of any sizes.
 * Rotations are stepped as rotation vectors from the last commit, so the old rates are carried into that chart.
 */
export class AdamsHistory {
  /** The weights of the rates at the end of the step in the correctors of third and of fourth order. */
  thirdOrderWeight = 0.5;
  fourthOrderWeight = 0.5;
  private readonly system: System;
  private readonly firstStep: number;
  /** The last two steps, the latest first; zero where there has been none. */
  private readonly sizes: Float64Array;
  /** At the starts of those steps: the velocities, the accelerations, and the rotation vectors from the last commit. */
  private readonly velocities: readonly Float64Array[];
  private readonly accelerations: readonly Float64Array[];
  private readonly turns: readonly Float64Array[];
  private readonly rates: readonly Float64Array[];
  /** The rates of the coordinates that the predictor expects at the end of the step. */
  private readonly expected: Float64Array;
  /** The weights of the old rates: three in their integral over the step, then two in their value at its end. */
  private readonly weights = new Float64Array(5);

  constructor(context: AnalysisContext, { step, duration }: TimeSpan) {
    const { coordinates, rotations } = (this.system = context.system).state;
    this.firstStep = step === undefined ? FIRST_OF_DURATION * duration : FIRST_OF_STEP * step;
    this.sizes = context.memory(2);
    [this.velocities, this.accelerations, this.turns] = [coordinates, coordinates, 3 * rotations.length].map(
      (length) => [context.memory(length), context.memory(length)],
    );
    this.rates = [new Float64Array(coordinates), new Float64Array(coordinates)];
    this.expected = new Float64Array(coordinates);
  }

  get largestStep(): number {
    return LARGEST_GROWTH * this.sizes[0] || this.firstStep;
  }

  restart(): void {
    this.sizes.fill(0);
  }

  /** Moves the state by the Adams-Bashforth formula, and extrapolates its accelerations. */
  predict(step: Step): void {
    const { weights: w, expected, rates, accelerations } = this;
    const { q, v, a } = this.system.state;
    this.weigh(step);
    this.carryRates(0);
    this.carryRates(1);
    const { committed } = this.system.state;
    const r1 = rates[0];
    const r2 = rates[1];
    const a1 = accelerations[0];
    const a2 = accelerations[1];
    for (let i = 0; i < expected.length; i++) {
      q[i] = committed.q[i] + (w[0] * v[i] + w[1] * (r1[i] - v[i]) + w[2] * (r2[i] - v[i]));
      expected[i] = v[i] + w[3] * (r1[i] - v[i]) + w[4] * (r2[i] - v[i]);
      v[i] += w[0] * a[i] + w[1] * (a1[i] - a[i]) + w[2] * (a2[i] - a[i]);
      a[i] += w[3] * (a1[i] - a[i]) + w[4] * (a2[i] - a[i]);
    }
    completeState(this.system);
  }

  /** Writes by how much the rates of the free coordinates exceed those expected. A corrector adds a multiple of it. */
  surprise(into: Float64Array): void {
    const { expected } = this;
    const { state } = this.system;
    into.set(state.v);
    state.toCoordinateChange(into);
    for (let i = 0; i < expected.length; i++) into[i] -= expected[i];
    keepFree(this.system, into);
  }

  /** The error of the third-order corrector in the positions, divided by the step. */
  estimateError(step: Step, into: Float64Array): void {
    if (this.sizes[0] === 0) return this.estimateFirstError(step, into);
    const isStarting = this.sizes[1] === 0;
    const weight = isStarting ? this.thirdOrderWeight : this.thirdOrderWeight - this.fourthOrderWeight;
    const factor = weight / step.size;
    this.surprise(into);
    for (let i = 0; i < into.length; i++) into[i] *= factor;
  }

  accept(step: Step): void {
    const { sizes, velocities, accelerations } = this;
    const { q, committed, rotations } = this.system.state;
    sizes[1] = sizes[0];
    sizes[0] = step.size;
    velocities[1].set(velocities[0]);
    accelerations[1].set(accelerations[0]);
    for (let i = 0; i < velocities[0].length; i++) {
      velocities[0][i] = committed.v[i];
      accelerations[0][i] = committed.a[i];
    }
    const last = this.turns[0];
    const older = this.turns[1];
    for (let r = 0; r < rotations.length; r++) {
      const i = rotations[r];
      // Two turns compose to their sum and half their cross product; the rest is of fourth order in the step.
      for (let c = 0; c < 3; c++) {
        const next = (c + 1) % 3;
        const third = (c + 2) % 3;
        const cross = q[i + next] * last[3 * r + third] - q[i + third] * last[3 * r + next];
        older[3 * r + c] = last[3 * r + c] - q[i + c] - 0.5 * cross;
      }
      for (let c = 0; c < 3; c++) last[3 * r + c] = -q[i + c];
    }
  }

  /** The first step takes the acceleration as constant for the positions. */
  private estimateFirstError(step: Step, into: Float64Array): void {
    const { a, committed } = this.system.state;
    for (let i = 0; i < into.length; i++) into[i] = (step.size / 6) * (a[i] - committed.a[i]);
    keepFree(this.system, into);
  }

  /** Finds the old rates of the coordinates. It overwrites the rotation vectors of the state. */
  private carryRates(age: number): void {
    const { state } = this.system;
    const { q, rotations } = state;
    const turns = this.turns[age];
    for (let k = 0; k < turns.length; k++) q[rotations[(k / 3) | 0] + (k % 3)] = turns[k];
    this.rates[age].set(this.velocities[age]);
    state.toCoordinateChange(this.rates[age]);
  }

  /** The weights apply to the latest rate, and to the older ones' differences from it. Missing ones are zero. */
  private weigh({ size: h }: Step): void {
    const { weights, sizes } = this;
    const h1 = sizes[0];
    const h2 = sizes[1];
    const integral = h * h * (h / 3 + h1 / 2);
    const value = h * (h + h1);
    const byFirst = h1 > 0 ? 1 / h1 : 0;
    const byLast = h2 > 0 ? 1 / (h2 * (h1 + h2)) : 0;
    const byMiddle = h2 > 0 ? byFirst / h2 : 0;
    weights[0] = h;
    weights[1] = -0.5 * h * h * byFirst - integral * byMiddle;
    weights[2] = integral * byLast;
    weights[3] = -h * byFirst - value * byMiddle;
    weights[4] = value * byLast;
    this.thirdOrderWeight = h1 > 0 ? integral / value : h / 2;
    // The cubic that vanishes at the three old times, integrated over the step, over its value at the end.
    const cubic = h * h * h * (h / 4 + h1 / 3) + (h1 + h2) * integral;
    this.fourthOrderWeight = h2 > 0 ? cubic / (value * (h + h1 + h2)) : this.thirdOrderWeight;
  }
}
