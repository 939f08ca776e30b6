import { expect, test } from "vitest";
import { buildModel, runModel } from "../../support/run.ts";

/** A pinned beam with EI = 1 and a unit mass per length, whose first mode has the frequency pi^2. */
const pinned = (element: string, start: string) =>
  `model "Pinned" { space = planar }
  element e: ${element}; material = elastic { E = 12e8; nu = 0; density = 1e4 }; section = rectangle { width = 0.01; height = 0.01 } }
  body b: beam { element = e; path = line([0, 0], [1, 0]); divisions = 8; ${start} }
  joint left: support { on = b.start; fix = [x, y] }
  joint right: support { on = b.end; fix = [x, y] }
  output w = displacement(b.at(0.5))
  output stored = strain_energy()
  analysis free: dynamic { duration = 0.1; step = 1 ms }`;
const PHASE = Math.PI ** 2 / 10;

test.each(["euler_bernoulli { kinematics = linear", "timoshenko { order = 3"])(
  "%s starts with a deflection and a velocity",
  (element) => {
    const start = "initial_deflection = [0, 1e-5 * sin(pi * s)]; initial_velocity = [0, 2e-5 * pi^2 * sin(pi * s)]";
    const { warnings, analyses } = runModel(pinned(element, start));
    const { w, stored } = analyses.free.outputs;
    expect(warnings).toEqual([]);
    expect(w[0][1] / 1e-5).toBeCloseTo(1, 6);
    expect(stored[0] / ((1e-10 * Math.PI ** 4) / 4)).toBeCloseTo(1, 3);
    expect(w.at(-1)[1] / 1e-5).toBeCloseTo(Math.cos(PHASE) + 2 * Math.sin(PHASE), 3);
  },
);

test("fields that cannot be met are reported", () => {
  const element = "euler_bernoulli { kinematics = linear";
  expect(() => buildModel(pinned(element, "initial_deflection = [0, sqrt(s)]"))).toThrow(/not finite at s = 0 m/);
  expect(() => buildModel(pinned(element, "initial_velocity = [0, s]; velocity = [0, 1]"))).toThrow(/whole velocity/);
  expect(runModel(pinned(element, "initial_velocity = [0, 1e-3 * s]")).warnings[0]).toMatch(/does not fit the joints/);
});
