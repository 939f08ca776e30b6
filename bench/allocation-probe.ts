/**
 * Prints the bytes that a step allocates, recording included, late in a run, when the code has been optimised.
 * It must run with a young generation so large that nothing is collected meanwhile.
 */
import { GCProfiler, getHeapStatistics } from "node:v8";
import type { Simulation } from "../core/index.ts";
import { ModelFile } from "../cli/model-file.ts";
import { withTemporarySpool } from "../cli/output/scratch.ts";
import type { Spool } from "../cli/output/spool.ts";
import type { Workload } from "./races.ts";

const MEASURED = { from: 0.7, to: 0.98 };

function bytesPerStep(simulation: Simulation, spool: Spool): number {
  let progress = { fraction: 0 };
  simulation.events.on("progress", (latest) => (progress = latest));
  simulation.events.on("sample", (row) => spool.append(row));
  const stepUntil = (fraction: number): number => {
    let steps = 0;
    while (progress.fraction < fraction && simulation.advance()) steps++;
    return steps;
  };

  stepUntil(MEASURED.from);
  gc!({ type: "minor" });
  const collections = new GCProfiler();
  collections.start();
  const before = getHeapStatistics().used_heap_size;
  const steps = stepUntil(MEASURED.to);
  const after = getHeapStatistics().used_heap_size;
  if (collections.stop().statistics.length > 0) throw new Error("garbage was collected, so the count would be too low");
  return (after - before) / steps;
}

const { file, overrides } = JSON.parse(process.argv[2]) as Workload;
const { simulation } = new ModelFile(file, []).load({ overrides });
if (!simulation) throw new Error(`${file} has a mistake`);
console.log(await withTemporarySpool((spool) => Promise.resolve(bytesPerStep(simulation, spool))));
