import { AugmentedMethod } from "./augmented-method.ts";
import type { Method, Outcome } from "./factorisation.ts";
import { PivotingMethod } from "./pivoting-method.ts";
import { RefinedMethod } from "./refined-method.ts";
import { describeSaddlePoint, type SaddlePoint } from "./saddle-point.ts";
import { StaticMethod } from "./static-method.ts";
import type { LinearSolver, LinearSolverFactory } from "./types.ts";

/** Tries the methods from the cheapest up, and builds each only when it is first needed. */
class EscalatingSolver implements LinearSolver {
  readonly ignored: Uint8Array;
  readonly dependent: Uint8Array;
  dependentCount = 0;
  singularRow = -1;
  private readonly builders: (() => Method)[];
  private readonly methods: Method[];
  private current: Method;

  constructor(system: SaddlePoint) {
    this.ignored = system.ignored;
    this.dependent = new Uint8Array(system.pattern.size);
    this.builders = [
      (): Method => new StaticMethod(system),
      ...(system.multipliers.length > 0 ? [(): Method => new RefinedMethod(system, new AugmentedMethod(system))] : []),
      (): Method => new RefinedMethod(system, new PivotingMethod(system)),
    ];
    this.current = this.builders[0]();
    this.methods = [this.current];
  }

  get unstableDirections(): number {
    return this.singularRow < 0 ? this.current.unstableDirections : -1;
  }

  factor(values: Float64Array): boolean {
    let outcome: Outcome = "unreliable";
    for (let level = 0; outcome === "unreliable"; level++) {
      this.current = this.methods[level] ??= this.builders[level]();
      outcome = this.current.factor(values);
    }
    const { dependentRows, singularRow } = this.current;
    if (this.dependentCount > 0) this.dependent.fill(0);
    this.dependentCount = dependentRows.length;
    for (let i = 0; i < dependentRows.length; i++) this.dependent[dependentRows[i]] = 1;
    this.singularRow = outcome === "solved" ? -1 : singularRow;
    return outcome === "solved";
  }

  remember(): Float64Array[] {
    return this.methods.map((method) => method.remember?.() ?? new Float64Array(0));
  }

  recall(memories: readonly Float64Array[]): void {
    this.dependent.fill(0);
    this.dependentCount = 0;
    this.builders.slice(0, memories.length).forEach((build, level) => (this.methods[level] ??= build()));
    this.methods.forEach((method, level) => method.recall?.(memories.at(level)));
  }

  solve(rightHandSide: Float64Array, solution: Float64Array): void {
    this.current.solve(rightHandSide, solution);
  }
}

export const createLinearSolver: LinearSolverFactory = (arena, pattern, roles) =>
  new EscalatingSolver(describeSaddlePoint(arena, pattern, roles));
