import { expect, test } from "vitest";
import { runModel } from "../../support/run.ts";

const bridge = (divisions, analysis) => `model "" { space = planar }
element e: ancf_cable { material = elastic { E = 1e9 }; section = rectangle { width = 0.1; height = 0.1 } }
body b: beam { element = e; path = line([0, 0], [4, 0]); divisions = ${divisions} }
joint left: revolute { on = b.start }
joint right: support { on = b.end; fix = y }
load weight: force { on = b.at(0.25); value = [0, -800] }
analysis a: ${analysis}`;

test.each([4, 100])("diagrams of %d elements have both sides of a jump, and the signs of the outputs", (divisions) => {
  const { profiles } = runModel(bridge(divisions, "static { linear = true }")).analyses.a;
  expect(profiles.map(({ quantity }) => quantity)).toEqual(["axial_force", "shear_force", "bending_moment"]);
  const [N, V, M] = profiles.map(({ values }) => values);
  const { s } = profiles[0];
  const left = s.findIndex((at) => Math.abs(at - 1) < 1e-9);
  expect(s[left + 1]).toBeCloseTo(1, 9);
  expect(s.length).toBeLessThan(24);
  expect(N).toEqual(s.map(() => expect.closeTo(0, 2)));
  expect(V).toEqual(s.map((_, k) => expect.closeTo(k <= left ? -600 : 200, 2)));
  expect(M).toEqual(s.map((at) => expect.closeTo(Math.min(600 * at, 200 * (4 - at)), 2)));
});

test("in space they are in the axes of the section", () => {
  const { profiles } = runModel(`
element e: timoshenko { order = 1; kinematics = linear; material = elastic { E = 1e12 }; section = circle { diameter = 0.1 } }
body b: beam { element = e; path = line([0, 0, 0], [0, 2, 0]); divisions = 1 }
joint wall: fixed { on = b.start }
load push: force { on = b.end; value = [-1, 2, 3] }
load twist: moment { on = b.end; value = [0, 4, 0] }
analysis a: static { linear = true }`).analyses.a;
  const middle = profiles[0].s.indexOf(1);
  const inMiddle = Object.fromEntries(
    profiles.map(({ quantity, values }) => [quantity, Number(values[middle].toFixed(4))]),
  );
  expect(inMiddle).toEqual({
    axial_force: 2,
    shear_force_y: 1,
    shear_force_z: 3,
    torque: 4,
    bending_moment_y: -3,
    bending_moment_z: 1,
  });
});
