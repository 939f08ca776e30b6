import type { RunStatus } from "../model/results.ts";
import type { FileSink } from "../plugin/format.ts";
import type { Simulation } from "./simulation.ts";

export interface Writers {
  /** What `startWriters` needs to go on from a checkpoint that is taken now. */
  readonly save: () => unknown[];
  readonly finish: (status: RunStatus) => void;
}

/** Starts the formats that a simulation was built with. */
export function startWriters(simulation: Simulation, files: FileSink, saved?: readonly unknown[]): Writers {
  const writers = simulation.formats.map((format, k) => format.start(simulation, files, saved?.[k]));
  for (const writer of writers) {
    simulation.events
      .on("analysisStart", (info) => writer.analysisStart?.(info))
      .on("sample", (row) => writer.sample?.(row))
      .on("mode", (mode) => writer.mode?.(mode))
      .on("analysisEnd", (info, stats, findings) => writer.analysisEnd?.(info, stats, findings));
  }
  return {
    save: () => writers.map((writer) => writer.save?.()),
    finish: (status) => writers.forEach((writer) => writer.finish?.(status)),
  };
}
