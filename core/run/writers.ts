import type { RunStatus } from "../model/results.ts";
import type { FileSink } from "../plugin/format.ts";
import type { Simulation } from "./simulation.ts";

/** Starts the formats that a simulation was built with. Call what it returns when the run is over. */
export function startWriters(simulation: Simulation, files: FileSink): (status: RunStatus) => void {
  const writers = simulation.formats.map((format) => format.start(simulation, files));
  for (const writer of writers) {
    simulation.events
      .on("analysisStart", (info) => writer.analysisStart?.(info))
      .on("sample", (row) => writer.sample?.(row))
      .on("analysisEnd", (info, stats, findings) => writer.analysisEnd?.(info, stats, findings));
  }
  return (status) => writers.forEach((writer) => writer.finish?.(status));
}
