import { expect, test } from "vitest";
import { runModel } from "../../support/run.ts";
import { dynamic, fourBar, g, TILTED } from "./mechanisms.ts";

const rod = (bob = "") => `model "m" { gravity = [0, 0, -${g}] }
  body rod: rigid { center = [0.3, 0, -0.4]; mass = 0; inertia = [0, 0, 0] }
  body bob: particle { center = [0.6, 0, -0.8]; mass = 1; ${bob} }
  joint top: spherical { on = rod.at([0, 0, 0]) }
  joint end: spherical { on = bob.center; to = rod }
  output place = position(bob.center)
  output force = reaction(top)
`;

test("a massless rod between ball joints carries a conical pendulum", () => {
  const rate = Math.sqrt(g / 0.8);
  const { place, force } = runModel(rod(`velocity = [0, ${0.6 * rate}, 0]`) + dynamic(2)).analyses.run.outputs;
  [-0.75 * g, 0, g].forEach((value, i) => expect(force[0][i]).toBeCloseTo(value, 8));
  [0.6 * Math.cos(2 * rate), 0.6 * Math.sin(2 * rate), -0.8].forEach((value, i) =>
    expect(place.at(-1)[i]).toBeCloseTo(value, 2),
  );
});

test("a moment that spins such a rod ends the run", () => {
  const twist = "load twist: moment { on = rod.center; value = [0.6, 0, -0.8] }";
  expect(() => runModel(rod() + twist + dynamic(1))).toThrow("a part may lack mass");
});

test("a massless coupler is the limit of a light one", () => {
  const [none, light] = [0, 1e-7].map(
    (couplerMass) => runModel(fourBar({ ...TILTED, couplerMass }) + dynamic(2, "step = 0.005")).analyses.run.outputs,
  );
  expect(none.tip.at(-1)).toBeCloseTo(light.tip.at(-1), 4);
});

test("a massless lever creeps against its damper", () => {
  const { angle } = runModel(`model "m" { space = planar }
    body lever: rigid { center = [0.5, 0]; mass = 0; inertia = 0 }
    body bystander: particle { center = [3, 0]; mass = 1 }
    joint hinge: revolute { on = lever.at([0, 0]) }
    load coil: torsion_spring { on = lever.center; stiffness = 1; damping = 1 }
    load push: moment { on = lever.center; value = 0.1 }
    output angle = rotation(lever.center) ${dynamic(1)}`).analyses.run.outputs;
  expect(angle.at(-1)).toBeCloseTo(0.1 * (1 - Math.exp(-1)), 5);
});
