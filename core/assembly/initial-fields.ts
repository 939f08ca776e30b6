import type { Diagnostic } from "../model/diagnostic.ts";
import { coefficients } from "../system/assembler.ts";
import type { Owner } from "../system/blueprint.ts";
import type { System } from "../system/system.ts";
import { closeGaps } from "./positions.ts";
import { findMisfits, largestWeighted, namesOf, refuse } from "./misfits.ts";

/** The phases of the terms that fit a field. No analysis can have such a name. */
export const FITTING = { position: "initial position", velocity: "initial velocity" } as const;

const [STIFFNESS, DAMPING] = [coefficients(1, 0, 0), coefficients(0, 1, 0)];
/** Keeps still whatever the goals do not see. */
const RELUCTANCE = 1e-10;
const MOST_PASSES = 60;
/** Shares of the whole: a change that is round-off, one that may be, and a miss of the joints that is only rounding. */
const [SETTLED, NOISE, ROUNDED] = [1e-11, 1e-5, 2e-3];

const ownersOf = ({ blueprint }: System, what: keyof typeof FITTING): Owner[] =>
  blueprint.fitted.filter(({ phase }) => phase.analyses?.[0] === FITTING[what]);

/** The largest weighted miss at a level, without the conditions that an element sets itself. */
function missOfJoints(system: System, level: number): number {
  const misses = system.scratch(0);
  findMisfits(system, level, misses);
  const isJoint = (i: number): boolean => system.constraints.ownerOf(i)?.kind === "joint";
  return largestWeighted(
    system,
    misses.map((miss, i) => (miss !== 0 && isJoint(i) ? miss : 0)),
  );
}

/** Solves the last tangent for the coordinates that `moves`, and gives the change that cancels their residual. */
function solveFor(system: System, moves: (i: number) => boolean): Float64Array {
  const { matrix, diagonal, pattern } = system.assembler;
  const [errors, change] = [system.scratch(0), system.scratch(1)];
  system.assembler.residual(errors);
  const isMoving = Array.from({ length: pattern.size }, (_, i) => i < system.state.coordinates && moves(i));
  for (let i = 0; i < pattern.size; i++) {
    for (let k = pattern.rowStart[i]; k < pattern.rowStart[i + 1]; k++) {
      if (!isMoving[i] || !isMoving[pattern.columns[k]]) matrix[k] = 0;
    }
    matrix[diagonal[i]] = isMoving[i] ? matrix[diagonal[i]] * (1 + RELUCTANCE) : 1;
    if (!isMoving[i]) errors[i] = 0;
  }
  const { solver } = system.constraintsFor(() => false);
  if (solver.factor(matrix)) solver.solve(errors, change);
  else change.fill(NaN);
  change.forEach((value, i) => (change[i] = -value));
  return change;
}

/** Does some work with only the terms of one fit. It is told which coordinates those see. */
function whileFitting<T>(system: System, name: string, work: (seen: boolean[]) => T): T {
  const { assembler } = system;
  const { active } = assembler;
  assembler.activate(({ analyses }) => analyses?.[0] === name);
  const matrix = assembler.tangent(DAMPING);
  const result = work(Array.from(assembler.diagonal, (k) => matrix[k] > 0));
  assembler.active = active;
  return result;
}

/** The method of Gauss and Newton: the velocities that would reach the goals in unit time are the next step. */
function approachGoals(system: System, seen: readonly boolean[]): boolean {
  let [largest, last] = [0, Infinity];
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    system.assembler.tangent(DAMPING);
    const change = solveFor(system, (i) => seen[i]);
    if (!change.every(Number.isFinite)) return false;
    const size = largestWeighted(system, change, system.state.coordinates);
    system.state.move(change);
    system.state.commit();
    largest = Math.max(largest, size);
    if (size <= SETTLED * Math.max(largest, 1e-3) || (size <= NOISE * largest && size > last / 2)) return true;
    last = size;
  }
  return false;
}

/** Unknowns that no site shows, such as the moments of a mixed element, follow from the others. */
function balanceHidden(system: System, seen: readonly boolean[], owners: readonly Owner[]): void {
  const { assembler, state, blueprint } = system;
  const names = new Set(owners.map(({ name }) => name));
  const hidden = new Set(
    blueprint.nodes
      .filter(({ node, owner }) => node.kind === "other" && names.has(owner.name))
      .flatMap(({ node }) => Array.from({ length: node.size }, (_, k) => node.index + k).filter((i) => !seen[i])),
  );
  for (let pass = 0; pass < 3 && hidden.size > 0; pass++) {
    const matrix = assembler.tangent(STIFFNESS);
    const change = solveFor(system, (i) => hidden.has(i) && matrix[assembler.diagonal[i]] !== 0);
    if (change.every(Number.isFinite)) state.move(change);
  }
  state.commit();
}

/** Brings the bodies that have an initial shape into it. Throws a `ModelError` if one cannot take it. */
export function fitInitialPositions(system: System): void {
  const owners = ownersOf(system, "position");
  if (owners.length === 0) return;
  const seen = whileFitting(system, FITTING.position, (all) => approachGoals(system, all) && all);
  if (!seen) {
    refuse(`${namesOf(owners)} cannot take the initial deflection`, "use more divisions, or a smoother shape", owners);
  }
  const { q, coordinates } = system.state;
  // A gap that the fit alone has left needs no warning.
  if (missOfJoints(system, 0) <= ROUNDED * largestWeighted(system, q, coordinates)) closeGaps(system, () => {});
  balanceHidden(system, seen, owners);
}

/** Sets the velocities of the bodies that have a field of them, and warns if the joints will change those. */
export function fitInitialVelocities(system: System, warn?: (warning: Diagnostic) => void): void {
  const owners = ownersOf(system, "velocity");
  if (owners.length === 0) return;
  const { state } = system;
  const before = missOfJoints(system, 1);
  whileFitting(system, FITTING.velocity, (seen) => {
    for (let pass = 0; pass < 3; pass++) {
      system.assembler.tangent(DAMPING);
      solveFor(system, (i) => seen[i]).forEach((change, i) => (state.v[i] += change));
    }
  });
  state.commit();
  const excess = missOfJoints(system, 1) - before;
  if (excess <= ROUNDED * largestWeighted(system, state.v, state.coordinates)) return;
  warn?.({
    severity: "warning",
    message: `the initial velocity of ${namesOf(owners)} does not fit the joints, so their impulses change it`,
    hint: "write a field that is still wherever the body is held, and give what is joined to it a velocity too",
    location: owners[0].location,
  });
}
