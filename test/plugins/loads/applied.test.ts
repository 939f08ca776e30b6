import { describe, expect, test } from "vitest";
import {
  ball,
  cantilever,
  dynamic,
  EI,
  INSTANT,
  near,
  nearZ,
  PLANE,
  refusal,
  simulate,
  SPACE,
  SPACES,
  STATIC,
  STRIP,
} from "../models.ts";

const q = 0.01;

describe.each(SPACES)("in a $space model", ({ model, v, axial }) => {
  test("a force off the centre pushes and turns", () => {
    const { first } = simulate(`${model}${ball("b", v(0, 0))}
      load push: force { on = b.at(${v(1, 0)}); value = ${v(0, 10)} }
      output rim = acceleration(b.at(${v(1, 0)}))
      ${INSTANT}`);
    near(first.rim, [0, 2 + 5]);
  });

  test("a follower force turns with its body", () => {
    const { last } = simulate(`${model}${ball("b", v(0, 0), `angular_velocity = ${axial(2)}`)}
      load thrust: force { on = b; value = ${v(10, 0)}; follower = true }
      output speed = velocity(b)
      ${dynamic(1)}`);
    near(last.speed, [Math.sin(2), 1 - Math.cos(2)], 1e-5);
  });

  test("a moment may depend on time", () => {
    const { last } = simulate(`${model}${ball("b", v(0, 0))}
      load twist: moment { on = b; value = ${axial("6 * t")} }
      output spin = angular_velocity(b)
      ${dynamic(1)}`);
    nearZ(last.spin, 1.5, 1e-5);
  });

  test("an end moment rolls a beam into a half circle", () => {
    const { last } = simulate(`${model}${cantilever(v, 32)}
      load twist: moment { on = b.end; value = ${axial(Math.PI * EI)} }
      output tip = position(b.end)
      ${STATIC}`);
    near(last.tip, [0, 2 / Math.PI], 1e-3);
  });

  test.each([
    ["force", `value = ${v(0, q)}`, 1 / 8],
    ["moment", `value = ${axial(q)}`, 1 / 3],
    ["distributed", `value = ${v(0, q)}`, 1 / 8],
    ["distributed", `value = ${v(0, `${q} N/m^2 * s`)}`, 11 / 120],
    ["distributed", `moment = ${axial(q)}`, 1 / 3],
  ])("a %s with %s bends a whole beam", (type, keys, factor) => {
    const { last } = simulate(`${model}${cantilever(v)}
      load spread: ${type} { on = b; ${keys} }
      output tip = displacement(b.end).y
      ${STATIC}`);
    near(last.tip, (factor * q) / EI);
  });

  test("a load along a beam follows it", () => {
    const { last } = simulate(`${model}${STRIP}
      body b: beam { element = e; path = line(${v(0, 0)}, ${v(2, 0)}); divisions = 2 }
      joint motor: revolute { on = b.start; angle = pi / 2 }
      load drag: distributed { on = b; value = ${v(3, 0)}; follower = true }
      output force = reaction(motor)
      ${STATIC}`);
    near(last.force, [0, -6]);
  });
});

test("a follower moment turns with its body", () => {
  const { last } = simulate(`${SPACE}${ball("b", "[0, 0, 0]")}
    joint motor: revolute { on = b; angle = pi / 2 }
    load twist: moment { on = b; value = [3, 0, 0]; follower = true }
    output torque = reaction_moment(motor)
    ${STATIC}`);
  near(last.torque, [0, -3, 0]);
});

const [planar, spatial] = SPACES.map(({ model, v }) => model + cantilever(v));

test.each([
  [
    `${PLANE} body p: particle { center = [0, 0]; mass = 1 }\n load l: moment { on = p; value = 1 }`,
    "cannot take a moment",
  ],
  [`${planar} load l: force { on = ground.at([0, 0]); value = x }`, "moves nothing"],
  [`${planar} load l: distributed { on = b.end; value = x }`, "needs a whole beam"],
  [`${planar} load l: distributed { on = b }`, "has no size"],
  [`${spatial} load l: moment { on = b.end; value = x * sin(t) }`, "about its own axis"],
  [`${spatial} load l: force { on = b.end; value = y; follower = true }`, "no twist"],
])("a load that makes no sense is refused (%#)", (source, message) => {
  expect(refusal(source)).toContain(message);
});
