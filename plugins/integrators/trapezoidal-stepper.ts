import type { Accuracy, AnalysisContext, Step, Stepper } from "../../core/index.ts";
import { Inertia } from "./inertia.ts";
import { NewmarkFormula } from "./newmark-formula.ts";
import { NewtonLoop } from "./newton-loop.ts";
import { Projection } from "./projection.ts";

/**
 * The trapezoidal rule on the equations with the joints' conditions on the accelerations, followed by a projection of
 * the positions and velocities (Garcia-Vallejo and others, 2004).
 */
export class TrapezoidalStepper implements Stepper {
  readonly order = 2;
  private readonly accuracy: Accuracy;
  private readonly formula: NewmarkFormula;
  private readonly loop: NewtonLoop;
  private readonly inertia: Inertia;
  private readonly projection: Projection;
  private readonly error: Float64Array;

  constructor(context: AnalysisContext, accuracy: Accuracy) {
    const { system } = context;
    this.accuracy = accuracy;
    this.formula = new NewmarkFormula(context, 0);
    this.loop = new NewtonLoop(system, accuracy, this.formula);
    this.inertia = new Inertia(context);
    this.projection = new Projection(system, this.inertia);
    this.error = system.vector();
  }

  restart(): void {
    this.formula.restart();
    this.forget();
  }

  forget(): void {
    this.loop.forget();
    this.inertia.forget();
  }

  attempt(step: Step): boolean {
    const { loop, error } = this;
    if (!loop.solve(step)) return false;
    if (this.accuracy.isAdaptive) {
      this.formula.estimateError(step, error);
      loop.filter(error);
      this.accuracy.judge(error, step);
    }
    return this.projection.project(step, false);
  }

  accept(step: Step): void {
    this.formula.accept(step);
  }
}
