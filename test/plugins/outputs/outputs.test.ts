import { describe, expect, test } from "vitest";
import { mat, vec } from "../../../core/index.ts";
import { outputs } from "../../../plugins/outputs/index.ts";
import { create, typeOf } from "../direct.ts";
import {
  AREA,
  cantilever,
  dynamic,
  EI,
  g,
  HEAVY_PLANE,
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

const P = 0.01;
const SECTION_MODULUS = (0.03 * 0.01 ** 2) / 6;

describe.each(SPACES)("in a $space model", ({ space, model, heavy, v, axial }) => {
  test("a point of a spinning body moves on a circle", () => {
    const { first } = simulate(`${model}
      body b: rigid { center = ${v(1, 1)}; shape = sphere(1); mass = 1; angular_velocity = ${axial(3)} }
      output speed = velocity(b.at(${v(3, 1)}))
      output pull = acceleration(b.at(${v(3, 1)}))
      output middle = center_of_mass(b)
      ${INSTANT}`);
    near(first.speed, [0, 6]);
    near(first.pull, [-18, 0]);
    near(first.middle, [1, 1]);
  });

  test("a cantilever reports its internal forces", () => {
    const { last } = simulate(`${model}${cantilever(v)}
      load tip: force { on = b.end; value = ${v(-2 * P, P)} }
      output axial = axial_force(b.at(0.4))
      output shear = shear_force(b.at(0.4))
      output bending = bending_moment(b.at(0.4))
      output fibre = stress(b.at(0.4))
      output stored = strain_energy()
      ${STATIC}`);
    near(last.axial, -2 * P, 1e-3);
    near(last.shear, space === "planar" ? P : [0, P], 1e-3);
    nearZ(last.bending, 0.6 * P, 1e-3);
    near(last.fibre, (-2 * P) / AREA - (0.6 * P) / SECTION_MODULUS, 1e-3);
    near(last.stored, P ** 2 / (6 * EI), 1e-3);
  });

  test("a pendulum keeps its energy and its joint", () => {
    const { all } = simulate(`${heavy}
      body b: rigid { center = ${v(1, 2)}; shape = sphere(0.1); mass = 3 }
      joint hinge: revolute { on = b.at(${v(0, 2)}) }
      output total = energy()
      output miss = constraint_error()
      ${dynamic(1)}`);
    near(
      all.total,
      all.total.map(() => 6 * g),
      1e-4,
    );
    expect(Math.max(...all.miss)).toBeLessThan(1e-8);
  });
});

test("a planar rotation counts whole turns", () => {
  const { last } = simulate(`${PLANE}${STRIP}
    body b: beam { element = e; path = line([0, 0], [1, 0]); divisions = 2 }
    joint motor: revolute { on = b.start; angle = 10 }
    output turn = rotation(b.end)
    ${STATIC}`);
  near(last.turn, 10);
});

test("the stress of a point off the axis is its own", () => {
  const { last } = simulate(`${PLANE}${cantilever(SPACES[0].v)}
    load tip: moment { on = b.end; value = ${P} }
    output top = stress(b.at([0.5, 0.005]))
    output below = stress(b.at([0.5, -0.0025]))
    ${STATIC}`);
  near([last.top, last.below], [-P / SECTION_MODULUS, P / SECTION_MODULUS / 2], 1e-4);
});

test("a round bar has the same stress whichever way it is bent", () => {
  const { last } = simulate(`${SPACE}${cantilever(SPACES[1].v).replace(/rectangle.*/, "circle { diameter = 0.02 }")}
    load tip: moment { on = b.end; value = [0, 0.6, 0.8] * ${P} }
    output fibre = abs(stress(b.at(0.5)))
    ${STATIC}`);
  near(last.fibre, (32 * P) / (Math.PI * 0.02 ** 3), 1e-4);
});

test("the stress of a continuum is its largest principal stress", () => {
  const turn = mat.rotation(vec.unit([1, 2, 3]), 1);
  for (const principal of [
    [-7, 2, 1],
    [3, 3, 3],
    [0, 0, -5],
    [4, 0, 0],
  ]) {
    const tensor = mat.product(
      turn,
      mat.product(
        mat.build((i, j) => (i === j ? principal[i] : 0)),
        mat.transpose(turn),
      ),
    );
    const site = { kind: "site", stress: () => tensor };
    expect(create(typeOf(outputs, "stress"), { site })).toBeCloseTo(Math.max(...principal), 6);
  }
});

test("velocities and accelerations are those of the material that flows through a mesh", () => {
  const { first } = simulate(`${PLANE}${STRIP.replace("section = flat", "section = flat; transport_speed = 3 m/s")}
    body ring: beam { element = e; path = arc([0, 0], [2, 0], 360 deg); divisions = 128 }
    joint bed: fixed { on = ring }
    output speed = velocity(ring.start)
    output pull = acceleration(ring.start)
    output spin = angular_velocity(ring.start)
    ${INSTANT}`);
  near(first.speed, [0, 3]);
  near(first.pull, [-4.5, 0], 1e-3);
  near(first.spin, 1.5, 1e-3);
});

test("a contact reports the weight that it carries", () => {
  const { last } = simulate(`${HEAVY_PLANE}${STRIP}
    body roller: rigid { center = [0.5, -0.105]; shape = cylinder(0.1, 0.1, z); mass = 1 }
    body b: beam { element = e; path = line([0, 0], [1, 0]); divisions = 64 }
    joint post: fixed { on = roller }
    joint guide: support { on = b.at(0.5); fix = [x, rz] }
    contact seat: roll { on = b; to = roller; stiffness = 1e8 N/m^3 }
    output force = contact_force(seat)
    ${STATIC}`);
  near(last.force, [0, 2.4 * g], 1e-5);
});

test.each([
  ["rotation(p)", "has no rotation"],
  ["angular_velocity(p)", "has no rotation"],
  ["axial_force(p)", "not a beam"],
  ["stress(p)", "has no stress"],
  ["volume(p)", "has no volume"],
  ["position(b)", "b.start, b.end or b.at(0.5)"],
  ["rotation(b.end)", "no twist"],
])("%s is refused", (call, message) => {
  const particle = "body p: particle { center = [0, 0, 0]; mass = 1 }\n";
  expect(refusal(`${SPACE}${cantilever(SPACES[1].v)}${particle} output o = ${call}`)).toContain(message);
});
