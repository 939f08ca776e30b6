import { describe, expect, test } from "vitest";
import { gridConvergenceIndices } from "../../../../plugins/elements/euler-bernoulli/fd-convergence.ts";
import { differenceWeights } from "../../../../plugins/elements/euler-bernoulli/fd-stencil.ts";
import { buildModel, runModel } from "../../../support/run.ts";

/** EI and the mass per length are 1, and it hardly stretches. */
const beam = (keys, n, rest, { path = "line([0, 0], [1, 0])", header = "", Iz = "1" } = {}) => `
model "Beam" { space = planar; ${header} }
material stuff: elastic { E = 1; density = 1e-6 }
element piece: fd_beam { material = stuff; section = general { area = 1e6; Iy = 1; Iz = ${Iz}; J = 1 }; ${keys} }
body b: beam { element = piece; path = ${path}; divisions = ${n} }
${rest}
`;
const CLAMP = "joint root: fixed { on = b.start }\n";
const PINS = "joint root: revolute { on = b.start }\njoint prop: support { on = b.end; fix = y }\n";
const PUSH = "load push: force { on = b.end; value = [0, 1] }\n";
const EVEN = "load even: distributed { on = b; value = [0, 1] }\n";

const omega = (keys, n, supports) =>
  2 * Math.PI * runModel(beam(keys, n, `${supports}analysis a: modal { modes = 1 }`)).analyses.a.frequencies[0];

function solved(keys, n, rest, outputs, options?) {
  const lines = outputs.map((output, k) => `output o${k} = ${output}\n`).join("");
  const { a } = runModel(beam(keys, n, `${rest}${lines}analysis a: static { linear = true }`, options)).analyses;
  return outputs.map((_, k) => a.outputs[`o${k}`].at(-1));
}

const expectNear = (values, wanted, share) =>
  values.forEach((value, k) => expect(Math.abs(value / wanted[k] - 1)).toBeLessThan(share));

test("fleischmann2021/stencil-weights", () => {
  const backward = [-0.0833333333333, 0.333333333333, 0.5, -1.66666666667, 0.916666666667];
  expectNear(differenceWeights(2, [-3, -2, -1, 0, 1]), backward, 1e-10);
  expectNear(differenceWeights(2, [-2, -1, 0, 1, 2]).slice(0, 3), [-0.0833333333333, 1.33333333333, -2.5], 1e-10);
});

test("fleischmann2021/convergence-index", () => {
  const indices = gridConvergenceIndices([1.0043, 1.1881, 1.2609, 1.2957], 2, 1);
  [0.1547, 0.0577, 0.0268].forEach((printed, k) => expect(Math.abs(indices[k] - printed)).toBeLessThan(0.0001));
});

test.each([
  ["scheme = compact", PINS, Math.PI ** 2, 3],
  ["ends = mirror", PINS, Math.PI ** 2, 6],
  ["scheme = central", CLAMP, 1.875104068711961 ** 2, 2],
  ["scheme = high_order", PINS, Math.PI ** 2, 4],
  ["scheme = nine_point; ends = mirror", CLAMP, 1.875104068711961 ** 2, 1],
])("the first frequency converges at its order: %s", (keys, supports, exact, order) => {
  const [coarse, fine] = [12, 24].map((n) => omega(keys, n, supports) - exact);
  expect(Math.log2(coarse / fine)).toBeCloseTo(order, 0.5);
});

describe.each([
  ["compact", 1e-3],
  ["central", 3e-3],
  ["high_order", 1e-3],
  ["nine_point; ends = mirror", 0.04],
])("%s", (scheme, share) => {
  const keys = `scheme = ${scheme}`;
  test("a propped cantilever under its weight has the reactions of beam theory", () => {
    const rest = `${CLAMP}joint prop: support { on = b.end; fix = y }\n`;
    const outputs = ["reaction(prop).y", "reaction(root).y", "reaction_moment(root)", "bending_moment(b.start)"];
    expectNear(solved(keys, 40, rest, outputs, { header: "gravity = [0, -8]" }), [3, 5, 1, -1], share);
  });

  test("a tapered cantilever carries a tip force", () => {
    const outputs = ["displacement(b.end).y", "shear_force(b.end)", "bending_moment(b.at(0.33))"];
    const values = solved(keys, 40, CLAMP + PUSH, outputs, { Iz: "(2 - s / 1 m) * 1 m^4" });
    expectNear(values, [Math.LN2 - 0.5, 1, 0.67], share);
  });
});

test("the compact scheme is exact for a uniform beam on pins under a load and its weight", () => {
  const values = solved("", 6, PINS + EVEN, ["displacement(b.at(0.5)).y", "reaction(prop).y"], {
    header: "gravity = [0, 1]",
  });
  expectNear(values, [10 / 384, -1], 1e-10);
});

test("a kink is welded, and an end takes a moment", () => {
  const rest = `${CLAMP}load turn: moment { on = b.end; value = 1 }\n`;
  const path = "polyline([[0, 0], [0, 1], [1, 1]])";
  const outputs = ["rotation(b.end)", "displacement(b.end).x", "displacement(b.end).y"];
  expectNear(solved("", 10, rest, outputs, { path }), [2, -0.5, 1.5], 1e-8);
});

test("spin stiffens the compact scheme as it does the continuous blade", () => {
  expectNear([omega("spin = 6", 40, CLAMP)], [7.360373], 1e-3);
});

test.each([
  ["scheme = nine_point", 8, PINS, undefined, "needs b.start fixed to the ground"],
  ["scheme = nine_point", 8, `${CLAMP}load turn: moment { on = b.end; value = 1 }`, undefined, 'cannot take "turn"'],
  ["scheme = nine_point", 8, `${CLAMP}joint wall: fixed { on = b.at(0.9) }`, undefined, 'cannot take "wall"'],
  ["", 4, CLAMP, undefined, "at least 5 divisions"],
  ["", 8, CLAMP, "arc([0, 0], [1, 0], 1)", "cannot follow a curved path"],
  ["", "[5, 5]", CLAMP, "polyline([[0, 0], [1, 0], [3, 0]])", "evenly spaced"],
  ["spin = 1", 10, CLAMP, "polyline([[0, 0], [1, 0], [1, 1]])", "one straight line"],
])("what it cannot take is refused: %s, %s, %s, %s", (keys, n, rest, path, message) => {
  expect(() => buildModel(beam(keys, n, `${rest}\noutput M = bending_moment(b.start)`, { path }))).toThrow(message);
});
