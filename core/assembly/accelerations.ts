import { Role } from "../sparse/types.ts";
import { coefficients } from "../system/assembler.ts";
import type { System } from "../system/system.ts";

const MASS = coefficients(0, 0, 1);

/** The coordinates that have no mass, and that no joint ties to anything. Springs and dampers alone place them. */
function findLoose(system: System): number[] {
  const { matrix, diagonal, pattern } = system.assembler;
  const { roles } = system.constraints;
  const isTied = (i: number): boolean =>
    pattern.columns.subarray(pattern.rowStart[i], pattern.rowStart[i + 1]).some((j) => roles[j] === Role.Multiplier);
  const loose: number[] = [];
  for (let i = 0; i < system.state.coordinates; i++) if (matrix[diagonal[i]] === 0 && !isTied(i)) loose.push(i);
  return loose;
}

/**
 * Finds the accelerations and multipliers that fit the committed positions and velocities, and commits them.
 * Returns the index of an unknown for which that fails, or -1.
 */
export function findAccelerations(system: System): number {
  const { state, assembler, constraints } = system;
  const [errors, change] = [system.scratch(0), system.scratch(1)];
  state.a.fill(0);
  constraints.impose(2);
  system.beginIterations();
  system.tangent(MASS);
  const loose = findLoose(system);
  for (const i of loose) assembler.matrix[assembler.diagonal[i]] = 1;
  if (!system.factorAllowingIdleMotions()) return Math.max(0, constraints.solver.singularRow);
  // The second pass removes the round-off of the first, and what was added to the matrix for idle motions.
  for (let pass = 0; pass < 2; pass++) {
    assembler.residual(errors);
    assembler.conditions(2, change);
    errors.set(change.subarray(state.coordinates), state.coordinates);
    for (const i of loose) errors[i] = 0;
    constraints.solver.solve(errors, change);
    for (let i = 0; i < state.size; i++) {
      if (!Number.isFinite(change[i]))
        return Math.max(
          0,
          errors.findIndex((value) => !Number.isFinite(value)),
        );
      if (i < state.coordinates) state.a[i] -= change[i];
      else state.q[i] -= change[i];
    }
  }
  state.commit();
  return -1;
}
