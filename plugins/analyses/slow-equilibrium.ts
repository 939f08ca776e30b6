import { type AnalysisContext, coefficients, hasDampers } from "../../core/index.ts";
import { Equilibrium } from "./equilibrium.ts";

/** Beyond this growth of the step, the formula of second order is unstable. */
const LARGEST_GROWTH = 2.4;

/**
 * The balance of forces without inertia at the end of a time step. Dampers get their velocities from backward
 * differences of second order. They are odd in the velocities, and centrifugal and gyroscopic forces are even, so of
 * what the velocities add only the odd part is kept.
 */
export class SlowEquilibrium extends Equilibrium {
  /** Of the step being solved. */
  stepSize = 1;
  /** The size of the last step, or zero if the motion has had a kink since. */
  private readonly lastSize: Float64Array;
  private readonly lastChange: Float64Array;
  private readonly forwards: Float64Array;
  private readonly backwards: Float64Array;
  private readonly weights = coefficients(1, 0, 0);
  private readonly sum: Float64Array | undefined;
  /** The derivative of the velocities by the positions. */
  private gain = 1;

  constructor(context: AnalysisContext) {
    super(context);
    const { system } = context;
    this.lastSize = context.memory(1);
    this.lastChange = context.memory(system.state.coordinates);
    [this.forwards, this.backwards] = [system.vector(), system.vector()];
    if (hasDampers(system)) this.sum = new Float64Array(system.assembler.matrix.length);
  }

  /** Commits the step, with its velocities. */
  accept(): void {
    const { lastChange, system } = this;
    const { q, committed } = system.state;
    this.setVelocities(1);
    for (let i = 0; i < lastChange.length; i++) lastChange[i] = q[i] - committed.q[i];
    this.lastSize[0] = this.stepSize;
    system.commit();
  }

  forgetMotion(): void {
    this.lastSize[0] = 0;
  }

  override residual(into: Float64Array): void {
    const { forwards, backwards } = this;
    const { assembler, constraints } = this.system;
    if (this.sum) {
      this.setVelocities(1);
      assembler.residual(forwards);
      this.setVelocities(-1);
      assembler.residual(backwards);
    }
    this.setVelocities(0);
    super.residual(into);
    if (!this.sum) return;
    for (let i = 0; i < into.length; i++) into[i] += (forwards[i] - backwards[i]) / 2;
    for (let k = 0; k < constraints.speedRows.length; k++) into[constraints.speedRows[k]] /= this.gain;
  }

  protected override tangent(): Float64Array {
    const { sum, weights, system } = this;
    this.setVelocities(0);
    const matrix = super.tangent();
    if (!sum) return matrix;
    sum.set(matrix);
    for (let sense = -1; sense <= 1; sense += 2) {
      this.setVelocities(sense);
      weights[1] = sense * this.gain;
      system.tangent(weights);
      for (let k = 0; k < sum.length; k++) sum[k] += 0.5 * sense * matrix[k];
    }
    this.setVelocities(0);
    matrix.set(sum);
    return matrix;
  }

  private setVelocities(sense: number): void {
    const { lastChange, stepSize } = this;
    const { q, v, committed } = this.system.state;
    const growth = stepSize < LARGEST_GROWTH * this.lastSize[0] ? stepSize / this.lastSize[0] : 0;
    const ofLast = (growth * growth) / (1 + growth) / stepSize;
    this.gain = (1 + 2 * growth) / (1 + growth) / stepSize;
    for (let i = 0; i < lastChange.length; i++) {
      v[i] = sense * (this.gain * (q[i] - committed.q[i]) - ofLast * lastChange[i]);
    }
  }
}
