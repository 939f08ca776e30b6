import { describe, expect, test } from "vitest";
import {
  dynamic,
  EI,
  g,
  HEAVY_PLANE,
  HEAVY_SPACE,
  near,
  nearZ,
  PLANE,
  refusal,
  simulate,
  SPACES,
  STATIC,
  STRIP,
} from "../models.ts";

const disc = (center, more = "") =>
  `body disc: rigid { center = ${center}; shape = cylinder(0.5, 1e-6, z); mass = 3; ${more} }\n`;

describe.each(SPACES)("in a $space model", ({ model, heavy, v, axial }) => {
  test("a disc rolls down an incline with two thirds of the pull", () => {
    const { last } = simulate(`${heavy}${disc(v(0, 0))}
      joint tread: rolling { on = disc; normal = ${v(3, 4)} }
      output moved = displacement(disc)
      output spin = angular_velocity(disc)
      output force = reaction(tread)
      output torque = reaction_moment(tread)
      ${dynamic(1)}`);
    near(last.moved, [0.16 * g, -0.12 * g], 1e-5);
    nearZ(last.spin, -0.8 * g, 1e-5);
    near(last.force, [0.96 * g, 2.28 * g], 1e-4);
    nearZ(last.torque, -0.3 * g, 1e-4);
  });

  test("a disc on an accelerating table follows with a third of its speed", () => {
    const { last } = simulate(`${heavy}${disc(v(0, 0.5))}
      body table: rigid { center = ${v(0, -1)}; shape = sphere(1); mass = 1 }
      joint drive: prescribed { on = table; displacement = ${v("3 * t^2", 0)} }
      joint tread: rolling { on = disc; to = table; point = ${v(7, 0)} }
      output moved = displacement(disc)
      ${dynamic(1)}`);
    near(last.moved, [1, 0], 1e-5);
  });

  test("a disc that is given a spin alone starts to roll", () => {
    const { last } = simulate(`${heavy}${disc(v(0, 0), `angular_velocity = ${axial(-4)}`)}
      joint tread: rolling { on = disc; radius = 0.25 }
      output moved = displacement(disc)
      ${dynamic(1, 100)}`);
    near(last.moved, [1, 0]);
  });

  test("a bead slides down a straight wire, across its elements and past its end", () => {
    const { all, last } = simulate(`${heavy}
      material stiff: elastic { E = 1e15; density = 1 }
      section wire: circle { diameter = 0.1 }
      element e: ancf_cable { material = stiff; section = wire }
      body b: beam { element = e; path = line(${v(0, 0)}, ${v(1.6, -1.2)}); divisions = 5 }
      body bead: particle { center = ${v(0.08, -0.06)}; mass = 2 }
      joint bed: fixed { on = b }
      joint slide: sliding { on = bead; to = b }
      output moved = displacement(bead)
      output force = reaction(slide)
      ${dynamic(1, 100)}`);
    near(all.moved[50], [0.06 * g, -0.045 * g]);
    near(last.moved, [0.24 * g, -0.18 * g]);
    near(last.force, [0.96 * g, 1.28 * g], 1e-4);
  });

  test("a slider bends the beam where it has moved to", () => {
    const { last } = simulate(`${model}${STRIP}
      body b: beam { element = e; path = line(${v(0, 0)}, ${v(1, 0)}); divisions = 4 }
      body bead: particle { center = ${v(0.1, 0)}; mass = 1 }
      body cart: rigid { center = ${v(0.1, 0)}; shape = sphere(1); mass = 1 }
      joint clamp: fixed { on = b.start }
      joint slide: sliding { on = bead; to = b }
      joint drive: prescribed { on = cart; displacement = ${v(0.65, 0)} }
      joint fork: support { on = bead; to = cart; fix = [x] }
      load push: force { on = bead; value = ${v(0, 0.01)} }
      output sag = position(bead).y
      ${STATIC}`);
    near(last.sag, (0.01 * 0.75 ** 3) / (3 * EI), 1e-5);
  });
});

test("a bead runs round and round a ring", () => {
  const { last } = simulate(`${PLANE}${STRIP}
    body ring: beam { element = e; path = arc([0, 0], [1, 0], 360 deg); divisions = 32 }
    body bead: particle { center = [0, 1]; mass = 1 g; velocity = [-8, 0] }
    joint bed: fixed { on = ring }
    joint slide: sliding { on = bead; to = ring }
    output place = position(bead)
    ${dynamic(1, 2000)}`);
  near(last.place, [-Math.sin(8), Math.cos(8)], 1e-3);
});

test("a leaning disc rolls in a steady circle", () => {
  // Routh's steady motion of a thin disc of radius r, leaning by θ, whose centre runs on a circle of radius R.
  const [r, R, lean] = [0.5, 2, 0.3];
  const [sin, cos] = [Math.sin(lean), Math.cos(lean)];
  const precession = Math.sqrt((4 * g * Math.tan(lean)) / (6 * R + r * sin));
  const spin = (precession * (R + r * sin)) / r;
  const { last } = simulate(`${HEAVY_SPACE}
    let axle = [${cos}, ${sin}, 0]
    body disc: rigid {
      center = [${R}, ${r * cos}, 0]; shape = cylinder(${r}, 1e-6, axle); mass = 3
      angular_velocity = ${precession} * y - ${spin} * axle
    }
    joint tread: rolling { on = disc }
    output place = position(disc)
    ${dynamic(Math.PI / 2 / precession, 2000)}`);
  near(last.place, [0, r * cos, -R], 1e-4);
});

test.each([
  [`${PLANE}${disc("[0, 0]")} joint j: rolling { on = disc }`, "needs a `normal`"],
  [`${HEAVY_PLANE}${disc("[0, 0]")} joint j: rolling { on = disc; point = [0, 1] }`, "not above the plane"],
  [`${HEAVY_SPACE}${disc("[0, 0, 0]")} joint j: rolling { on = disc; axis = y }`, "lies flat"],
  [`${HEAVY_PLANE} body p: particle { center = [0, 0]; mass = 1 }\n joint j: rolling { on = p }`, "cannot roll"],
  [`${PLANE}${disc("[0, 0]")} joint j: sliding { on = disc; to = ground }`, "not a beam"],
])("a track that makes no sense is refused (%#)", (source, message) => {
  expect(refusal(source)).toContain(message);
});
