import type { Diagnostic } from "../model/diagnostic.ts";
import { coefficients } from "../system/assembler.ts";
import type { System } from "../system/system.ts";
import { findMisfits, jointsBehind, largestWeighted, namesOf, refuse } from "./misfits.ts";

/** Gaps as fractions of the model's size: one that needs no closing, and one that is worth a word. */
const CLOSED = 1e-13;
const NOTICEABLE = 1e-8;
const MAX_ITERATIONS = 60;
const LARGEST_MOVE = 0.3;

/** Stiffness first, so that a flexible body moves as a whole where it can; mass decides what stiffness leaves open. */
function factorLeastEffort(system: System): void {
  system.beginIterations();
  system.tangent(coefficients(0, 0, 1));
  const mass = system.meanDiagonal();
  system.tangent(coefficients(1, 0, 0));
  const stiffness = system.meanDiagonal();
  const massShare = mass > 0 && stiffness > 0 ? (1e-10 * stiffness) / mass : 1;
  system.tangent(coefficients(1, 0, massShare));
  system.addToDiagonal(1e-3 * massShare * mass || 1e-13 * stiffness || 1);
  system.factor();
}

function describeMove(system: System, moved: Float64Array): string {
  const { turns } = system.scales;
  const largest = (wantTurn: number): [amount: number, index: number] =>
    [...turns.keys()].reduce<[number, number]>(
      (best, i) => (turns[i] === wantTurn && Math.abs(moved[i]) > best[0] ? [Math.abs(moved[i]), i] : best),
      [0, 0],
    );
  const [[distance, shifted], [angle, turned]] = [largest(0), largest(1)];
  const parts = [
    distance > CLOSED * system.scales.length &&
      `"${system.ownerOf(shifted).name}" moved by ${distance.toPrecision(3)} m`,
    angle > CLOSED && `"${system.ownerOf(turned).name}" turned by ${angle.toPrecision(3)} rad`,
  ];
  return parts.filter(Boolean).join(" and ");
}

/** Moves the bodies as little as it can until every joint is closed. Throws a `ModelError` if that cannot be done. */
export function closeGaps(system: System, warn: (warning: Diagnostic) => void): void {
  const { state } = system;
  const [errors, change] = [system.scratch(0), system.scratch(1)];
  const initialGap = findMisfits(system, 0, errors);
  if (initialGap <= CLOSED) return;
  const open = jointsBehind(system, errors);
  const multipliers = state.q.slice(state.coordinates);
  const [moved, resistance] = [new Float64Array(state.size), new Float64Array(state.size)];
  state.q.fill(0, state.coordinates);
  let gap = initialGap;
  for (let iteration = 0, previous = Infinity; iteration < MAX_ITERATIONS && gap > CLOSED; iteration++) {
    if (gap < NOTICEABLE && gap > previous / 2) break;
    factorLeastEffort(system);
    system.cancel(errors, change);
    resistance.set(change.subarray(state.coordinates), state.coordinates);
    change.fill(0, state.coordinates);
    const cut = Math.min(
      1,
      LARGEST_MOVE /
        largestWeighted(
          system,
          change.map((value, i) => value * (system.scales.turns[i] ?? 0)),
        ),
    );
    change.forEach((value, i) => (moved[i] += change[i] = cut * value));
    state.move(change);
    state.commit();
    [previous, gap] = [gap, findMisfits(system, 0, errors)];
  }
  state.q.set(multipliers, state.coordinates);
  state.commit();
  if (!(gap <= NOTICEABLE)) {
    const culprits = [...new Set([...jointsBehind(system, resistance), ...jointsBehind(system, errors), ...open])];
    const hint = "check the positions and axes of these joints, and the lengths of the parts between them";
    refuse(
      `the joints cannot all be closed: ${namesOf(culprits)} ${culprits.length > 1 ? "contradict each other" : "cannot be met"}`,
      hint,
      culprits,
    );
  }
  if (initialGap <= NOTICEABLE) return;
  const message = `to close a gap at ${namesOf(open)}, ${describeMove(system, moved)}`;
  warn({
    severity: "warning",
    message,
    hint: "give both sides of a joint the same point to avoid this",
    location: open[0].location,
  });
}
