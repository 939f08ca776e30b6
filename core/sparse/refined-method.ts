import type { Method, Outcome } from "./factorisation.ts";
import { rowProduct } from "./matrix.ts";
import type { SaddlePoint } from "./saddle-point.ts";

/** Adds a step of iterative refinement, which makes up for a method's imperfect scaling (Skeel 1980). */
export class RefinedMethod implements Method {
  private readonly system: SaddlePoint;
  private readonly method: Method;
  private readonly values: Float64Array;
  private readonly residual: Float64Array;

  constructor(system: SaddlePoint, method: Method) {
    this.system = system;
    this.method = method;
    this.values = new Float64Array(system.pattern.columns.length);
    this.residual = system.arena.doubles(system.pattern.size);
  }

  get dependentRows(): readonly number[] {
    return this.method.dependentRows;
  }

  get singularRow(): number {
    return this.method.singularRow;
  }

  get unstableDirections(): number {
    return this.method.unstableDirections;
  }

  remember(): Float64Array {
    return this.method.remember?.() ?? new Float64Array(0);
  }

  recall(memory: Float64Array | undefined): void {
    this.method.recall?.(memory);
  }

  factor(values: Float64Array): Outcome {
    for (let k = 0; k < this.values.length; k++) this.values[k] = values[k];
    return this.method.factor(this.values);
  }

  solve(rightHandSide: Float64Array, solution: Float64Array): void {
    const { residual, values } = this;
    const { pattern, order } = this.system;
    for (let i = 0; i < order.length; i++) residual[order[i]] = rightHandSide[order[i]];
    this.method.solve(residual, solution);
    for (let i = 0; i < order.length; i++) residual[order[i]] -= rowProduct(pattern, values, order[i], solution);
    this.method.solve(residual, residual);
    for (let i = 0; i < order.length; i++) solution[order[i]] += residual[order[i]];
  }
}
