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

describe.each(SPACES)("in a $space model", ({ model, heavy, v }) => {
  test("welds carry the weight and moment of what lies beyond them", () => {
    const { last } = simulate(`${heavy}${ball("a", v(1, 0))}${ball("b", v(3, 0))}
      joint wall: fixed { on = a.at(${v(0, 0)}) }
      joint weld: fixed { on = a.at(${v(2, 0)}); to = b }
      output force = reaction(wall)
      output torque = reaction_moment(wall)
      output inner = reaction_moment(weld)
      ${STATIC}`);
    near(last.force, [0, 10 * g]);
    nearZ(last.torque, 20 * g);
    nearZ(last.inner, -5 * g);
  });

  test("a pendulum on a rod has the period of the elliptic integral", () => {
    const { last } = simulate(`${heavy}
      body bob: particle { center = ${v(-1, 0)}; mass = 1 }
      joint rod: distance { on = bob; to = ground.at(${v(0, 0)}) }
      output place = position(bob)
      output force = reaction(rod).y
      ${dynamic(2.3678419476 / 4)}`);
    near(last.place, [0, -1], 1e-5);
    near(last.force, 3 * g, 1e-4);
  });

  test("a rod of changing length hoists a mass", () => {
    const { last } = simulate(`${heavy}
      body bob: particle { center = ${v(0, -2)}; mass = 1 }
      joint rope: distance { on = bob; to = ground.at(${v(0, 0)}); length = 2 - t^2 }
      output force = reaction(rope)
      ${dynamic(1, 100)}`);
    near(last.force, [0, g + 2]);
  });

  test("a small gap between two sites is closed", () => {
    const { first } = simulate(`${model}${ball("b", v(0, 0))}
      joint ball: spherical { on = b; to = ground.at(${v(1e-4, 0)}) }
      output place = position(b)
      ${INSTANT}`);
    near(first.place, [1e-4, 0]);
  });

  test("gears add their inertias by the square of the ratio", () => {
    const { last } = simulate(`${model}${ball("pinion", v(0, 0))}${ball("wheel", v(4, 0))}
      joint a: revolute { on = pinion }
      joint b: revolute { on = wheel }
      joint teeth: gear { on = pinion; to = wheel; ratio = -3 }
      load drive: moment { on = wheel; value = ${model === PLANE ? "100" : "100 * z"} }
      output spin = angular_velocity(pinion)
      output torque = reaction_moment(teeth)
      ${dynamic(1)}`);
    nearZ(last.spin, -15, 1e-5);
    nearZ(last.torque, -30, 1e-4);
  });

  test("a planet on a fixed sun of its size turns twice with its carrier", () => {
    const { last } = simulate(`${model}${ball("arm", v(0, 0))}${ball("planet", v(2, 0))}
      joint motor: revolute { on = arm; speed = 4 }
      joint pin: revolute { on = planet; to = arm }
      joint teeth: gear { on = planet; to = ground; carrier = arm; ratio = -1 }
      output spin = angular_velocity(planet)
      ${dynamic(1)}`);
    nearZ(last.spin, 8, 1e-4);
  });
});

test("a ball joint lets a conical pendulum circle", () => {
  const spin = Math.sqrt(g / 2);
  const { last } = simulate(`${HEAVY_SPACE}${ball("b", "[1, -2, 0]", `angular_velocity = [0, ${spin}, 0]`)}
    joint hook: spherical { on = b.at([0, 0, 0]) }
    output place = position(b)
    output force = reaction(hook)
    ${dynamic(Math.PI / 2 / spin)}`);
  near(last.place, [0, -2, -1], 1e-5);
  near(last.force, [0, 5 * g, 2.5 * g], 1e-4);
});

test("a universal joint turns its output shaft unevenly", () => {
  const [bend, turn] = [0.5, 1];
  const shaft = `[cos(${bend}), sin(${bend}), 0]`;
  const { last } = simulate(`${SPACE}${ball("a", "[0, 0, 0]")}${ball("b", "[0, 0, 0]")}
    joint motor: revolute { on = a; axis = x; angle = t }
    joint bearing: revolute { on = b; axis = ${shaft} }
    joint cross: universal { on = a; to = b; axis = y; to_axis = z }
    output turn = dot(rotation(b), ${shaft})
    ${dynamic(turn, 100)}`);
  near(last.turn, Math.atan(Math.tan(turn) / Math.cos(bend)));
});

test("bevel gears turn about their own axes", () => {
  const { last } = simulate(`${SPACE}${ball("a", "x")}${ball("b", "y")}
    joint motor: revolute { on = a; axis = x; angle = t }
    joint bearing: revolute { on = b; axis = y }
    joint teeth: gear { on = b; to = a; axis = y; to_axis = x; ratio = 2 }
    output turn = rotation(b)
    ${dynamic(1, 50)}`);
  near(last.turn, [0, 2, 0]);
});

test.each([
  ["distance { on = b; to = ground }", "no direction"],
  ["universal { on = b; axis = x; to_axis = -x }", "parallel"],
  ["gear { on = b; to = ground; ratio = 2; axis = y }", "only turn about z"],
])("%s is refused", (joint, message) => {
  expect(refusal(`${PLANE}${ball("b", "[0, 0]")} joint j: ${joint}`)).toContain(message);
});
