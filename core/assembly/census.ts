import type { Census } from "../run/events.ts";
import type { System } from "../system/system.ts";

export function redundantJointsOf({ redundancy, constraints }: System): string[] {
  return [
    ...new Set([...redundancy.involved].toSorted((a, b) => a - b).map((index) => constraints.ownerOf(index)!.name)),
  ];
}

/** Counts a system that has been assembled. */
export function takeCensus(system: System): Census {
  const { coordinates } = system.state;
  const [constraints, redundantConstraints] = [system.constraints.count, system.redundancy.rows.length];
  const freeMotions = coordinates - constraints + redundantConstraints;
  return { coordinates, constraints, redundantConstraints, freeMotions, redundantJoints: redundantJointsOf(system) };
}
