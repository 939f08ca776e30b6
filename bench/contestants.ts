import { spawnSync } from "node:child_process";
import type { RunResult } from "../core/index.ts";
import type { Workload } from "./races.ts";

const PYTHON = process.env.EXUDYN_PYTHON || "python3";
const CASES = "bench/exudyn_cases.py";

/** One run in a fresh process. */
export interface Lap {
  /** The wall time of the solve, without starting up and building the model. */
  readonly seconds: number;
  readonly steps: number;
  valueOf(output: string, time: number): readonly number[];
}

interface ExudynResult {
  readonly wallSeconds: number;
  readonly steps: number;
  readonly values: Record<string, Record<string, number | number[]>>;
}

export function outputOf(command: string, args: readonly string[]): string {
  const { status, stdout, stderr, error } = spawnSync(command, args, { encoding: "utf8", maxBuffer: Infinity });
  if (status !== 0) throw new Error(`${command} ${args.join(" ")} failed:\n${error?.message ?? stderr}`);
  return stdout;
}

export function runLimber({ file, overrides }: Workload): Lap {
  const settings = Object.entries(overrides).flatMap(([name, value]) => ["--set", `${name}=${value}`]);
  const result = JSON.parse(
    outputOf(process.execPath, ["dist/mbs.js", "run", file, "--json", ...settings]),
  ) as RunResult;
  const [{ stats, time: times = [], outputs }] = Object.values(result.analyses);
  return {
    seconds: stats.seconds,
    steps: stats.steps,
    valueOf: (output, time) => [outputs[output][times.findIndex((t) => isSameTime(t, time))]].flat(),
  };
}

export function runExudyn(args: string): Lap {
  const result = JSON.parse(outputOf(PYTHON, [CASES, ...args.split(" ")])) as ExudynResult;
  return {
    seconds: result.wallSeconds,
    steps: result.steps,
    valueOf: (output, time) =>
      Object.entries(result.values[output]).flatMap(([t, value]) => (isSameTime(Number(t), time) ? value : [])),
  };
}

/** Undefined if the Python in use has no Exudyn. */
export function exudynVersion(): string | undefined {
  const { status, stdout } = spawnSync(PYTHON, [CASES, "--version"], { encoding: "utf8" });
  return status === 0 ? stdout.trim() : undefined;
}

/** Runs each in turn, several times over, so that a slow spell of the machine falls on all alike. */
export function fastestLaps(runners: readonly (() => Lap)[], rounds: number): Lap[] {
  let best = runners.map((run) => run());
  for (let round = 1; round < rounds; round++) {
    best = best.map((earlier, i) => {
      const lap = runners[i]();
      return lap.seconds < earlier.seconds ? lap : earlier;
    });
  }
  return best;
}

function isSameTime(a: number, b: number): boolean {
  return Math.abs(a - b) < 1e-9;
}
