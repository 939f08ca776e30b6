import { describe, expect, test } from "vitest";
import { runModel } from "../../support/run.ts";
import {
  EAST,
  ELEMENTS,
  expectWithin,
  finals,
  LINEAR,
  NORTH,
  plate,
  refusalOf,
  SOUTH,
  SQUARE,
  WEST,
} from "../plates.ts";

const thin = (surface, divisions, options?) => plate("ancf_thin_plate", surface, divisions, options);
const TUBE = "revolved(line([1, 0, 0], [1, 0, 1]))";

describe.each(ELEMENTS)("joints on the edges of %s", (element) => {
  test("supports hold between the nodes, and share corners without redundancy", () => {
    const supports = [SOUTH, EAST, NORTH, WEST].map(
      (on, k) => `joint s${k}: support { on = ${on}; fix = [x, y, z] }\n`,
    );
    const { warnings, analyses } = runModel(`${plate(element, SQUARE, [2, 2])}${supports.join("")}
      load q: pressure { on = p; value = 1 }
      output gap = displacement(p.at([0.2, 0, 0])).z
      output total = reaction(s0) + reaction(s1) + reaction(s2) + reaction(s3)${LINEAR}`);
    expect(warnings).toEqual([]);
    expect(analyses.run.redundantJoints ?? []).toEqual([]);
    expect(analyses.run.outputs.gap.at(-1)).toBe(0);
    expect(analyses.run.outputs.total.at(-1)[2]).toBeCloseTo(1, 6);
  });

  test("a clamp on a skew edge balances the load", () => {
    const { force, moment } = finals(`${plate(element, "patch([0, 0, 0], [1, 0, 0], [0.5, 1, 0])", [2, 2], { h: 0.05 })}
      joint root: fixed { on = p.edge([0, 0, 0], [0.5, 1, 0]) }
      load tip: force { on = p.at([1.5, 1, 0]); value = [0, 2e-6, 1e-6] }
      output force = reaction(root) * 1e6; output moment = reaction_moment(root) * 1e6${LINEAR}`);
    [0, -2, -1].forEach((value, k) => expect(force[k]).toBeCloseTo(value, 4));
    [-0.5, 1.25, -2.5].forEach((value, k) => expect(moment[k]).toBeCloseTo(value, 4));
  });

  test("a prescribed edge carries the plate as a rigid whole", () => {
    const { corner } = finals(`${plate(element, SQUARE, [1, 2], { h: 0.05 })}
      joint grip: prescribed { on = ${WEST}; displacement = [0, 0, 1]; rotation = [0, 0, 90 deg] }
      output corner = position(p.at([1, 1, 0])); analysis run: static`);
    [-0.5, 1.5, 1].forEach((value, k) => expect(corner[k]).toBeCloseTo(value, 6));
  });

  test("a hinged plate swings as a compound pendulum", () => {
    const { analyses } =
      runModel(`model "Flap" { gravity = [10, 0, 0] }${plate(element, SQUARE, [2, 2], { h: 0.01, E: 1e11 })}
      joint hinge: revolute { on = ${WEST}; axis = y }
      analysis hang: static; analysis run: modal { modes = 1 }`);
    expectWithin(2 * Math.PI * analyses.run.frequencies[0], Math.sqrt(15), 1e-3);
  });

  test("a rigid rim twists a tube", () => {
    const { turn } = finals(`${plate(element, TUBE, [12, 2], { h: 0.01, E: 2.6e6 })}
      body cap: rigid { center = [0, 0, 1]; shape = sphere(1); mass = 1 }
      joint foot: fixed { on = p.rim(1) }; joint head: fixed { on = p.rim(2); to = cap }
      load twist: moment { on = cap; value = [0, 0, 1] }
      output turn = displacement(cap.at([1, 0, 1])).y${LINEAR}`);
    expectWithin(turn, 1 / (1e6 * 2 * Math.PI * 0.01), 2e-3);
  });

  test("two plates that are welded at a right angle bend as a frame", () => {
    const { move } = finals(`${plate(element, SQUARE, [8, 1], { nu: 0 })}
      body wall: plate { element = e; surface = patch([1, 0, 0], [0, 0, 1], [0, 1, 0]); divisions = [8, 1] }
      joint root: fixed { on = ${WEST} }; joint weld: fixed { on = ${EAST}; to = wall }
      load push: force { on = wall.edge([1, 0, 1], [1, 1, 1]); value = [1, 0, 0] }
      output move = displacement(wall.at([1, 0, 1]))${LINEAR}`);
    expectWithin(move[0], 4 / 3, 2e-3);
  });
});

describe("revolved surfaces", () => {
  test.each([
    ["a sphere", "arc([0, 0, 0], [0, 0, 1], 180 deg, y)", 4 * Math.PI],
    ["a torus", "arc([2, 0, 0], [3, 0, 0], 360 deg, y)", 8 * Math.PI ** 2],
  ])("%s closes on itself", (_, profile, area) => {
    const source = thin(`revolved(${profile})`, [16, 12]);
    expectWithin(
      finals(`${source}output v = volume(p); analysis run: dynamic { duration = 1; step = 1 }`).v,
      0.002 * area,
      1e-3,
    );
    expect(refusalOf(`${source}joint j: fixed { on = p.boundary }`)).toContain("has no boundary");
  });

  test.each(["line([1, 0, 0], [1, 0, 1])", "line([1, 0, 1], [1, 0, 0])"])(
    "the normal points outwards from %s",
    (profile) => {
      const { hoop } = finals(`${thin(`revolved(${profile})`, [16, 2], { nu: 0 })}
      joint a: support { on = p.at([1, 0, 0]); fix = [y, z] }; joint b: support { on = p.at([-1, 0, 0]); fix = [y, z] }
      joint c: support { on = p.at([0, 1, 0]); fix = [x, z] }; load q: pressure { on = p; value = 1 }
      output hoop = membrane_force(p.at([cos(1), sin(1), 0.3])).x${LINEAR}`);
      expectWithin(hoop, -1, 0.01);
    },
  );
});

describe("loads", () => {
  test("a pressure follows the surface and the time", () => {
    const { force } = finals(`${thin(SQUARE, [1, 1])}
      joint grip: prescribed { on = p; rotation = [0, 90 deg * t / 1 s, 0] }
      load q: pressure { on = p; value = 3 Pa * t / 1 s }
      output force = reaction(grip); analysis run: dynamic { duration = 1; step = 0.02 }`);
    [3, 0, 0].forEach((value, k) => expect(force[k]).toBeCloseTo(value, 3));
  });

  test("drag slows a beam", () => {
    const { speed } = finals(`material m: elastic { E = 1 GPa; density = 1000 }; section s: circle { diameter = 0.1 }
      element e: ancf_cable { material = m; section = s }
      body b: beam { element = e; path = line([0, 0, 0], [1, 0, 0]); divisions = 2; velocity = [0, 2, 0] }
      load air: drag { on = b; quadratic = 500 }
      output speed = velocity(b.end).y; analysis run: dynamic { duration = 1; step = 0.01 }`);
    expectWithin(speed, 1, 1e-4);
  });
});

test.each([
  [thin(SQUARE, [4]), "needs two divisions"],
  [thin("patch([0, 0, 0], [1, 0, 0], [2, 0, 0])", [1, 1]), "span no area"],
  [thin(TUBE, [3, 1]), "write at least 4"],
  [thin("revolved(line([-1, 0, 0], [1, 0, 1]))", [8, 2]), "crosses the axis"],
  [thin("revolved(line([1, 0, 0], [1, 1, 1]))", [8, 2]), "one plane"],
  [thin("revolved(line([0, 0, 0], [1, 0, 1]))", [8, 2]), "comes to a point"],
  [thin("revolved(polyline([[1, 0, 0], [1, 0, 1], [2, 0, 1]]))", [8, 2]), "kink at [1, 0, 1]"],
  [
    `${thin(SQUARE, [2, 2])}output a = position(p.at([1.5, 0.5, 0]))`,
    "nearest point of its mid-surface is [1, 0.5, 0]",
  ],
  [`${thin(SQUARE, [2, 2])}output a = position(p.at([0.5, 0.5, 0.1]))`, "outside the plate"],
  [`${thin(SQUARE, [2, 2])}joint j: fixed { on = p.edge([0, 0, 0], [0.4, 0, 0]) }`, "the nearest is [0.5, 0, 0]"],
  [`${thin(SQUARE, [2, 2])}joint j: fixed { on = p.edge([0, 0, 0], [1, 1, 0]) }`, "no line of the mesh"],
  [`${thin(TUBE, [8, 1])}joint j: fixed { on = p.edge([1, 0, 0], [-1, 0, 0]) }`, "several lines"],
  [`${thin(SQUARE, [2, 2])}joint j: fixed { on = p.rim(1) }`, "has no rim 1"],
  [`${thin(SQUARE, [2, 2])}load q: pressure { on = ${WEST}; value = 1 }`, "needs a surface; write on = p"],
  [`${thin(SQUARE, [2, 2])}load q: drag { on = ${WEST}; linear = 1 }`, "whole flexible body"],
  [plate("ancf_plate", SQUARE, [1, 1]).replace("thickness", "quadrature = [2, 2, 2]; thickness"), "energy = continuum"],
])("refuses a mistake (%#)", (source, message) => expect(refusalOf(source)).toContain(message));
