import { describe, expect, test } from "vitest";
import { dynamic, g, INSTANT, near, nearZ, PLANE, refusal, simulate, SPACE, SPACES } from "../models.ts";

describe.each(SPACES)("in a $space model", ({ model, heavy, v, axial }) => {
  test("a thrown body follows a parabola and keeps its spin", () => {
    const { last } = simulate(`${heavy}
      body b: rigid { center = ${v(1, 2)}; shape = sphere(0.5); mass = 2; velocity = ${v(3, 4)}; angular_velocity = ${axial(2)} }
      body p: particle { center = ${v(1, 2)}; mass = 5; velocity = ${v(3, 4)} }
      output rim = position(b.at(${v(1.5, 2)}))
      output point = position(p)
      output turn = rotation(b)
      ${dynamic(1, 100)}`);
    near(last.point, [4, 6 - g / 2]);
    near(last.rim, [4 + 0.5 * Math.cos(2), 6 - g / 2 + 0.5 * Math.sin(2)]);
    nearZ(last.turn, 2);
  });

  test.each([
    ["box([1, 2, 3])", 6, 5 / 12],
    ["cylinder(2, 3, z)", 12 * Math.PI, 2],
    ["cylinder(2, 3, x)", 12 * Math.PI, 1.75],
    ["sphere(3)", 36 * Math.PI, 3.6],
  ])("%s has its volume and inertia", (shape, volume, gyration) => {
    const { first } = simulate(`${model}
      body b: rigid { center = ${v(0, 0)}; shape = ${shape}; density = 10; velocity = ${v(1, 0)}; angular_velocity = ${axial(1)} }
      output size = volume(b)
      output kinetic = kinetic_energy()
      ${INSTANT}`);
    near(first.size, volume);
    near(first.kinetic, 5 * volume * (1 + gyration));
  });

  test("a massless link passes a force on", () => {
    const { first } = simulate(`${heavy}
      body rod: rigid { center = ${v(1, 0)}; mass = 0 }
      body bob: particle { center = ${v(2, 0)}; mass = 3 }
      joint pivot: revolute { on = rod.at(${v(0, 0)}) }
      joint tip: fixed { on = bob; to = rod }
      output a = acceleration(bob)
      ${INSTANT}`);
    near(first.a, [0, -g]);
  });
});

test("an orientation turns the inertia with it", () => {
  const { first } = simulate(`${SPACE}
    body b: rigid { center = [0, 0, 0]; mass = 1; inertia = [2, 3, 4]; orientation = rotate(z, 30 deg); angular_velocity = [cos(30 deg), sin(30 deg), 0] * 1 rad/s }
    body c: rigid { center = [0, 0, 0]; mass = 1; inertia = [[3, 1, 0], [1, 4, 0], [0, 0, 5]]; angular_velocity = [1, 1, 1] }
    output turned = kinetic_energy(b)
    output full = kinetic_energy(c)
    ${INSTANT}`);
  near([first.turned, first.full], [1, 7]);
});

test("a free symmetric top precesses about its angular momentum", () => {
  const { last } = simulate(`${SPACE}
    body top: rigid { center = [0, 0, 0]; mass = 1; inertia = [2, 2, 1]; angular_velocity = [1.5, 0, 4] }
    output axle = position(top.at([0, 0, 1]))
    ${dynamic(Math.PI / 2.5, 2000)}`);
  near(last.axle, [0.96, 0, 0.28], 1e-5);
});

test("the heavy top of Brüls, Cardona and Arnold (2012) turns as published", () => {
  const { last } = simulate(`model "Top" { gravity = [0, 0, -9.81] }
    body top: rigid { center = [0, 1, 0]; mass = 15; inertia = [0.234375, 0.46875, 0.234375]; angular_velocity = [0, 150, -4.61538] }
    joint pin: spherical { on = top.at([0, 0, 0]) }
    output turn = rotation(top)
    ${dynamic(0.2, 4000)}`);
  const [w, ...imaginary] = [0.70828, -0.43878, -0.54573, -0.0894];
  near(
    last.turn,
    imaginary.map((x) => (2 * Math.acos(w) * x) / Math.hypot(...imaginary)),
    1e-3,
  );
});

test.each([
  [SPACE, "center = [0, 0, 0]; shape = sphere(1)", "needs a mass"],
  [SPACE, "shape = sphere(1); mass = 1", "needs a `center`"],
  [SPACE, "center = [0, 0, 0]; density = 1", "needs a shape"],
  [SPACE, "center = [0, 0, 0]; shape = sphere(1); density = 1; mass = 1", "both `mass` and `density`"],
  [SPACE, "center = [0, 0, 0]; mass = 1; inertia = 1", "three values"],
  [SPACE, "center = [0, 0, 0]; mass = 1; inertia = [[1, 0.1, 0], [0, 1, 0], [0, 0, 1]]", "not symmetric"],
  [SPACE, "center = [0, 0, 0]; mass = 1; inertia = [[1, 2, 0], [2, 1, 0], [0, 0, 1]]", "none can be negative"],
  [SPACE, "center = [0, 0, 0]; mass = 1; shape = sphere(1); orientation = 30 deg", "needs an axis"],
  [PLANE, "center = [0, 0]; mass = 1; shape = sphere(1); orientation = rotate(x, 1)", "only turn about z"],
])("a rigid body with a mistake is refused (%#)", (model, keys, message) => {
  expect(refusal(`${model} body b: rigid { ${keys} }`)).toContain(message);
});

test("an inertia that no real body has gets a warning", () => {
  const { warnings } = simulate(
    `${SPACE} body b: rigid { center = [0, 0, 0]; mass = 1; inertia = [1, 1, 3] } ${INSTANT}`,
  );
  expect(warnings.join()).toContain("none exceeds the sum");
});

test("a particle has no other point", () => {
  const source = `${PLANE} body p: particle { center = [0, 0]; mass = 1 }\n output q = position(p.at([1, 0]))`;
  expect(refusal(source)).toContain("has no point at [1, 0]");
});
