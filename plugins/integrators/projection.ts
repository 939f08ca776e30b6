import type { Step, System } from "../../core/index.ts";
import { Closure, type Corrector } from "./closure.ts";
import type { Inertia } from "./inertia.ts";

/** Takes the drift out of the joints, by the change of positions and of velocities that is least in the mass metric. */
export class Projection implements Corrector {
  private readonly system: System;
  private readonly inertia: Inertia;
  private readonly closure: Closure;
  private hasFactors = false;

  constructor(system: System, inertia: Inertia) {
    this.system = system;
    this.inertia = inertia;
    this.closure = new Closure(system, this);
  }

  /** `hasFactors` says that the solver holds the inertia of a nearby state. */
  project(step: Step, hasFactors: boolean): boolean {
    const { closure } = this;
    if (this.system.constraints.rows.length === 0) return true;
    this.hasFactors = hasFactors;
    if (closure.close(0, this.hasFactors) && closure.close(1, this.hasFactors)) return true;
    step.trouble = closure.trouble;
    return false;
  }

  select(misfits: Float64Array): void {
    const { rows, solver } = this.system.constraints;
    for (let k = 0; k < rows.length; k++) {
      if (solver.ignored[rows[k]] + solver.dependent[rows[k]] > 0) misfits[rows[k]] = 0;
    }
  }

  renew(): boolean {
    return (this.hasFactors = this.inertia.factor());
  }

  correct(misfits: Float64Array, level: number): void {
    const { state, constraints } = this.system;
    constraints.solver.solve(misfits, misfits);
    for (let i = 0; i < state.size; i++) misfits[i] = i < state.coordinates ? -misfits[i] : 0;
    if (level === 0) state.move(misfits);
    else for (let i = 0; i < state.coordinates; i++) state.v[i] += misfits[i];
  }
}
