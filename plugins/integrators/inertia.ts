import { type AnalysisContext, coefficients, hasConstantInertia, type System } from "../../core/index.ts";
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
  /** Other work shares the solver. While the system's count of factorisations is this, the factors in it are ours. */
  private readonly factorisation: Float64Array;
  /** That of the redundant rows when this object last factorised. */
  private revision = -1;

  constructor(context: AnalysisContext) {
    const system = (this.system = context.system);
    this.isConstant = hasConstantInertia(system);
    this.factorisation = context.memory(1).fill(-1);
    [this.errors, this.change] = [system.vector(), system.vector()];
  }

  /** The factors of a constant matrix are kept, since making them again gives the same bits. */
  forget(): void {
    if (!this.isConstant) this.lacksMass = false;
  }

  /** Factorises it at the current state, unless that would change nothing. `isFormed` says that the matrix is ready. */
  factor(isFormed = false): boolean {
    const { system, factorisation } = this;
    const { counts, redundancy } = system;
    const isUnchanged = this.isConstant && factorisation[0] === counts.factorisations;
    if (isUnchanged && this.revision === redundancy.revision) return true;
    if (!isFormed) system.assembler.tangent(MASS);
    if (this.lacksMass || !system.factor()) {
      if (!system.factorAllowingIdleMotions()) return false;
      this.lacksMass = true;
    }
    // A resumed run only restores the factors that it had, and must count as one that was never stopped.
    if (isUnchanged && this.revision < 0) counts.factorisations = factorisation[0];
    factorisation[0] = counts.factorisations;
    this.revision = redundancy.revision;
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
