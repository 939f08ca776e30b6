import { EventEmitter } from "eventemitter3";
import { onTestFinished } from "vitest";
import { type RecordedRun, Recording } from "../../../cli/output/recording.ts";
import { Spool } from "../../../cli/output/spool.ts";
import type { AnalysisInfo, Findings, Simulation } from "../../../core/index.ts";
import { sandbox } from "../sandbox.ts";

export const STATS = {
  coordinates: 2,
  constraints: 0,
  steps: 1,
  rejectedSteps: 0,
  iterations: 1,
  factorisations: 1,
  seconds: 0.5,
};

export function emptySpool() {
  const spool = new Spool(sandbox().path("samples"));
  onTestFinished(() => spool.close());
  return spool;
}

/** What is recorded of a simulation that announces these analyses. */
export function recorded(...analyses: (AnalysisInfo & { rows: number[][]; findings?: Findings })[]): RecordedRun {
  const events: Simulation["events"] = new EventEmitter();
  const recording = new Recording({ events }, emptySpool());
  for (const { rows, findings = {}, ...info } of analyses) {
    events.emit("analysisStart", info);
    for (const row of rows) events.emit("sample", Float64Array.from(row));
    events.emit("analysisEnd", info, STATS, findings);
  }
  return { model: "Test", status: "ok", warnings: [], analyses: recording.analyses };
}

export function written(produce: (write: (text: string) => void) => void) {
  let all = "";
  produce((text) => (all += text));
  return all;
}
