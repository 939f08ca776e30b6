import { buildSync } from "esbuild";
import { FOR_NODE } from "../scripts/bundling.ts";
import { formatQuantity, formatSeconds } from "../viewer/format.ts";
import { fastestLaps, type Lap, outputOf, runExudyn, runLimber } from "./contestants.ts";
import { belt, cable, chain, type Race, type Workload } from "./races.ts";

const PROBE = "node_modules/.cache/limber/allocation-probe.mjs";
const NO_COLLECTION = ["--expose-gc", "--min-semi-space-size=1024", "--max-semi-space-size=1024"];

export interface Measurement {
  readonly lines: readonly (readonly string[])[];
  /** False if a side's answers are wrong, so that its time means nothing. */
  readonly sound: boolean;
}

export function race(entry: Race, rounds: number, withExudyn: boolean): Measurement {
  const runners = [(): Lap => runLimber(entry.ours), ...(withExudyn ? [(): Lap => runExudyn(entry.theirs)] : [])];
  const laps = fastestLaps(runners, rounds);
  const judged = laps.map((lap) => judge(lap, entry));
  const lines = laps.map(({ seconds, steps }, i) => [
    i === 0 ? "Limber" : "Exudyn",
    formatSeconds(seconds),
    `${steps} steps`,
    `error ${formatQuantity(judged[i].error, entry.unit, 2)}${judged[i].right ? "" : ", TOO LARGE"}`,
  ]);
  const sound = judged.every(({ right }) => right);
  if (!withExudyn) return { lines, sound };
  const ratio = (laps[1].seconds / laps[0].seconds).toFixed(2);
  const verdict = sound ? "the answers agree" : "THE ANSWERS DISAGREE";
  return { lines: [...lines, ["ratio", ratio, "", verdict]], sound };
}

function judge(lap: Lap, { answers }: Race): { error: number; right: boolean } {
  const errors = answers.map(({ output, time, value }) => {
    const found = lap.valueOf(output, time);
    return Math.max(...value.map((component, i) => Math.abs(found[i] - component)));
  });
  return { error: Math.max(...errors), right: errors.every((error, i) => error <= answers[i].tolerance) };
}

export function scaling(workload: (n: number) => Workload, sizes: readonly number[], rounds: number): Measurement {
  const runners = sizes.map((n) => (): Lap => runLimber(workload(n)));
  const laps = fastestLaps(runners, rounds);
  const lines = laps.map(({ seconds, steps }, i) => [
    `n = ${sizes[i]}`,
    formatSeconds(seconds),
    `${Math.round((1e9 * seconds) / steps / sizes[i])} ns a step for each`,
    i > 0
      ? `${(seconds / laps[i - 1].seconds).toFixed(2)} times the cost for ${sizes[i] / sizes[i - 1]} times the size`
      : "",
  ]);
  return { lines, sound: true };
}

export function allocation(): Measurement {
  buildSync({ ...FOR_NODE, entryPoints: ["bench/allocation-probe.ts"], outfile: PROBE });
  const lines = Object.entries({ "cable-512": cable(512), belt, "chain-1000": chain(1000) }).map(([name, workload]) => {
    const bytes = Number(outputOf(process.execPath, [...NO_COLLECTION, PROBE, JSON.stringify(workload)]));
    return [name, `${Math.round(bytes)} bytes a step`];
  });
  return { lines, sound: true };
}
