/** `npx jiti bench/integrators.ts [mechanism] [cable] [belt]`: the error of each integrator against its work. */
import { readFileSync } from "node:fs";
import { nodeFiles } from "../library/files.ts";
import { createHost } from "../cli/host.ts";
import { type AnalysisResult, Recorder } from "../core/index.ts";
import { compileModel } from "../dsl/index.ts";

interface Problem {
  readonly file: string;
  /** The keys of its analysis, besides the integrator and the tolerance. */
  readonly keys: string;
  readonly tolerances: readonly number[];
  readonly output: string;
  /** The output's final value, from an independent source. Without one, that of a far finer run of `hht`. */
  readonly exact?: readonly number[];
}

const PROBLEMS: Readonly<Record<string, Problem>> = {
  mechanism: {
    file: "examples/validation/classic/andrews.mbs",
    keys: "duration = 0.03 s",
    tolerances: [1e-4, 1e-7],
    output: "beta",
    // Test Set for IVP Solvers.
    exact: [15.81077119629904],
  },
  cable: {
    file: "examples/cable-pendulum.mbs",
    keys: "duration = 1 s; record = 0.1 s",
    tolerances: [1e-4],
    output: "tip",
  },
  belt: {
    file: "examples/belt-drive.mbs",
    keys: "duration = 1 s; record = 1 ms",
    tolerances: [1e-3],
    output: "driven_speed",
  },
};

const INTEGRATORS = [
  "hht",
  "generalized_alpha",
  "trapezoidal",
  "adams",
  "tlismni",
  "tlismni { outer = newton }",
  "tlismni { outer = fixed_point }",
  "tlismni { formula = trapezoidal }",
  "tlismni { formula = adams }",
];

/** The tolerance of a reference run, as a share of the finest that is measured. */
const REFERENCE_SHARE = 1e-2;

/** Gives nothing if the integrator warns that the model is too stiff for it. */
function run(problem: Problem, integrator: string, tolerance: number): AnalysisResult | undefined {
  const host = createHost();
  const analysis = `\nanalysis run: dynamic { ${problem.keys}; tolerance = ${tolerance}; integrator = ${integrator} }`;
  const source = readFileSync(problem.file, "utf8").replace(/\nanalysis [^]*/, analysis);
  const simulation = host.build(
    compileModel(source, { file: problem.file, registry: host.registry, files: nodeFiles }).model,
  );
  const { result } = new Recorder(simulation);
  while (simulation.advance()) if (result.warnings.some((warning) => warning.includes("too stiff"))) return undefined;
  return result.analyses.run;
}

const finalValue = ({ outputs }: AnalysisResult, name: string): number[] => [outputs[name].at(-1)!].flat();

function rowOf(problem: Problem, exact: readonly number[], integrator: string, tolerance: number): (string | number)[] {
  const found = run(problem, integrator, tolerance);
  const heading = [`\`${integrator}\``, tolerance.toExponential()];
  if (!found) return [...heading, "too stiff", "", "", ""];
  const error = Math.hypot(...finalValue(found, problem.output).map((value, k) => value - exact[k]));
  const { steps, rejectedSteps, iterations, factorisations } = found.stats;
  return [...heading, error.toExponential(1), steps + rejectedSteps, iterations, factorisations];
}

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PROBLEMS);
for (const name of names) {
  const problem = PROBLEMS[name];
  if (!problem) throw new Error(`there is no problem "${name}": choose from ${Object.keys(PROBLEMS).join(", ")}`);
  const { tolerances, output } = problem;
  const exact = problem.exact ?? finalValue(run(problem, "hht", REFERENCE_SHARE * Math.min(...tolerances))!, output);
  console.log(`\n${name}: ${output} ends at ${exact.join(", ")}\n`);
  console.log("| integrator | tolerance | error | steps | iterations | factorisations |");
  console.log("| --- | --- | --- | --- | --- | --- |");
  for (const tolerance of tolerances) {
    for (const integrator of INTEGRATORS)
      console.log(`| ${rowOf(problem, exact, integrator, tolerance).join(" | ")} |`);
  }
}
