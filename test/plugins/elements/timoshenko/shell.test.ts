import { expect, test } from "vitest";
import { Model } from "../../../../index.ts";
import { runModel } from "../../../support/run.ts";

const last = (result, name) => result.analyses.loaded.outputs[name].at(-1);
const near = (found, expected, share) => expect(Math.abs(found / expected - 1)).toBeLessThan(share);

const shell = (material, thickness, surface, divisions, options = "") => `
  element e: reissner_shell { material = elastic { ${material} }; thickness = ${thickness}; ${options} }
  body p: plate { element = e; surface = ${surface}; divisions = [${divisions}] }\n`;
const LINEAR = "analysis loaded: static { linear = true }";
const SQUARE = "patch([0, 0, 0], x, y)";

const strip = (divisions) => `${shell("E = 1.2e6; nu = 0", 0.1, "patch([0, 0, 0], 10 * x, y)", divisions)}
  joint root: fixed { on = p.edge([0, 0, 0], y) }
  let tip = p.edge(10 * x, 10 * x + y)
  output move = displacement(p.at(10 * x))\n`;

test.each([
  ["ans", 3],
  ["selective", 5],
])("wisniewski2010/shell-element: the plate part of one %s element has %i free motions", (shear, count) => {
  const { analyses, warnings } =
    runModel(`${shell("E = 1e6; nu = 0.3; density = 1", 0.1, SQUARE, "1, 1", `shear = ${shear}`)}
    joint flat: support { on = p; fix = [x, y, rz] }
    analysis free: modal { modes = 6 }`);
  expect(analyses.free.frequencies.filter((frequency) => frequency < 1e-3)).toHaveLength(count);
  expect(warnings.some((warning) => warning.includes("without stiffness"))).toBe(shear === "selective");
});

test("one row of elements bends in its own plane as a beam does", () => {
  const result = runModel(`${strip("10, 1")}
    load push: force { on = tip; value = y }; output fibre = stress(p.at(5 * x), xx); ${LINEAR}`);
  near(last(result, "move")[1], 1000 / 3e4 + 10 / 5e4, 0.01);
  near(last(result, "fibre"), 300, 0.005);
});

test("like cells of a curved shell share their drawing, which still shows what its sites do", async () => {
  const point = [Math.cos(Math.PI / 3), Math.sin(Math.PI / 3)].map((part) => 1.05 * part).concat(0);
  const source = `${shell("E = 1e6; nu = 0.3", 0.1, "revolved(line(x, x + z), z, [0, 0, 0], 90 deg)", "6, 1")}
    joint root: fixed { on = p.edge(x, x + z) }
    load push: force { on = p.at(y); value = [3, 20, 10] }
    output move = displacement(p.at([${point.join()}])); analysis loaded: static { steps = 1 }`;
  const run = Model.fromText(source).start({ drawing: true });
  await run.finish();
  const { reference } = run.drawing;
  const at = reference.findIndex(
    (_, k) => k % 3 === 0 && point.every((part, i) => Math.abs(reference[k + i] - part) < 1e-9),
  );
  const { positions } = run.drawing.frame();
  last(runModel(source), "move").forEach((part, i) => near(positions[at + i] - point[i], part, 1e-6));
});
