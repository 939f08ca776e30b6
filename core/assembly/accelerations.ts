import { Role } from "../sparse/types.ts";
import { coefficients } from "../system/assembler.ts";
import type { System } from "../system/system.ts";
import { largestWeighted } from "./misfits.ts";

const MASS = coefficients(0, 0, 1);

/** Whether a joint ties a coordinate to anything. If not, and it has no mass, springs and dampers alone place it. */
function isTied({ assembler: { pattern }, constraints: { roles } }: System, i: number): boolean {
  return pattern.columns
    .subarray(pattern.rowStart[i], pattern.rowStart[i + 1])
    .some((j) => roles[j] === Role.Multiplier);
}

/**
 * Solves for the accelerations and multipliers, without the forces on the `excused` coordinates, and leaves the last
 * correction in `change`. Returns the index of an unknown that is not finite, or -1.
 */
function balance(system: System, excused: readonly number[], change: Float64Array): number {
  const { state, assembler, constraints } = system;
  const errors = system.scratch(0);
  state.a.fill(0);
  state.q.fill(0, state.coordinates);
  constraints.impose(2);
  let ignored: number[] | undefined;
  // The second pass removes the round-off of the first, and what was added to the matrix for idle motions.
  for (let pass = 0; pass < 2; pass++) {
    assembler.residual(errors);
    assembler.conditions(2, change);
    errors.set(change.subarray(state.coordinates), state.coordinates);
    ignored ??= excused.map((i) => errors[i]);
    ignored.forEach((force, k) => (errors[excused[k]] -= force));
    constraints.solver.solve(errors, change);
    if (!change.every(Number.isFinite))
      return Math.max(
        0,
        errors.findIndex((value) => !Number.isFinite(value)),
      );
    for (let i = 0; i < state.coordinates; i++) state.a[i] -= change[i];
    for (let i = state.coordinates; i < state.size; i++) state.q[i] -= change[i];
  }
  return -1;
}

/** The massless coordinates whose accelerations the second pass has doubled: a force drives them, and no inertia. */
function findRunaways(system: System, massless: readonly number[], change: Float64Array): number[] {
  const { state, scales } = system;
  const correction = largestWeighted(system, change, state.coordinates);
  if (correction <= 0.25 * largestWeighted(system, state.a, state.coordinates)) return [];
  return massless.filter((i) => Math.abs(change[i]) * scales.weights[i] > 1e-6 * correction);
}

/**
 * Finds the accelerations and multipliers that fit the committed positions and velocities, and commits them. A motion
 * without mass gets none of its own: the first step brings it to its balance.
 * Returns the index of an unknown for which that fails, or -1.
 */
export function findAccelerations(system: System): number {
  const { state, assembler, constraints } = system;
  const change = system.scratch(1);
  state.a.fill(0);
  constraints.impose(2);
  system.beginIterations();
  const matrix = system.tangent(MASS);
  const massless = [...system.scales.turns.keys()].filter((i) => matrix[assembler.diagonal[i]] === 0);
  const loose = massless.filter((i) => !isTied(system, i));
  for (const i of loose) matrix[assembler.diagonal[i]] = 1;
  if (!system.factorAllowingIdleMotions()) return Math.max(0, constraints.solver.singularRow);
  let trouble = balance(system, loose, change);
  const runaways = trouble < 0 ? findRunaways(system, massless, change) : [];
  if (runaways.length > 0) trouble = balance(system, [...new Set([...loose, ...runaways])], change);
  if (trouble < 0) state.commit();
  return trouble;
}
