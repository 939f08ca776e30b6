import { coefficients, hasConstantInertia, type System } from "../../core/index.ts";
import { indexOneResidual } from "./vectors.ts";

export const MASS = coefficients(0, 0, 1);

/** The matrix of masses and joints, [M G^T; G 0], in the system's solver. */
export class Inertia {
  readonly isConstant: boolean;
  /** Whether some motion that the joints allow has no mass. */
  lacksMass = false;
  private readonly system: System;
  private readonly errors: Float64Array;
  private readonly change: Float64Array;
  /** Other work shares the solver, so these tell whether the factors in it are still those of this matrix. */
  private factorisation = -1;
  private revision = -1;

  constructor(system: System) {
    this.system = system;
    this.isConstant = hasConstantInertia(system);
    [this.errors, this.change] = [system.vector(), system.vector()];
  }

  forget(): void {
    this.factorisation = -1;
    this.lacksMass = false;
  }

  /** Factorises it at the current state, unless that would change nothing. `isFormed` says that the matrix is ready. */
  factor(isFormed = false): boolean {
    const { system } = this;
    const { revision } = system.redundancy;
    if (this.isConstant && this.factorisation === system.counts.factorisations && this.revision === revision)
      return true;
    if (!isFormed) system.assembler.tangent(MASS);
    this.factorisation = -1;
    if (this.lacksMass || !system.factor()) {
      if (!system.factorAllowingIdleMotions()) return false;
      this.lacksMass = true;
    }
    this.factorisation = system.counts.factorisations;
    this.revision = revision;
    return true;
  }

  /** Corrects the accelerations and multipliers of the state, with the last factors. */
  accelerate(): void {
    const { system, errors, change } = this;
    const { q, a, coordinates, size } = system.state;
    system.counts.iterations++;
    indexOneResidual(system, errors, change);
    system.constraints.solver.solve(errors, change);
    for (let i = 0; i < coordinates; i++) a[i] -= change[i];
    for (let i = coordinates; i < size; i++) q[i] -= change[i];
  }
}
