/** `npx jiti bench/damping.ts`: what viscosity and stiffness detection do to the steps of TLISMNI. */
import { readFileSync } from "node:fs";
import { createHost } from "../cli/host.ts";
import { Recorder } from "../core/index.ts";
import { compileModel } from "../dsl/index.ts";
import { nodeFiles } from "../library/files.ts";

const FILE = "examples/viscous-slider-crank.mbs";
const DURATION = "0.1 s";
const VISCOSITIES = ["0", "2e3", "2e4", "2e5", "2e6"];
const METHODS = ["formula = adams", "outer = fixed_point", "outer = newton"];
/** A run that is warned to need over a million steps is not finished. */
const TOO_STIFF = "too stiff";

function stepsOf(mu: string, method: string, detects: boolean): string {
  const host = createHost();
  const source = readFileSync(FILE, "utf8").replace("duration = 1 s", `duration = ${DURATION}; record = ${DURATION}`);
  const overrides = { mu, form: "continuum", method: `tlismni { ${method}; stiffness_detection = ${detects} }` };
  const simulation = host.build(
    compileModel(source, { file: FILE, registry: host.registry, files: nodeFiles, overrides }).model,
  );
  const { result } = new Recorder(simulation);
  while (simulation.advance())
    if (result.warnings.some((warning) => warning.includes(`${TOO_STIFF} for`))) return TOO_STIFF;
  const { steps, rejectedSteps } = result.analyses.run.stats;
  return String(steps + rejectedSteps);
}

console.log(`| viscosity, Pa s | ${METHODS.map((method) => `\`${method}\``).join(" | ")} |`);
console.log(`| --- |${" --- |".repeat(METHODS.length)}`);
for (const mu of VISCOSITIES) {
  const cells = METHODS.map((method) => [true, false].map((detects) => stepsOf(mu, method, detects)).join(" / "));
  console.log(`| ${mu} | ${cells.join(" | ")} |`);
}
