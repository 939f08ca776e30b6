import type { Diagnostic } from "../model/diagnostic.ts";
import type { System } from "../system/system.ts";
import { CLOSED, type ClosingOptions, onTrial, tryClosing } from "./closing.ts";
import { jointsAtOdds, largestWeighted, namesOf, refuse } from "./misfits.ts";
import { fitVelocities, ONE_DRIVE_EACH, project, speedOf } from "./velocities.ts";

/** How far ahead a branch is looked for, as a fraction of the model's size or in radians. */
const LOOK_AHEAD = 3e-4;
const MAX_ATTEMPTS = 12;
/** The velocities at two points so near each other differ by less than this share, if both are on one branch. */
const SAME_BRANCH = 0.01;

const times = (factor: number, vector: Float64Array): Float64Array => vector.map((value) => factor * value);

/** Closes the joints after a move and a delay, and gives the whole move unless they stay open. */
function closeAhead(system: System, move: Float64Array, delay: number, how: ClosingOptions): Float64Array | undefined {
  const { state, clock } = system;
  clock.time += delay;
  clock.update();
  state.move(move.slice());
  state.commit();
  const { moved, culprits } = tryClosing(system, how);
  return culprits.length === 0 ? moved.map((value, i) => value + move[i]) : undefined;
}

/** A move onto a branch. Closing the joints pulls back towards the start, so it is stretched again until it holds. */
function moveOntoBranch(system: System, delay: number, how: ClosingOptions): Float64Array | undefined {
  let move = times(delay, system.state.v);
  for (let attempt = 0, previous = 0; attempt < MAX_ATTEMPTS; attempt++) {
    const closed = onTrial(system, () => closeAhead(system, move, delay, how));
    const length = closed ? largestWeighted(system, closed) : 0;
    if (length === 0) break;
    // A drive holds the move at a length of its own.
    const isHeld = Math.abs(length - previous) < 1e-3 * length && length > 0.03 * LOOK_AHEAD;
    if (isHeld || length > 0.9 * largestWeighted(system, move)) return closed;
    [previous, move] = [length, times(LOOK_AHEAD / length, closed!)];
  }
  return undefined;
}

/** The velocities at two points along a branch, extrapolated back to its start. */
function velocitiesOnBranch(
  system: System,
  delay: number,
  how: ClosingOptions,
  giveVelocities: () => void,
): Float64Array | undefined {
  const { state, redundancy } = system;
  const move = moveOntoBranch(system, delay, how);
  if (!move) return undefined;
  const [near, far] = [1, 2].map((factor) =>
    onTrial(system, () => {
      if (!closeAhead(system, times(factor, move), factor * delay, how)) return undefined;
      redundancy.leaveOut(redundancy.find()?.redundant ?? []);
      giveVelocities();
      return project(system, 1, speedOf(system)) ? undefined : state.v.slice();
    }),
  );
  if (!near || !far) return undefined;
  const change = far.map((value, i) => value - near[i]);
  if (!(largestWeighted(system, change) <= SAME_BRANCH * largestWeighted(system, near))) return undefined;
  return near.map((value, i) => value - change[i]);
}

/**
 * Fits the velocities to the joints. In a singular position those allow velocities that lead nowhere, which shows in
 * accelerations that cannot fit; they are replaced by the velocities of a real branch.
 * Throws a `ModelError` if there is none, as when drives disagree.
 */
export function fitToBranch(system: System, giveVelocities: () => void, warn: (warning: Diagnostic) => void): void {
  const { state, redundancy } = system;
  const { rows } = redundancy;
  // Taken before the fit too, which may leave nothing but round-off.
  const speedBefore = speedOf(system);
  fitVelocities(system);
  if (rows.length === 0) return;
  const speed = speedOf(system);
  const misfits = onTrial(system, () => {
    state.a.fill(0);
    return project(system, 2, Math.max(speed, speedBefore) ** 2)?.slice();
  });
  // Formulas that are not finite are reported with the forces.
  if (!misfits?.every(Number.isFinite)) return;
  const misfit = largestWeighted(system, misfits);
  const delay = LOOK_AHEAD / Math.max(speed, Math.sqrt(misfit));
  const tolerance = Math.max(1e-3 * misfit * delay ** 2, 10 * CLOSED);
  const culprits = jointsAtOdds(system, misfits);
  const given = system.blueprint.initialVelocities.flatMap(({ nodes }) => nodes);
  const anchored = given.flatMap(({ index, size }) => Array.from({ length: size }, (_, k) => index + k));
  // Off its branches a redundant loop looks rigid, and pulls back to the start. One more row at a time does not.
  const worst = rows.toSorted((a, b) => Math.abs(misfits[b]) - Math.abs(misfits[a])).slice(0, MAX_ATTEMPTS);
  const attempts = [undefined, ...worst.map((kept) => rows.filter((row) => row !== kept))];
  for (const leftOut of attempts) {
    const velocities = velocitiesOnBranch(
      system,
      delay,
      { tolerance, nudge: LOOK_AHEAD, anchored, leftOut },
      giveVelocities,
    );
    if (!velocities) continue;
    state.v.set(velocities);
    state.commit();
    fitVelocities(system);
    return warn({
      severity: "warning",
      message: `${namesOf(culprits)} start in a singular position, and one of the ways out of it was chosen`,
      hint: "to choose yourself, give the velocities of more bodies, or draw the mechanism a little further on",
      location: culprits[0].location,
    });
  }
  refuse(
    `the accelerations of ${namesOf(culprits)} contradict each other at t = ${system.clock.time} s`,
    `${ONE_DRIVE_EACH}; in a singular position, give it velocities that it can keep`,
    culprits,
  );
}
