/** `npx jiti bench/beam-choice.ts`: error against cost, and locking, of every beam element with its defaults. */
import { writeFileSync } from "node:fs";
import { cpus } from "node:os";
import { createHost } from "../cli/host.ts";
import { ModelError, runToEnd } from "../core/index.ts";
import { compileModel } from "../dsl/index.ts";
import { nodeFiles } from "../library/files.ts";
import { logCharts } from "./log-charts.ts";

const CHART = "docs/choosing-a-beam.svg";
const DIVISIONS = [1, 2, 4, 8, 16, 32, 64, 128];
const SLENDERNESSES = [10, 100, 1000, 10_000];
const ROUNDS = 3;
/** Refinement stops at the first mesh with more. */
const MOST_UNKNOWNS = 250;
/** An element that fails or warns with so many divisions will with more. */
const FAIR_DIVISIONS = 8;
/** In the chart the beam is so slender that shear and stretch change no answer by more than this. */
const FLOOR = 1e-6;
const TARGET = 1e-3;

interface Problem {
  readonly title: string;
  readonly statements: string;
  /** Without dimension, as the model gives it. */
  readonly exact: number;
}

const PROBLEMS: readonly Problem[] = [
  {
    title: "Large deflection",
    statements: "load tip: force { on = arm.end; value = [0, 3 * EI] }\nanalysis run: static",
    exact: elasticaDeflection(3),
  },
  { title: "First frequency", statements: "analysis run: modal { modes = 1 }", exact: 1.875104068711961 ** 2 },
];

const smallDeflection = (slenderness: number): Problem => ({
  title: "Small deflection",
  statements: "load tip: force { on = arm.end; value = [0, 3 * EI] }\nanalysis run: static { linear = true }",
  exact: 1 + (3 * 2.6) / (10 * slenderness ** 2),
});

/** Of a cantilever of unit length under a tip force of `load` times EI, by shooting on the moment at its root. */
function elasticaDeflection(load: number): number {
  const steps = 20_000;
  const shoot = (rootCurvature: number): { curvature: number; height: number } => {
    let [angle, curvature, height] = [0, rootCurvature, 0];
    for (let k = 0; k < steps; k++) {
      angle += curvature / (2 * steps);
      curvature -= (load * Math.cos(angle)) / steps;
      height += Math.sin(angle) / steps;
      angle += curvature / (2 * steps);
    }
    return { curvature, height };
  };
  let [low, high] = [0, load];
  while (high - low > 1e-12) {
    const middle = (low + high) / 2;
    if (shoot(middle).curvature < 0) low = middle;
    else high = middle;
  }
  return shoot(low).height;
}

const cantilever = (type: string, divisions: number, slenderness: number): string => `
  model "Cantilever" { space = planar }
  let h = 1 / ${slenderness}
  let EI = 2e11 * h^4 / 12
  material steel: elastic { E = 2e11; nu = 0.3; density = 8000 }
  element e: ${type} { material = steel; section = rectangle { width = h; height = h } }
  body arm: beam { element = e; path = line([0, 0], [1, 0]); divisions = ${divisions} }
  joint wall: fixed { on = arm.start }
  output deflection = displacement(arm.end).y
`;

interface Trial {
  /** Relative, with its sign. */
  readonly error: number;
  readonly unknowns: number;
  readonly milliseconds: number;
  readonly warned: boolean;
}

const host = createHost();

/** Nothing, if the element refuses the model or cannot solve it. */
function attempt(type: string, problem: Problem, divisions: number, slenderness: number): Trial | undefined {
  const source = cantilever(type, divisions, slenderness) + problem.statements;
  const { model, diagnostics } = compileModel(source, { file: "arm.mbs", registry: host.registry, files: nodeFiles });
  if (diagnostics.some(({ severity }) => severity === "error")) return undefined;
  try {
    const before = process.cpuUsage();
    const { status, analyses, warnings } = runToEnd(host.build(model));
    const { user, system } = process.cpuUsage(before);
    if (status !== "ok") return undefined;
    const { frequencies, outputs, stats } = analyses.run;
    const unit = Math.sqrt(2e11 / 8000 / 12) / slenderness / (2 * Math.PI);
    const found = frequencies ? frequencies[0] / unit : Number(outputs.deflection.at(-1));
    const [error, milliseconds] = [found / problem.exact - 1, (user + system) / 1000];
    return { error, milliseconds, unknowns: stats.coordinates, warned: warnings.length > 0 };
  } catch (error) {
    if (error instanceof ModelError) return undefined;
    throw error;
  }
}

/** Ever finer meshes, until the floor. A run that warns is out of its element's range, and is left out. */
function refine(type: string, problem: Problem): Trial[] {
  console.error(`${type}: ${problem.title}`);
  const trials: Trial[] = [];
  for (const divisions of DIVISIONS) {
    const first = attempt(type, problem, divisions, 2000);
    if (!first || first.warned) {
      if (divisions >= FAIR_DIVISIONS) break;
      continue;
    }
    const times = Array.from({ length: ROUNDS }, () => attempt(type, problem, divisions, 2000)!.milliseconds);
    trials.push({ ...first, error: Math.max(Math.abs(first.error), FLOOR), milliseconds: Math.min(...times) });
    if (Math.abs(first.error) < FLOOR || first.unknowns > MOST_UNKNOWNS) break;
  }
  return trials;
}

function printTable(heads: readonly string[], rows: readonly (readonly string[])[]): void {
  console.log(["", ...[heads, heads.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`)].join("\n"));
}

function costOfTarget(trials: readonly Trial[]): string {
  const enough = trials.find((_, k) => trials.slice(k).every(({ error }) => error < TARGET));
  return enough ? `${enough.unknowns} unknowns, ${enough.milliseconds.toFixed(0)} ms` : "out of range";
}

function lockingOf(type: string, slenderness: number): string {
  const trial = attempt(type, smallDeflection(slenderness), 8, slenderness);
  return trial ? (1 + trial.error).toFixed(4) : "fails";
}

// An element that comes near neither answer, as a bar does not, is no beam.
const measured = host.registry
  .list("element")
  .filter((definition) => "family" in definition && definition.family === "beam")
  .map(({ name }) => ({ name, curves: PROBLEMS.map((problem) => refine(name, problem)) }))
  .filter(({ curves }) => curves.some((trials) => trials.some(({ error }) => error < 0.1)));

const COSTS = [
  ["unknowns", "Unknowns"],
  ["milliseconds", "CPU time, ms"],
] as const;
const panels = PROBLEMS.flatMap(({ title }, k) =>
  COSTS.map(([cost, xLabel]) => ({
    title: `${title}: relative error`,
    xLabel,
    curves: measured.map(({ curves }) => curves[k].map((trial) => [trial[cost], trial.error] as const)),
  })),
);
const names = measured.map(({ name }) => name);
writeFileSync(CHART, logCharts(panels, names));

console.log(`${cpus()[0]?.model ?? "Unknown processor"}, Node ${process.version}. Wrote ${CHART}.`);
printTable(
  ["Element", ...PROBLEMS.map(({ title }) => title)],
  measured.map(({ name, curves }) => [`\`${name}\``, ...curves.map(costOfTarget)]),
);
printTable(
  ["Length over height", ...SLENDERNESSES.map((slenderness) => slenderness.toLocaleString("en"))],
  names.map((name) => [`\`${name}\``, ...SLENDERNESSES.map((slenderness) => lockingOf(name, slenderness))]),
);
