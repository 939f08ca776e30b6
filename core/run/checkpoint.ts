import type { AnalysisStats, Findings } from "../model/results.ts";
import type { SystemSnapshot } from "../system/snapshot.ts";
import type { BuiltModel } from "./build.ts";
import { CheckpointError, checksum, decode } from "./checkpoint-format.ts";

export interface AnalysisSnapshot {
  readonly memories: readonly Float64Array[];
  /** The abscissa, and how much is done. */
  readonly position: Float64Array;
  readonly stats: AnalysisStats;
  readonly findings: Findings;
  readonly warned: readonly string[];
}

/** What two models must share for the numbers of one to mean anything in the other. */
type Layout = Readonly<Record<string, number | string>>;

/** The contents of a checkpoint. Its keys are part of the stored format. */
export interface Checkpoint {
  readonly layout: Layout;
  /** How many analyses have started. */
  readonly started: number;
  readonly hasMoved: boolean;
  /** In the order of their names in the layout. */
  readonly inputs: Float64Array;
  readonly system: SystemSnapshot;
  /** Left out between analyses. */
  readonly analysis?: AnalysisSnapshot;
  readonly note?: unknown;
}

export function layoutOf({ system, analyses, inputs }: BuiltModel): Layout {
  const { nodes, rows, coordinates, slots, integrands, phases } = system.blueprint;
  const unknowns = [
    ...nodes.map(({ node, owner }) => `${owner.name} ${node.kind} ${node.size}`),
    ...rows.map(({ owner }) => owner.name),
  ];
  return {
    analyses: analyses.map(({ declaration: { name, type } }) => `${name}: ${type}`).join(", "),
    coordinates,
    multipliers: rows.length,
    order: checksum(new TextEncoder().encode(unknowns.join())),
    histories: slots.length,
    pointHistories: system.assembler.batches
      .map((batch) => batch.historyPlaces().length)
      .filter(Boolean)
      .join(", "),
    integrals: integrands.length,
    phases: phases.size,
    inputs: `[${[...inputs.keys()].join(", ")}]`,
  };
}

const WORDS: Readonly<Record<string, string>> = {
  order: "checksum of the order of unknowns",
  pointHistories: "histories of points",
};

/** Throws a `CheckpointError` unless the bytes are a sound checkpoint that fits the model. */
export function openCheckpoint(bytes: Uint8Array, built: BuiltModel): Checkpoint {
  const checkpoint = decode(bytes) as Checkpoint;
  for (const [key, now] of Object.entries(layoutOf(built))) {
    const then = checkpoint.layout[key];
    if (then === now) continue;
    throw new CheckpointError(
      `the layout of the model has changed in its ${WORDS[key] ?? key}, from ${then} to ${now}`,
    );
  }
  return checkpoint;
}

/** The note that a checkpoint was made with. Throws a `CheckpointError` if it is damaged or of a later format. */
export function checkpointNote(bytes: Uint8Array): unknown {
  return (decode(bytes) as Checkpoint).note;
}
