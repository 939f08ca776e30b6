/** `npx jiti bench/evaluation.ts`: what a continuum element costs by invariant matrices and by quadrature. */
import { createHost } from "../cli/host.ts";
import { API_VERSION, coefficients, define, Host, type System } from "../core/index.ts";
import { compileModel } from "../dsl/index.ts";
import { nodeFiles } from "../library/files.ts";

const MATERIAL = "material m: elastic { E = 200 GPa; nu = 0.3; density = 7800 }";
const SECTION = "section = rectangle { width = 0.1; height = 0.1 }";
const CELLS = 64;

const beam = (element: string, end: string): string => `${MATERIAL}
  element e: ${element} { material = m; ${SECTION}; energy = continuum; evaluation = WAY }
  body b: beam { element = e; path = line(0 * ${end}, ${end}); divisions = ${CELLS} }`;

const plate = (points: string): string => `${MATERIAL}
  element e: ancf_plate { material = m; thickness = 0.01; energy = continuum; quadrature = ${points}; evaluation = WAY }
  body b: plate { element = e; surface = patch([0, 0, 0], [1, 0, 0], [0, 1, 0]); divisions = [8, ${CELLS / 8}] }`;

const PLANAR = 'model "planar" { space = planar }\n';

const MODELS: Readonly<Record<string, string>> = {
  "`ancf_shear_beam`": PLANAR + beam("ancf_shear_beam", "[1, 0]"),
  "planar `ancf_beam`": PLANAR + beam("ancf_beam", "[1, 0]"),
  "spatial `ancf_beam`": beam("ancf_beam", "[1, 0, 0]"),
  "`ancf_plate`, 4 x 4 x 2": plate("[4, 4, 2]"),
  "`ancf_plate`, 5 x 5 x 3": plate("[5, 5, 3]"),
};

function systemOf(source: string): System {
  let system: System | undefined;
  const capture = define("analysis", {
    name: "capture",
    summary: "Hands over the system.",
    regime: "moving",
    keys: {},
    create: () => ({ start: (context) => ({ advance: () => ((system = context.system), false) }) }),
  });
  const plugins = [...createHost().registry.plugins, { name: "capture", apiVersion: API_VERSION, types: [capture] }];
  const host = new Host({ plugins });
  const options = { file: "evaluation.mbs", registry: host.registry, files: nodeFiles };
  const { model, diagnostics } = compileModel(`${source}\nanalysis a: capture`, options);
  const mistake = diagnostics.find(({ severity }) => severity === "error");
  if (mistake) throw new Error(mistake.message);
  host.build(model).advance();
  return system!;
}

/** In microseconds for one element: the best of many short calls. */
function cost(work: () => void): string {
  let best = Infinity;
  for (const end = performance.now() + 500; performance.now() < end;) {
    const start = performance.now();
    for (let k = 0; k < 4; k++) work();
    best = Math.min(best, (performance.now() - start) / 4);
  }
  return ((1000 * best) / CELLS).toPrecision(2).replace(/.*e.*/, (text) => String(Number(text)));
}

function costsOf(source: string): string[] {
  const system = systemOf(source);
  const [residual, weights] = [system.vector(), coefficients(1, 1, 1)];
  return [cost(() => system.assembler.residual(residual)), cost(() => system.assembler.tangent(weights))];
}

console.log("| element | force, invariants | force, quadrature | tangent, invariants | tangent, quadrature | `auto` |");
console.log("| --- | --- | --- | --- | --- | --- |");
for (const [name, source] of Object.entries(MODELS)) {
  const [first, second] = ["invariants", "quadrature"].map((way) => costsOf(source.replace("WAY", way)));
  const { batches } = systemOf(source.replace("WAY", "auto")).assembler;
  const chosen = batches.some(({ plan }) => plan.template.invariants) ? "invariants" : "quadrature";
  console.log(`| ${[name, first[0], second[0], first[1], second[1], chosen].join(" | ")} |`);
}
