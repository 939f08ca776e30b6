import type { AnalysisStats, RunResult } from "../core/index.ts";
import { formatQuantity } from "../viewer/format.ts";
import { outputOf } from "./contestants.ts";
import type { Measurement } from "./measurements.ts";

const PACKAGE = "examples/plugin";
const ALLOWED_RATIO = 1.2;
/** In m, of a tip that travels five: the rod shears and the cable does not. */
const AGREEMENT = 1e-3;

/** A rod has six unknowns to a cell and a cable four, so both have about 3,075. */
const SIDES = [
  { label: "rod, loaded with --plugin", formulation: "rod", cells: 512 },
  { label: "ancf_cable, built in", formulation: "ancf_cable", cells: 768 },
];

function swing({ formulation, cells }: (typeof SIDES)[number]): { stats: AnalysisStats; tip: number[] } {
  const model = [`${PACKAGE}/models/pendulum.mbs`, "--plugin", PACKAGE];
  const settings = ["--set", `formulation=${formulation}`, "--set", `n=${cells}`];
  const json = outputOf(process.execPath, ["dist/mbs.js", "run", ...model, ...settings, "--json"]);
  const { stats, outputs } = (JSON.parse(json) as RunResult).analyses.swing;
  return { stats, tip: outputs.tip.at(-1) as number[] };
}

/** The cost of a Newton iteration in an element from outside, against that in a like built-in one. */
export function plugin(rounds: number): Measurement {
  const laps = Array.from({ length: rounds }, () => SIDES.map(swing));
  const costs = SIDES.map((_, i) => Math.min(...laps.map((lap) => lap[i].stats.seconds / lap[i].stats.iterations)));
  const lines = laps[0].map(({ stats }, i) => [
    SIDES[i].label,
    `${Math.round(1e6 * costs[i])} µs an iteration`,
    `${stats.coordinates} unknowns`,
    `${stats.iterations} iterations, ${stats.factorisations} factorisations`,
  ]);
  const [rod, cable] = laps[0].map(({ tip }) => tip);
  const gap = Math.hypot(rod[0] - cable[0], rod[1] - cable[1]);
  const ratio = costs[0] / costs[1];
  const verdict = [
    "plugin over built-in",
    `${ratio.toFixed(2)}${ratio <= ALLOWED_RATIO ? "" : ", TOO SLOW"}`,
    "",
    `the tips end ${formatQuantity(gap, "m", 2)} apart${gap <= AGREEMENT ? "" : ", TOO FAR"}`,
  ];
  return { lines: [...lines, verdict], sound: gap <= AGREEMENT && ratio <= ALLOWED_RATIO };
}
