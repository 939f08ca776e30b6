import { seededNoise } from "../sparse/matrix.ts";
import { coefficients } from "../system/assembler.ts";
import type { Owner } from "../system/blueprint.ts";
import type { System } from "../system/system.ts";
import { findMisfits, jointsAtOdds, jointsBehind, largestWeighted } from "./misfits.ts";

/** Gaps as fractions of the model's size: one that needs no closing, and one that counts as open. */
export const CLOSED = 1e-13;
export const OPEN = 1e-8;
const MAX_ITERATIONS = 100;
/** No iteration turns anything further, in radians, so that a long way stays on one branch. */
const LARGEST_TURN = 0.3;
const ANCHOR_WEIGHT = 1e8;

export interface ClosingOptions {
  /** The largest gap that counts as closed, if the iterations get no further. */
  readonly tolerance?: number;
  /** How far to push a mechanism that is stuck in a singular position, as a fraction of the model's size. */
  readonly nudge?: number;
  /** Coordinates that are to move last of all. */
  readonly anchored?: readonly number[];
  /** The rows to leave out. By default, those that are redundant at each iteration. */
  readonly leftOut?: readonly number[];
}

export interface Closing {
  /** The sum of all moves. */
  readonly moved: Float64Array;
  /** The joints that keep each other from closing; none if it succeeded. */
  readonly culprits: readonly Owner[];
}

/** Stiffness first, so that a flexible body moves as a whole where it can; mass decides what stiffness leaves open. */
function factorLeastEffort(system: System, anchored: readonly number[]): void {
  system.beginIterations();
  system.tangent(coefficients(0, 0, 1));
  const mass = system.meanDiagonal();
  system.tangent(coefficients(1, 0, 0));
  const stiffness = system.meanDiagonal();
  const massShare = mass > 0 && stiffness > 0 ? (1e-10 * stiffness) / mass : 1;
  system.tangent(coefficients(1, 0, massShare));
  system.addToDiagonal(1e-3 * massShare * mass || 1e-13 * stiffness || 1);
  for (const i of anchored) system.assembler.matrix[system.assembler.diagonal[i]] *= ANCHOR_WEIGHT;
  system.factor();
}

/** A move of this size that the joints allow: the way that the loads push, or else any way. */
function findNudge(system: System, size: number, into: Float64Array): void {
  const { state, assembler, constraints, scales } = system;
  assembler.residual(into);
  into.fill(0, state.coordinates);
  const noise = seededNoise();
  const trace = 1e-6 * into.reduce((most, force, i) => Math.max(most, Math.abs(force) / scales.weights[i]), 0) || 1;
  for (let i = 0; i < state.coordinates; i++) into[i] = trace * scales.weights[i] * noise() - into[i];
  constraints.solver.solve(into, into);
  const length = largestWeighted(system, into, state.coordinates);
  into.forEach((value, i) => (into[i] = length > 0 ? (value * size) / length : 0));
}

function moveBy(system: System, change: Float64Array, moved: Float64Array): void {
  const { state, scales } = system;
  change.fill(0, state.coordinates);
  const turn = scales.turns.reduce((most, turns, i) => Math.max(most, turns * Math.abs(change[i])), 0);
  const cut = Math.min(1, LARGEST_TURN / turn);
  change.forEach((value, i) => (moved[i] += change[i] = cut * value));
  state.move(change);
  // The joints must count the turns of a long way.
  if (cut < 1) system.assembler.commit();
  state.commit();
}

function iterate(system: System, { tolerance = OPEN, nudge = 0, anchored = [], leftOut }: ClosingOptions): Closing {
  const { state, redundancy } = system;
  const [errors, change] = [system.scratch(0), system.scratch(1)];
  const [moved, resistance] = [new Float64Array(state.size), new Float64Array(state.size)];
  let gap = findMisfits(system, 0, errors);
  for (let iteration = 0, previous = Infinity; iteration < MAX_ITERATIONS && gap > CLOSED; iteration++) {
    if (gap < tolerance && gap > 0.9 * previous) break;
    redundancy.leaveOut(leftOut ?? redundancy.find()?.redundant ?? []);
    factorLeastEffort(system, anchored);
    system.cancel(errors, change);
    resistance.set(change.subarray(state.coordinates), state.coordinates);
    if (largestWeighted(system, change, state.coordinates) < 1e-6 * gap) {
      resistance.fill(0);
      if (nudge === 0 || gap < tolerance) break;
      findNudge(system, nudge, change);
      nudge = 0;
    }
    moveBy(system, change, moved);
    [previous, gap] = [gap, findMisfits(system, 0, errors)];
  }
  if (gap <= tolerance) return { moved, culprits: [] };
  findMisfits(system, 0, errors);
  const culprits = new Set([...jointsBehind(system, resistance), ...jointsAtOdds(system, errors)]);
  return { moved, culprits: [...culprits] };
}

/** Moves the bodies as little as it can towards closing every joint, by Gauss-Newton steps, and commits the state. */
export function tryClosing(system: System, options: ClosingOptions = {}): Closing {
  const { state, redundancy } = system;
  const { rows } = redundancy;
  const multipliers = state.q.slice(state.coordinates);
  state.q.fill(0, state.coordinates);
  const closing = iterate(system, options);
  state.q.set(multipliers, state.coordinates);
  state.commit();
  redundancy.leaveOut(rows);
  return closing;
}

/** Does some work, and then puts the state and the clock back to the last commit before it. */
export function onTrial<T>(system: System, work: () => T): T {
  const { state, clock, redundancy } = system;
  const { rows } = redundancy;
  const saved = state.all.slice();
  try {
    return work();
  } finally {
    state.all.set(saved);
    state.commit();
    clock.rollBack();
    redundancy.leaveOut(rows);
  }
}
