import type { AnalysisContext, System } from "../../core/index.ts";
import type { Equilibrium } from "./equilibrium.ts";
import { isSymmetric } from "./symmetry.ts";

/** The first move, as a share of the model's size. */
const FIRST_MOVE = 1e-3;
const LONG_WAY = 0.01;
const MAX_MOVES = 400;
/** A body that has drifted this many model sizes, or radians, is held by nothing. */
const RUNAWAY = 1e4;
/** What is left of the largest imbalance when a state without a unique balance has settled. */
const SETTLED = 1e-9;
/** A step that turns anything by more than this, in radians, may have landed on another branch. */
const LARGEST_TURN = 0.7;
/** Loads without a potential that are below this share of the reactions are a flaw, and hold nothing up. */
const SLIGHT = 0.1;

export function hasTurnedFar({ state: { q, committed }, scales }: System): boolean {
  return scales.turns.some((turns, i) => turns === 1 && Math.abs(q[i] - committed.q[i]) > LARGEST_TURN);
}

/**
 * Whether the last tangent shows a motion that gives energy back. An odd count of negative pivots proves a real
 * unstable root of any tangent, and an even one only of a tangent that is about symmetric.
 */
export function isUnstable(equilibrium: Equilibrium, { system }: AnalysisContext): boolean {
  const count = system.constraints.solver.unstableDirections;
  if (count <= 0) return false;
  return count % 2 === 1 || hasPotential(equilibrium, system);
}

/** Whether the last tangent is about symmetric. Only then is a stable branch sure to lie near an unstable one. */
export const hasPotential = (equilibrium: Equilibrium, system: System): boolean =>
  isSymmetric(system, system.assembler.matrix, SLIGHT * equilibrium.largestReaction());

function farthestMoved({ system }: AnalysisContext, from: Float64Array): [distance: number, index: number] {
  const { q, coordinates } = system.state;
  let farthest: [number, number] = [0, -1];
  for (let i = 0; i < coordinates; i++) {
    const distance = Math.abs(q[i] - from[i]) * system.scales.weights[i];
    if (distance > farthest[0]) farthest = [distance, i];
  }
  return farthest;
}

/** Whether the last solve went a long way to a balance that is unstable, where nothing would creep to. */
export function hasClimbed(equilibrium: Equilibrium, context: AnalysisContext): boolean {
  const { system } = context;
  if (!(system.constraints.solver.unstableDirections > 0)) return false;
  // Loads without a potential have no slope to climb, and may have no stable balance to fall to.
  return farthestMoved(context, system.state.committed.q)[0] > LONG_WAY && hasPotential(equilibrium, system);
}

function refuseUnheld(context: AnalysisContext, index: number): never {
  const { kind, name } = context.system.ownerOf(index);
  return context.fail(
    `nothing holds the ${kind} "${name}" against its load`,
    "add a joint or support that takes the load, or let it move in a dynamic analysis",
    index,
  );
}

/**
 * Lets the model creep to its balance against a drag that fades (pseudo-transient continuation), for states that have
 * no stiffness to start from: a level pendulum, a slack chain, a belt before it touches, an arch that snaps through.
 * Each move is committed. Returns whether it got there.
 */
export function settle(equilibrium: Equilibrium, context: AnalysisContext): boolean {
  const { system } = context;
  const { state, constraints } = system;
  const start = state.q.slice();
  system.beginIterations();
  equilibrium.factor();
  const leastDrag = 1e-13 * system.meanDiagonal();
  let largestImbalance = equilibrium.imbalance();
  let drag = Math.max(largestImbalance / FIRST_MOVE, 1e4 * leastDrag) || 1;
  let idleMotion = -1;
  // Among turning rolls, what runs away has lost its grip and not its support.
  const giveUp = (drifter: number): false =>
    equilibrium.spins.coordinates.length === 0 && refuseUnheld(context, drifter);
  for (let move = 0; move < MAX_MOVES; move++) {
    equilibrium.drag = drag;
    const hasMoved = equilibrium.solve() && !hasClimbed(equilibrium, context);
    equilibrium.drag = 0;
    if (!hasMoved) {
      state.rollBack();
      drag *= 8;
      continue;
    }
    const [distance] = farthestMoved(context, state.committed.q);
    system.commit();
    const [drift, drifter] = farthestMoved(context, start);
    if (drift > RUNAWAY) return giveUp(drifter);
    idleMotion = distance > 0.1 ? drifter : -1;
    const imbalance = equilibrium.imbalance();
    largestImbalance = Math.max(largestImbalance, imbalance);
    const isSlow = distance < FIRST_MOVE && imbalance <= 0.01 * largestImbalance;
    if (imbalance <= SETTLED * largestImbalance || distance < 1e-13 || isSlow) {
      if (
        equilibrium.solve() &&
        farthestMoved(context, state.committed.q)[0] < 0.1 &&
        !hasClimbed(equilibrium, context)
      )
        return true;
      state.rollBack();
      if (imbalance <= SETTLED * largestImbalance || (distance < 1e-13 && drag <= leastDrag)) {
        const free = equilibrium.newton.wasSingular ? constraints.solver.singularRow : -1;
        if (free >= 0) warnOfFreeMotion(context, free);
        return true;
      }
    }
    drag /= 4;
  }
  return idleMotion >= 0 && giveUp(idleMotion);
}

function warnOfFreeMotion(context: AnalysisContext, index: number): void {
  const { kind, name } = context.system.ownerOf(index);
  const message = `nothing holds the ${kind} "${name}" in one of its motions, so its place is one of many that balance`;
  context.warn(message, "add a joint or support if that place matters", index);
}
