import { describe, expect, test } from "vitest";
import {
  ball,
  dynamic,
  g,
  HEAVY_SPACE,
  INSTANT,
  near,
  nearZ,
  PLANE,
  refusal,
  simulate,
  SPACE,
  SPACES,
  STATIC,
} from "../models.ts";

/** Of that ball, about its centre. */
const J = 2;

describe.each(SPACES)("in a $space model", ({ model, heavy, v, axial }) => {
  test("a hinged body starts to fall as a compound pendulum", () => {
    const { first } = simulate(`${heavy}${ball("b", v(2, 0))}
      joint hinge: revolute { on = b.at(${v(0, 0)}) }
      output a = acceleration(b)
      output force = reaction(hinge)
      output torque = reaction_moment(hinge)
      ${INSTANT}`);
    near(first.a, [0, (-20 * g) / (20 + J)]);
    near(first.force, [0, (5 * g * J) / (20 + J)]);
    nearZ(first.torque, 0);
  });

  test.each(["angle = 5 * t^2", "speed = 10 * t"])(
    "a motor with %s turns on and on, and reports its torque",
    (drive) => {
      const { last } = simulate(`${model}${ball("b", v(0, 0))}
      joint motor: revolute { on = b; ${drive} }
      output rim = position(b.at(${v(1, 0)}))
      output spin = angular_velocity(b)
      output torque = reaction_moment(motor)
      ${dynamic(2)}`);
      near(last.rim, [Math.cos(20), Math.sin(20)]);
      nearZ(last.spin, 20, 1e-5);
      nearZ(last.torque, 10 * J, 1e-4);
    },
  );

  test("a motor winds a spring through whole turns in a static analysis", () => {
    const { last } = simulate(`${model}${ball("b", v(0, 0))}
      joint motor: revolute { on = b; axis = -z; angle = 4 * pi }
      load coil: torsion_spring { on = b; stiffness = 3 }
      output torque = reaction_moment(motor)
      ${STATIC}`);
    nearZ(last.torque, -12 * Math.PI);
  });

  test("a motor between free bodies keeps their angular momentum", () => {
    const { last } = simulate(`${model}${ball("a", v(0, 0))}
      body b: rigid { center = ${v(0, 0)}; shape = sphere(1); mass = 15 }
      joint motor: revolute { on = a; to = b; speed = 8 * t }
      output spin = angular_velocity(b)
      ${dynamic(1)}`);
    nearZ(last.spin, -2, 1e-5);
  });

  test("a displacement moves the axis of a hinge", () => {
    const { last } = simulate(`${model}${ball("b", v(1, 1), `angular_velocity = ${axial(1)}`)}
      joint hinge: revolute { on = b; displacement = ${v("t^2", "t")} }
      output place = position(b)
      output force = reaction(hinge)
      ${dynamic(1, 100)}`);
    near(last.place, [2, 2]);
    near(last.force, [10, 0]);
  });

  test("a slider runs down an incline", () => {
    const { last } = simulate(`${heavy}${ball("b", v(0, 0))}
      joint rail: prismatic { on = b.at(${v(1, 0)}); axis = ${v(4, -3)} }
      output moved = displacement(b)
      output force = reaction(rail)
      output torque = reaction_moment(rail)
      ${dynamic(1, 50)}`);
    near(last.moved, [0.24 * g, -0.18 * g]);
    near(last.force, [2.4 * g, 3.2 * g]);
    nearZ(last.torque, -3.2 * g);
  });

  test.each(["travel = t^2", "speed = 2 * t"])("an actuator with %s lifts its load", (drive) => {
    const { last } = simulate(`${heavy}${ball("b", v(3, 1))}
      joint jack: prismatic { on = b; to = ground.at(${v(3, 0)}); axis = y; ${drive} }
      output place = position(b)
      output force = reaction(jack)
      ${dynamic(1, 50)}`);
    near(last.place, [3, 2]);
    near(last.force, [0, 5 * (g + 2)]);
  });

  test("a bead on a turning rod flies out as a hyperbolic cosine", () => {
    const { last } = simulate(`${model}${ball("rod", v(0, 0))}
      body bead: particle { center = ${v(1, 0)}; mass = 2 }
      joint motor: revolute { on = rod; speed = 1 }
      joint bore: prismatic { on = bead; to = rod; axis = x }
      output radius = norm(position(bead))
      output torque = reaction_moment(motor)
      ${dynamic(1)}`);
    near(last.radius, Math.cosh(1), 1e-5);
    nearZ(last.torque, 2 * Math.sinh(2), 2e-3);
  });

  test("a cylindrical joint along x slides freely", () => {
    const { last } = simulate(`${heavy}${ball("b", v(0, 0), `velocity = ${v(2, 0)}`)}
      joint sleeve: cylindrical { on = b.at(${v(1, 0)}); axis = x }
      output place = position(b)
      output torque = reaction_moment(sleeve)
      ${dynamic(1, 10)}`);
    near(last.place, [2, 0]);
    nearZ(last.torque, -5 * g);
  });
});

test("a hinge about a slanted axis carries the moment across it", () => {
  const { first } = simulate(`${SPACE}${ball("b", "[0, 0, 0]")}
    joint hinge: revolute { on = b; axis = [1, 2, 2] }
    load twist: moment { on = b; value = [9, 0, 0] }
    output torque = reaction_moment(hinge)
    ${INSTANT}`);
  near(first.torque, [-8, 2, 2]);
});

test("a cylindrical joint falls and spins at once, or follows its drives", () => {
  const sleeve = (drives) => `${HEAVY_SPACE}${ball("b", "[0, 0, 0]", "angular_velocity = [0, 2, 0]")}
    joint sleeve: cylindrical { on = b; axis = y; ${drives} }
    output rim = position(b.at(x))
    ${dynamic(1, 200)}`;
  near(simulate(sleeve("")).last.rim, [Math.cos(2), -g / 2, -Math.sin(2)]);
  near(simulate(sleeve("angle = 2 * t + t^2; travel = t")).last.rim, [Math.cos(3), 1, -Math.sin(3)]);
});

test.each([
  ["revolute { on = b; axis = x }", "only turn about z"],
  ["revolute { on = b; angle = t; speed = 1 }", "two drives"],
  ["revolute { on = b; to = b }", "cannot move against each other"],
  ["revolute { on = p; speed = 1 }", "has no rotation"],
  ["prismatic { on = b; axis = z }", "must lie in the x-y plane"],
  ["prismatic { on = b; to = p; axis = x }", "has no rotation"],
  ["cylindrical { on = b; travel = t }", "must lie in the x-y plane"],
])("%s is refused in a plane", (joint, message) => {
  const particle = "body p: particle { center = [0, 0]; mass = 1 }\n";
  expect(refusal(`${PLANE}${ball("b", "[0, 0]")}${particle} joint j: ${joint}`)).toContain(message);
});
