import type { Diagnostic } from "../model/diagnostic.ts";
import type { Owner } from "../system/blueprint.ts";
import type { System } from "../system/system.ts";
import { takeCensus } from "./census.ts";
import { CLOSED, onTrial, OPEN, tryClosing } from "./closing.ts";
import { findMisfits, jointsBehind, jointsOf, namesOf, refuse } from "./misfits.ts";

/** Enough to show a chain that is drawn straight which way to sag. */
const NUDGE = 0.02;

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
  const gap = findMisfits(system, 0, system.scratch(0));
  if (gap <= CLOSED) return;
  const open = jointsBehind(system, system.scratch(0));
  const { moved, culprits } = tryClosing(system, { nudge: NUDGE });
  if (culprits.length > 0) {
    const all = [...new Set([...culprits, ...open])];
    refuse(
      `the joints cannot all be closed: ${namesOf(all)} ${all.length > 1 ? "contradict each other" : "cannot be met"}`,
      "check the positions and axes of these joints, and the lengths of the parts between them",
      all,
    );
  }
  // A body's own conditions are never drawn open: their gap is what the last solver left.
  if (gap <= OPEN || open.every(({ kind }) => kind === "body")) return;
  warn({
    severity: "warning",
    message: `to close a gap at ${namesOf(open)}, ${describeMove(system, moved)}`,
    hint: "draw the parts where their joints and drives put them to avoid this",
    location: open[0].location,
  });
}

/** The joints that are moving a coordinate which one of these joints holds on to. */
function drivesAt({ assembler: { pattern }, constraints, state }: System, joints: readonly Owner[]): Owner[] {
  const touches = (index: number): boolean =>
    pattern.columns
      .subarray(pattern.rowStart[index], pattern.rowStart[index + 1])
      .some((row) => row >= state.coordinates && joints.includes(constraints.ownerOf(row)!));
  return constraints.held.filter(({ index }) => state.v[index] !== 0 && touches(index)).map(({ owner }) => owner);
}

/**
 * After a solver has failed: why the joints are to blame, and what to do, if they are. Set the clock or the load factor
 * to a little beyond the last commit first. The state and the clock return to that commit.
 */
export function blameJoints(system: System): { reason: string; hint: string } | undefined {
  const { culprits } = onTrial(system, () => tryClosing(system));
  const { involved, jammed } = system.redundancy;
  // Where the joints place every body, nothing else can be at fault.
  const suspects = takeCensus(system).freeMotions > 0 ? jammed : involved;
  const locked = culprits.length > 0 ? culprits : jointsOf(system, suspects);
  const joints = [...new Set([...locked, ...drivesAt(system, locked)])];
  // Joints that only hold coordinates can always be met, however hard the model is to move.
  const withRows = new Set(jointsOf(system, system.constraints.rows));
  if (!joints.some((joint) => withRows.has(joint))) return undefined;
  return {
    reason: `${namesOf(joints)} ${joints.length > 1 ? "lock each other" : "cannot be met"}`,
    hint:
      "a drive may have reached the end of the mechanism's travel, or work against another drive; " +
      "a loop with redundant joints moves only if its points and axes are exact",
  };
}
