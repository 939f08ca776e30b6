import type { Census } from "../run/events.ts";
import type { System } from "../system/system.ts";
import { jointsOf } from "./misfits.ts";

export function redundantJointsOf(system: System): string[] {
  const conditions = [...system.redundancy.involved].toSorted((a, b) => a - b);
  return jointsOf(system, conditions).map(({ name }) => name);
}

/** Counts a system that has been assembled. */
export function takeCensus(system: System): Census {
  const { coordinates } = system.state;
  const [constraints, redundantConstraints] = [system.constraints.count, system.redundancy.rows.length];
  const freeMotions = coordinates - constraints + redundantConstraints;
  return { coordinates, constraints, redundantConstraints, freeMotions, redundantJoints: redundantJointsOf(system) };
}
