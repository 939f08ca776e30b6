import { coefficients } from "../system/assembler.ts";
import type { System } from "../system/system.ts";
import { findMisfits, jointsBehind, largestWeighted, namesOf, refuse } from "./misfits.ts";

/** Misfits as fractions of the largest speed: one that needs no mending, and one that is a contradiction. */
const FITS = 1e-13;
export const CONTRADICTS = 1e-6;

const MASS = coefficients(0, 0, 1);

/** Forms the mass matrix, with a little mass for whatever has none. */
export function formInertia(system: System): Float64Array {
  const matrix = system.tangent(MASS);
  const { diagonal } = system.assembler;
  const { weights } = system.scales;
  const little = 1e-8 * system.meanDiagonal() || 1;
  for (let i = 0; i < system.state.coordinates; i++) matrix[diagonal[i]] ||= little * weights[i] * weights[i];
  return matrix;
}

/** Changes the velocities as the joints' impulses would, until they fit. Throws a `ModelError` if they cannot. */
export function fitVelocities(system: System): void {
  const { state } = system;
  const [errors, change] = [system.scratch(0), system.scratch(1)];
  let misfit = findMisfits(system, 1, errors);
  const speed = Math.max(misfit, largestWeighted(system, state.v, state.coordinates));
  if (misfit <= FITS * speed) return;
  formInertia(system);
  system.factorAllowingIdleMotions();
  for (let pass = 0; pass < 3 && misfit > FITS * speed; pass++) {
    system.cancel(errors, change);
    for (let i = 0; i < state.coordinates; i++) state.v[i] += change[i];
    misfit = findMisfits(system, 1, errors);
  }
  state.commit();
  if (misfit <= CONTRADICTS * speed) return;
  const partners = [...system.redundancy.involved].map((index) => system.constraints.ownerOf(index)!);
  const culprits = [...new Set([...partners, ...jointsBehind(system, errors)])];
  const message = `the speeds of ${namesOf(culprits)} contradict each other at t = ${system.clock.time} s`;
  refuse(message, "a mechanism takes only as many drives as it has free motions", culprits);
}
