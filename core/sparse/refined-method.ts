import type { Method, Outcome } from "./factorisation.ts";
import { copier, ProductSums } from "./product-sums.ts";
import type { SaddlePoint } from "./saddle-point.ts";
import { Role } from "./types.ts";

/** Adds a step of iterative refinement, which makes up for a method's imperfect scaling (Skeel 1980). */
export class RefinedMethod implements Method {
  private readonly method: Method;
  private readonly values: Float64Array;
  private readonly estimate: Float64Array;
  private readonly residual: Float64Array;
  private readonly subtractProduct: ProductSums;
  private readonly copy: (source: Float64Array, target: Float64Array) => void;

  constructor({ arena, pattern, order, roles }: SaddlePoint, method: Method) {
    const { size, rowStart, columns } = pattern;
    this.method = method;
    this.values = arena.doubles(columns.length);
    this.estimate = arena.doubles(size);
    this.residual = arena.doubles(size);
    this.copy = copier(arena);
    this.subtractProduct = new ProductSums(arena, size + columns.length, [this.residual, this.values, this.estimate]);
    for (const row of order) {
      this.subtractProduct.startSum(row);
      for (let k = rowStart[row]; k < rowStart[row + 1]; k++) {
        if (roles[columns[k]] !== Role.Held) this.subtractProduct.addTerm(k, columns[k]);
      }
    }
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
    this.copy(values, this.values);
    return this.method.factor(this.values);
  }

  solve(rightHandSide: Float64Array, solution: Float64Array): void {
    const { residual, estimate } = this;
    this.copy(rightHandSide, residual);
    this.method.solve(residual, estimate);
    this.subtractProduct.run();
    this.method.solve(residual, residual);
    for (let row = 0; row < residual.length; row++) solution[row] = estimate[row] + residual[row];
  }
}
