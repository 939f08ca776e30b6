import { describe, expect, test } from "vitest";
import {
  AREA,
  EA,
  EI,
  g,
  HEAVY_PLANE,
  INSTANT,
  near,
  nearZ,
  PLANE,
  refusal,
  RHO_A,
  simulate,
  SPACE,
  SPACES,
  STATIC,
  STRIP,
} from "../models.ts";

const P = 0.01;

describe.each(SPACES)("in a $space model", ({ model, v, axial }) => {
  test("sites between nodes follow a cantilever's cubic", () => {
    const { last } = simulate(`${model}${STRIP}
      body b: beam { element = e; path = line(${v(0, 0)}, ${v(2, 0)}); divisions = 3 }
      joint clamp: fixed { on = b.start }
      load tip: force { on = b.end; value = ${v(0, P)} }
      output by_fraction = displacement(b.at(0.4)).y
      output by_point = displacement(b.at(${v(0.8, 0)})).y
      ${STATIC}`);
    const deflection = (P * 0.8 ** 2 * (6 - 0.8)) / (6 * EI);
    near([last.by_fraction, last.by_point], [deflection, deflection]);
  });

  test("a kink is welded", () => {
    const { last } = simulate(`${model}${STRIP}
      body b: beam { element = e; path = polyline([${v(0, 0)}, ${v(0, 1)}, ${v(2, 1)}]); divisions = 6 }
      joint clamp: fixed { on = b.start }
      joint guide: support { on = b.end; fix = [x] }
      load tip: force { on = b.at(${v(0, 1)}); value = ${v(0, -P)} }
      load twist: moment { on = b.end; value = ${axial(P)} }
      output slope = displacement(b.end).y
      ${STATIC}`);
    // The post is propped at its top, where a moment M turns it by M h / 4 EI.
    near(last.slope, (P * (2 / 4 + 2)) / EI - P / EA, 1e-3);
  });

  test("a beam starts with the velocities of a rigid motion about its centre of mass", () => {
    const { first } = simulate(`${model}${STRIP}
      body b: beam { element = e; path = line(${v(1, 0)}, ${v(3, 0)}); divisions = 4; velocity = ${v(1, 0)}; angular_velocity = ${axial(3)} }
      output tip = velocity(b.end)
      output spin = angular_velocity(b.at(0.3))
      output kinetic = kinetic_energy()
      ${INSTANT}`);
    near(first.tip, [1, 3]);
    nearZ(first.spin, 3);
    near(first.kinetic, RHO_A * (1 + 9 / 3));
  });
});

test("a ring is closed, and is squeezed as Castigliano's theorem says", () => {
  const { last } = simulate(`${PLANE}${STRIP}
    body ring: beam { element = e; path = arc([0, 0], [1, 0], 360 deg); divisions = 96 }
    joint foot: fixed { on = ring.at(0.75) }
    load push: force { on = ring.at([0, 1]); value = [0, -${P}] }
    output top = displacement(ring.at(0.25)).y
    ${STATIC}`);
  near(last.top, (-(Math.PI / 4 - 2 / Math.PI) * P) / EI, 2e-3);
});

test("a square frame is welded where it closes", () => {
  const { last } = simulate(`${PLANE}${STRIP}
    body b: beam { element = e; path = polyline([[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]]); divisions = 8 }
    joint foot: fixed { on = b.at([0.5, 0]) }
    load push: force { on = b.at([0.5, 1]); value = [0, -${P}] }
    output top = displacement(b.at([0.5, 1])).y
    ${STATIC}`);
  near(last.top, (-5 * P) / (192 * EI) - P / (2 * EA), 1e-4);
});

test("an arc is stress-free as drawn, and springs straight if it is so at rest", () => {
  const arc = (rest) => `${PLANE}${STRIP}
    body b: beam { element = e; path = join([line([-1, 0], [0, 0]), arc([0, 2], [0, 0], 0.5)]); divisions = [2, 8]; ${rest} }
    joint clamp: fixed { on = b.start }
    output tip = position(b.end)
    ${STATIC}`;
  near(simulate(arc("")).last.tip, [2 * Math.sin(0.5), 2 - 2 * Math.cos(0.5)]);
  near(simulate(arc("rest = straight")).last.tip, [1, 0], 1e-5);
});

test("a point off the axis rides on its cross-section", () => {
  const { last } = simulate(`${PLANE}${STRIP}
    body b: beam { element = e; path = line([0, 0], [1, 0]); divisions = 2 }
    joint clamp: fixed { on = b.start }
    load pull: force { on = b.at([1, 0.005]); value = [${P}, 0] }
    output edge = displacement(b.at([1, 0.005]))
    ${STATIC}`);
  near(last.edge, [P / EA + (P * 0.005 ** 2) / EI, (-P * 0.005) / (2 * EI)], 1e-4);
});

test("a tapered beam has the weight and centre of its wedge", () => {
  const { last } = simulate(`${HEAVY_PLANE}
    material steel: elastic { E = 200 GPa; density = 8000 }
    section wedge: rectangle { width = 0.1; height = 0.2 m - 0.1 * s }
    element e: ancf_cable { material = steel; section = wedge }
    body b: beam { element = e; path = line([0, 0], [1, 0]); divisions = 4 }
    joint clamp: fixed { on = b.start }
    output size = volume(b)
    output middle = center_of_mass(b).x
    output weight = reaction(clamp)
    ${STATIC}`);
  near(last.size, 0.015);
  near(last.middle, 4 / 9);
  near(last.weight, [0, 120 * g]);
});

const straight = (keys, rest = "") => `${STRIP} body b: beam { element = e; ${keys} }\n${rest}`;
const LINE = "path = line([0, 0], [1, 0]); divisions = 2";

test.each([
  [PLANE + straight(LINE, "output p = position(b.at([1.01, 0]))"), "outside the beam"],
  [PLANE + straight(LINE, "output p = position(b.at([0.5, 0.1]))"), "nearest point of its axis is [0.5, 0]"],
  [PLANE + straight("path = line([0, 0], [1, 0]); divisions = [1, 2]"), "the path has one piece"],
  [PLANE + straight("path = polyline([[0, 0], [1, 0], [1, 1]]); divisions = 1"), "needs an element"],
  [PLANE + straight("path = polyline([[0, 0], [1, 0], [0.5, 0]]); divisions = 4"), "doubles back"],
  [PLANE + straight("path = arc([0, 0], [1, 0], 360 deg); divisions = 1"), "bends through 360 deg"],
  [PLANE + straight("path = helix([0, 0], [1, 0], 1, 1); divisions = 9"), "does not lie in a plane"],
  [SPACE + straight("path = line([0, 0, 0], x); divisions = 2; up = x"), "points along the beam"],
  [
    SPACE + straight("path = line([0, 0, 0], x); divisions = 2", "output p = position(b.at([1, 0.005, 0]))"),
    "no twist",
  ],
])("a beam with a mistake is refused (%#)", (source, message) => {
  expect(refusal(source)).toContain(message);
});

test("a site between the nodes of an arc starts without displacement, and a joint there without force", () => {
  const { first } = simulate(`${PLANE}${STRIP}
    body b: beam { element = e; path = arc([0, 0], [1, 0], 90 deg); divisions = 1 }
    joint pin: revolute { on = b.at(0.4) }
    output moved = displacement(b.at(0.6))
    output force = reaction(pin)
    ${INSTANT}`);
  near(first.moved, [0, 0], 1e-14);
  near(first.force, [0, 0]);
});

test("a belt around pulleys is straight at rest, so its arcs carry EI over their radius", () => {
  const { first } = simulate(`${PLANE}${STRIP}
    body a: rigid { center = [0, 0]; shape = cylinder(0.995, 0.1, z); mass = 1 }
    body b: rigid { center = [3, 0]; shape = cylinder(0.995, 0.1, z); mass = 1 }
    body belt: beam { element = e; path = around([a, b]); divisions = [32, 3, 32, 3] }
    output size = volume(belt)
    output bending = bending_moment(belt.at([-1, 0]))
    ${INSTANT}`);
  near(first.size, AREA * (6 + 2 * Math.PI));
  near(first.bending, EI, 1e-3);
});

test.each([
  ["x", "", "[0, 1, 0]"],
  ["y", "", "[-1, 0, 0]"],
  ["x", "up = [1, 0, 1]", "[0, 0, 1]"],
])("a beam along %s with { %s } has its height along %s", (along, up, height) => {
  const { last } = simulate(`${SPACE}${STRIP}
    body b: beam { element = e; path = line([0, 0, 0], ${along}); divisions = 1; ${up} }
    joint clamp: fixed { on = b.start }
    load tip: moment { on = b.end; value = ${P} * cross(${along}, ${height}) }
    output fibre = abs(stress(b.start))
    ${STATIC}`);
  near(last.fibre, (6 * P) / (0.03 * 0.01 ** 2), 1e-4);
});
