import { coefficients } from "../system/assembler.ts";
import type { System } from "../system/system.ts";
import { findMisfits, jointsAtOdds, largestWeighted, namesOf, refuse } from "./misfits.ts";

/** Misfits as fractions of the largest speed: one that needs no mending, and one that is a contradiction. */
const FITS = 1e-13;
export const CONTRADICTS = 1e-6;
export const ONE_DRIVE_EACH = "a mechanism takes only as many drives as it has free motions";

const MASS = coefficients(0, 0, 1);

export const speedOf = (system: System): number => largestWeighted(system, system.state.v, system.state.coordinates);

/** Forms the mass matrix, with a little mass for whatever has none. */
export function formInertia(system: System): Float64Array {
  const matrix = system.tangent(MASS);
  const { diagonal } = system.assembler;
  const { weights } = system.scales;
  const little = 1e-8 * system.meanDiagonal() || 1;
  for (let i = 0; i < system.state.coordinates; i++) matrix[diagonal[i]] ||= little * weights[i] * weights[i];
  return matrix;
}

/**
 * Changes the velocities (1) or accelerations (2) as little as it can, in the measure of kinetic energy, to fit the
 * joints. Gives the misfits that remain, in a scratch vector, if they are a contradiction beside `scale`.
 */
export function project(system: System, level: number, scale: number): Float64Array | undefined {
  const { state } = system;
  const rates = level === 1 ? state.v : state.a;
  const [errors, change] = [system.scratch(0), system.scratch(1)];
  let misfit = findMisfits(system, level, errors);
  const size = Math.max(misfit, scale);
  if (misfit <= FITS * size) return undefined;
  formInertia(system);
  system.factorAllowingIdleMotions();
  for (let pass = 0; pass < 3 && misfit > FITS * size; pass++) {
    system.cancel(errors, change);
    for (let i = 0; i < state.coordinates; i++) rates[i] += change[i];
    misfit = findMisfits(system, level, errors);
  }
  state.commit();
  return misfit <= CONTRADICTS * size ? undefined : errors;
}

/** Changes the velocities as the joints' impulses would, until they fit. Throws a `ModelError` if they cannot. */
export function fitVelocities(system: System): void {
  const misfits = project(system, 1, speedOf(system));
  if (!misfits) return;
  const culprits = jointsAtOdds(system, misfits);
  const message = `the speeds of ${namesOf(culprits)} contradict each other at t = ${system.clock.time} s`;
  refuse(message, ONE_DRIVE_EACH, culprits);
}
