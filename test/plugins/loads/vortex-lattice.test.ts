import { expect, test } from "vitest";
import { buildModel, runModel } from "../../support/run.ts";

/** Half a wing with a chord of 1, in air of unit speed and density. `lift` is in units of the thin aerofoil's. */
const wing = (air, rest, { length = 500, hold = "fixed { on = b }" } = {}) => `model "Wing" { space = planar }
material stuff: elastic { E = 1e15; density = 1 }
element piece: euler_bernoulli { material = stuff; section = rectangle { width = 1; height = 1 } }
body b: beam { element = piece; path = line([0, 0], [${length}, 0]); divisions = 1 }
joint hold: ${hold}
load air: vortex_lattice { on = b; speed = 1; density = 1; chord = 1; strips = 2; ${air} }
output lift = -reaction(hold).y / (pi * 0.01 * ${length})
${rest}`;

const FLIGHT = "analysis a: dynamic { duration = 10; step = 0.05; record = 1 }";
const expectCurve = (values, wanted, tolerance) =>
  Object.entries(wanted).forEach(([chords, value]) => expect(Math.abs(values[chords] - value)).toBeLessThan(tolerance));

/** After so many chords of flight. */
const WAGNER = { 1: 0.6693, 2: 0.758, 5: 0.875, 10: 0.9366 };
const KUSSNER = { 0: 0, 1: 0.5508, 2: 0.6945, 5: 0.8561, 10: 0.9312 };

test("a long wing that starts suddenly follows Wagner's function", () => {
  expectCurve(runModel(wing("incidence = 0.01", FLIGHT)).analyses.a.outputs.lift, WAGNER, 0.015);
});

test("a load that comes into a later analysis starts its wake there", () => {
  const model = wing("incidence = 0.01; during = [a]", `analysis wait: dynamic { duration = 5; step = 1 }\n${FLIGHT}`);
  expectCurve(runModel(model).analyses.a.outputs.lift, WAGNER, 0.015);
});

test("a long wing that enters a sharp gust follows Kussner's function", () => {
  expectCurve(runModel(wing("gust = 0.01", FLIGHT)).analyses.a.outputs.lift, KUSSNER, 0.03);
});

test("after a static analysis the wake is fully grown", () => {
  const { lift } = runModel(wing("incidence = 0.01", `analysis trim: static\n${FLIGHT}`)).analyses.a.outputs;
  expect(lift[0]).toBeCloseTo(1, 2);
  expect(lift.at(-1)).toBeCloseTo(lift[0], 9);
});

test("a heaving wing feels Theodorsen's lift, with the added mass of the air", () => {
  // At a reduced frequency of 0.5 his function is 0.5979 - 0.1507 i. The wing itself has a unit mass per length.
  const hold = "prescribed { on = b; displacement = [0, 0.01 * sin(t)] }";
  const flight = "analysis a: dynamic { duration = 10.5 * pi; step = pi / 50; record = pi / 2 }";
  const [rising, atTop] = runModel(wing("panels = 8", flight, { hold })).analyses.a.outputs.lift.slice(-2);
  expect(Math.abs(rising + 0.5979)).toBeLessThan(0.015);
  expect(Math.abs(atTop - (0.25 - 0.1507 + 1 / Math.PI))).toBeLessThan(0.015);
});

test("the wake survives rejected steps and a checkpoint", () => {
  const flight = (keys) =>
    wing(
      "incidence = 0.01; gust = 0.01 * gust(t, 1, 3)",
      `output tip = displacement(b.end).y\nanalysis a: dynamic { duration = 5; record = 5; ${keys} }`,
      {
        length: 4,
        hold: "support { on = b; fix = [x, rz] }",
      },
    );
  const [adaptive, fixed] = ["tolerance = 1e-5", "step = 2 ms"].map((keys) => runModel(flight(keys)).analyses.a);
  expect(adaptive.stats.rejectedSteps).toBeGreaterThan(0);
  expect(adaptive.outputs.tip.at(-1) / fixed.outputs.tip.at(-1)).toBeCloseTo(1, 3);

  const [first, second] = [0, 1].map(() => buildModel(flight("step = 50 ms")));
  while (first.time < 2) first.advance();
  first.makeSafePoint();
  second.restore(first.checkpoint());
  for (const simulation of [first, second]) while (simulation.advance());
  expect(second.readOutputs()).toEqual(first.readOutputs());
});

test("gust rises from 0 to 1 and back", () => {
  const model = wing("", "output g = gust(t, 1, 4)\nanalysis a: dynamic { duration = 6; step = 1 }");
  expectCurve(runModel(model).analyses.a.outputs.g, [0, 0, 0.5, 1, 0.5, 0, 0], 1e-12);
});

test.each([
  ["on = b;", "on = b.end;", "needs a whole beam"],
  ["line([0, 0], [500, 0])", "arc([0, 0], [1, 0], 1)", "needs a straight beam"],
  ["chord = 1", "chord = 1 m - s", "chord is not positive"],
  ["chord = 1", "chord = 1; direction = x", "along the width"],
])("a wing that it cannot describe is refused: %s as %s", (right, wrong, message) => {
  expect(() => buildModel(wing("", "").replace(right, wrong))).toThrow(message);
});
