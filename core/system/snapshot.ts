import type { Setting } from "../terms/leaves.ts";
import type { Batch } from "./batch.ts";
import type { RedundancySnapshot } from "./redundancy.ts";
import type { System } from "./system.ts";

/** All of a system that changes in a run. The arrays may be the system's own. The keys are part of a stored format. */
export interface SystemSnapshot {
  readonly state: Float64Array;
  readonly committed: Float64Array;
  readonly pointHistories: readonly Float64Array[];
  readonly time: number;
  readonly clock: Float64Array;
  readonly settings: Float64Array;
  readonly hasIdleMotions: boolean;
  /** What lasts only until the next analysis is entered. */
  readonly entered?: {
    /** Places in `settings`. */
    readonly rising: readonly number[];
    readonly redundancy: RedundancySnapshot;
    readonly solver: readonly Float64Array[];
  };
}

function settingsOf({ blueprint: { running, steady, phases, integrands } }: System): Setting[] {
  const levels = [...phases.values()].map(({ level }) => level);
  return [running, steady, ...levels, ...integrands.map(({ integral }) => integral)];
}

const withHistory = ({ assembler }: System): Batch[] => assembler.batches.filter((batch) => batch.hasPointHistory);

export function snapshotOf(system: System, isInAnalysis: boolean): SystemSnapshot {
  const { state, clock } = system;
  const settings = settingsOf(system);
  const lasting = {
    state: state.all,
    committed: state.committedMotion,
    pointHistories: withHistory(system).map((batch) => Float64Array.from(batch.historyPlaces(), (at) => batch.own[at])),
    time: clock.time,
    clock: clock.memory,
    settings: Float64Array.from(settings, ({ value }) => value[0]),
    hasIdleMotions: system.hasIdleMotions,
  };
  if (!isInAnalysis) return lasting;
  const entered = {
    rising: system.rising.map((level) => settings.indexOf(level)),
    redundancy: system.redundancy.snapshot(),
    solver: system.constraints.solver.remember?.() ?? [],
  };
  return { ...lasting, entered };
}

/** The system must have the layout of the snapshot's, and have entered the same analysis. */
export function restoreSystem(system: System, snapshot: SystemSnapshot): void {
  const { state, clock } = system;
  const settings = settingsOf(system);
  state.all.set(snapshot.state);
  state.committedMotion.set(snapshot.committed);
  withHistory(system).forEach((batch, b) =>
    batch.historyPlaces().forEach((at, k) => (batch.own[at] = snapshot.pointHistories[b][k])),
  );
  settings.forEach(({ value }, k) => (value[0] = snapshot.settings[k]));
  clock.restore(snapshot.time, snapshot.clock);
  system.hasIdleMotions = snapshot.hasIdleMotions;
  if (!snapshot.entered) return;
  const { rising, redundancy, solver } = snapshot.entered;
  system.rising = rising.map((k) => settings[k]);
  system.redundancy.restore(redundancy);
  system.constraints.solver.recall?.(solver);
}
