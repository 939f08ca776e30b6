import {
  type AnalysisContext,
  coefficients,
  entryIndex,
  mat,
  type Matrix3,
  Role,
  type System,
  vec,
  type Vector3,
} from "../../core/index.ts";
import { forEachEntry, pinIdleMotions, tangentOf, withoutConditions } from "./eigenproblem.ts";

/** Small motions obey (s² M + s C + K) x = 0. A condition on speeds has its row in C and K, any other in K alone. */
export interface Linearised {
  readonly stiffness: Float64Array;
  readonly damping: Float64Array;
  readonly mass: Float64Array;
}

/** An inertia that changes by less than this share as it turns is that of a body of revolution. */
const ROUNDNESS = 1e-3;
/** In rad/s: a slower spin is what round-off leaves of rest. */
const LEAST_SPIN = 1e-6;
/** A force out of balance counts beyond these shares of the forces that meet, and of those of a large motion. */
const IMBALANCE = 1e-6;
const ROUND_OFF = 1e-14;

/** Adds to the three columns of a rotation in `target` those of `source` times a matrix. */
function addProduct(system: System, target: Float64Array, source: Float64Array, first: number, by: Matrix3): void {
  const { pattern } = system.assembler;
  for (const row of new Set(pattern.columns.subarray(pattern.rowStart[first], pattern.rowStart[first + 3]))) {
    const entries = [0, 1, 2].map((k) => entryIndex(pattern, row, first + k));
    const product = mat.apply(mat.transpose(by), vec.from(entries.map((entry) => source[entry] ?? 0)));
    entries.forEach((entry, k) => entry >= 0 && (target[entry] += product[k]));
  }
}

function isRoundAbout(system: System, mass: Float64Array, first: number, spin: Vector3): boolean {
  const inertia = mat.build((i, j) => mass[entryIndex(system.assembler.pattern, first + i, first + j)] ?? 0);
  const turn = mat.skew(vec.unit(spin));
  const change = mat.add(mat.product(turn, inertia), mat.scale(-1, mat.product(inertia, turn)));
  return mat.contract(change, change) <= ROUNDNESS ** 2 * mat.contract(inertia, inertia);
}

/**
 * The velocities w of a rotation are in its own axes, so a small turn x changes them by x' + w × x. For a body of
 * revolution, x is taken in axes that do not spin: w then changes by x', and its rate by x'' - w × x'.
 */
function accountForSpins(context: AnalysisContext, { stiffness, damping, mass }: Linearised): void {
  const { system } = context;
  const { v, rotations } = system.state;
  for (const first of rotations) {
    const spin = vec.from([...v.subarray(first, first + 3)]);
    if (vec.norm(spin) <= LEAST_SPIN) continue;
    if (isRoundAbout(system, mass, first, spin)) {
      addProduct(system, damping, mass, first, mat.skew(vec.neg(spin)));
      continue;
    }
    addProduct(system, stiffness, damping, first, mat.skew(spin));
    addProduct(system, damping, mass, first, mat.skew(spin));
    context.warn(
      `"${system.ownerOf(first).name}" spins but is no body of revolution about that axis, so its modes are those seen in its own turning axes`,
      "they hold while nothing that resists its tilting stands still; otherwise use a dynamic analysis",
      first,
    );
  }
}

function addIdleSprings(system: System, { stiffness, damping, mass }: Linearised): void {
  const { matrix, diagonal } = system.assembler;
  const [springs, inertia] = [stiffness, mass].map((values) => (matrix.set(values), system.meanDiagonal()));
  const root = Math.sqrt(springs / inertia) || 1;
  matrix.forEach((_, k) => (matrix[k] = stiffness[k] + root * (damping[k] + root * mass[k])));
  for (const [index, spring] of pinIdleMotions(system)) stiffness[diagonal[index]] += spring;
}

export function actsOnFree(system: System, matrix: Float64Array): boolean {
  const { roles } = system.constraints;
  let acts = false;
  forEachEntry(system, (k, row, column) => {
    acts ||= matrix[k] !== 0 && roles[row] !== Role.Held && roles[column] === Role.Free;
  });
  return acts;
}

/** About the current state, whose accelerations and multipliers must fit it. */
export function linearise(context: AnalysisContext): Linearised {
  const { system } = context;
  const { rowStart } = system.assembler.pattern;
  const stiffness = tangentOf(system, coefficients(1, 0, 0, 1));
  const conditions = tangentOf(system, coefficients(0, 0, 0));
  const damping = withoutConditions(system, tangentOf(system, coefficients(0, 1, 0)));
  const mass = withoutConditions(system, tangentOf(system, coefficients(0, 0, 1)));
  if (!actsOnFree(system, mass)) {
    context.fail("nothing that has mass can move", "give the material a density, or remove a support");
  }
  for (const row of system.constraints.speedRows) {
    for (let k = rowStart[row]; k < rowStart[row + 1]; k++) stiffness[k] -= damping[k] = conditions[k];
  }
  const linearised = { stiffness, damping, mass };
  accountForSpins(context, linearised);
  addIdleSprings(system, linearised);
  return linearised;
}

/** The coordinate whose forces are furthest out of balance without inertia, or -1 if none clearly is. */
export function findUnbalanced(system: System): number {
  const { state, assembler, constraints, scales } = system;
  const [stiffness, damping] = [coefficients(1, 0, 0), coefficients(0, 1, 0)].map((part) => tangentOf(system, part));
  const allowed = new Float64Array(state.size);
  forEachEntry(system, (k, row, column) => {
    const roundOff = column < state.coordinates ? ROUND_OFF / scales.weights[column] : 0;
    allowed[row] += Math.abs(stiffness[k]) * (IMBALANCE * Math.abs(state.q[column]) + roundOff);
    allowed[row] += IMBALANCE * Math.abs(damping[k] * state.v[column]);
  });
  const [forces, accelerations] = [system.vector(), state.a.slice()];
  state.a.fill(0);
  assembler.residual(forces);
  state.a.set(accelerations);
  const free = [...forces.keys()].filter((i) => constraints.roles[i] === Role.Free);
  let largest = free.reduce((most, i) => Math.max(most, allowed[i] / scales.weights[i]), 0);
  let worst = -1;
  for (const i of free) {
    const force = Math.abs(forces[i]) / scales.weights[i];
    if (force > largest) [largest, worst] = [force, i];
  }
  return worst;
}
