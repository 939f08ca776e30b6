import type { Regime } from "../plugin/analysis.ts";
import type { Census } from "../run/events.ts";
import type { System } from "../system/system.ts";

export function takeCensus(system: System, analysis: string | undefined, regime: Regime): Census {
  system.enter(analysis, regime);
  const { coordinates } = system.state;
  const constraints = system.constraints.count;
  return {
    coordinates,
    constraints,
    redundantConstraints: 0,
    freeMotions: coordinates - constraints,
    redundantJoints: [],
  };
}
