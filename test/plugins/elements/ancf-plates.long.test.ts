import { describe, expect, test } from "vitest";
import { basisAt } from "../../../plugins/elements/ancf/plate.ts";
import { plateCells } from "../../../plugins/elements/ancf/plate-cell.ts";
import { patch } from "../../../plugins/bodies/plate/surfaces.ts";
import { runModel } from "../../support/run.ts";
import { EAST, ELEMENTS, expectWithin, finals, LINEAR, NORTH, plate, SOUTH, SQUARE, WEST } from "../plates.ts";

const PRESSED = `load q: pressure { on = p; value = 1 }
  output w = -displacement(p.at([0.5, 0.5, 0])).z
  output middle = plate_moment(p.at([0.5, 0.5, 0]))
  output side = plate_moment(p.at([0, 0.5, 0]))
  output shear = plate_shear(p.at([0, 0.5, 0]))${LINEAR}`;

const SIMPLY_SUPPORTED = `
  joint south: support { on = ${SOUTH}; fix = [z, ry] }; joint north: support { on = ${NORTH}; fix = [z, ry] }
  joint west: support { on = ${WEST}; fix = [x, z, rx] }; joint east: support { on = ${EAST}; fix = [z, rx] }
  joint pin: support { on = p.at([0, 0, 0]); fix = [y] }\n`;

describe.each(ELEMENTS)("%s", (element) => {
  // Timoshenko and Woinowsky-Krieger (1959), tables 8 and 35.
  test("bends as Navier's plate", () => {
    const { w, middle, shear, bottom } = finals(
      `${plate(element, SQUARE, [12, 12])}${SIMPLY_SUPPORTED}${PRESSED}output bottom = stress(p.at([0.5, 0.5, -0.001]), xx)`,
    );
    expectWithin(w, 0.004062, 0.01);
    expectWithin(middle[0], -0.0479, 0.015);
    expectWithin(bottom, (6 * 0.0479) / 0.002 ** 2, 0.015);
    expectWithin(shear[0], -0.338, 0.03);
  });

  test("bends as the clamped plate", () => {
    const { w, middle, side } = finals(
      `${plate(element, SQUARE, [16, 16])}joint all: fixed { on = p.boundary }\n${PRESSED}`,
    );
    expectWithin(w, 0.001265, 0.01);
    expectWithin(middle[1], -0.0231, 0.02);
    expectWithin(side[0], 0.0513, 0.05);
  });

  test("bends as Morley's clamped rhombus, skew by 30 degrees", () => {
    const { w } = finals(`${plate(element, "patch([0, 0, 0], [1, 0, 0], [0.5, sqrt(0.75), 0])", [16, 16])}
      joint all: fixed { on = p.boundary }; load q: pressure { on = p; value = 1 }
      output w = -displacement(p.at([0.75, sqrt(0.75) / 2, 0])).z${LINEAR}`);
    expectWithin(w, 0.000769, 0.02);
  });

  test("bends as the clamped circular plate, through its pole", () => {
    const { w, middle, rim } = finals(`${plate(element, "revolved(line([0, 0, 0], [1, 0, 0]))", [24, 12])}
      joint all: fixed { on = p.rim(2) }; load q: pressure { on = p; value = 1 }
      output w = -displacement(p.at([0, 0, 0])).z
      output middle = plate_moment(p.at([0, 0, 0])); output rim = plate_moment(p.at([1, 0, 0]))${LINEAR}`);
    expectWithin(w, 1 / 64, 0.02);
    expectWithin(middle[0], -1.3 / 16, 0.03);
    expectWithin(rim[1], 1 / 8, 0.03);
  });

  test("has the frequencies of Leissa's free square", () => {
    const { frequencies } = runModel(
      `${plate(element, SQUARE, [10, 10], { h: 0.005 })}analysis run: modal { modes = 10 }`,
    ).analyses.run;
    expect(frequencies[5]).toBeLessThan(1e-3);
    [13.468, 19.596, 24.27, 34.801].forEach((value, k) => expectWithin(2 * Math.PI * frequencies[6 + k], value, 0.01));
  });

  test("buckles at Bryan's load", () => {
    const { factors } = runModel(`${plate(element, SQUARE, [12, 12])}${SIMPLY_SUPPORTED}
      load push: force { on = ${EAST}; value = [-1, 0, 0] }; analysis run: buckling { modes = 1 }`).analyses.run;
    expectWithin(factors[0], 4 * Math.PI ** 2, 0.01);
  });

  // MacNeal and Harder (1985). Each is a quarter, with the conditions of symmetry.
  test("carries the Scordelis-Lo roof", () => {
    const edge = (y) => `p.edge([0, ${y}, 25], [25 * sin(40 * pi / 180), ${y}, 25 * cos(40 * pi / 180)])`;
    const { w } = finals(`model "Roof" { gravity = [0, 0, -90] }
      ${plate(element, "revolved(line([0, 0, 25], [0, 25, 25]), y, [0, 0, 0], 40 deg)", [10, 10], { h: 0.25, nu: 0, E: 4.32e8 })}
      joint wall: support { on = ${edge(25)}; fix = [x, z] }
      joint middle: support { on = ${edge(0)}; fix = [y, rx, rz] }
      joint crown: support { on = p.edge([0, 0, 25], [0, 25, 25]); fix = [x, ry, rz] }
      output w = displacement(p.at([25 * sin(40 * pi / 180), 0, 25 * cos(40 * pi / 180)])).z${LINEAR}`);
    expectWithin(w, -0.3024, 0.02);
  });

  test("does not lock in the pinched hemisphere", () => {
    const surface = "revolved(arc([0, 0, 0], [10, 0, 0], 72 deg, -y), z, [0, 0, 0], 90 deg)";
    const { u } = finals(`${plate(element, surface, [12, 12], { h: 0.04, E: 6.825e7 })}
      joint one: support { on = p.edge([10, 0, 0], 10 * [cos(72 * pi / 180), 0, sin(72 * pi / 180)]); fix = [y, rx, rz] }
      joint two: support { on = p.edge([0, 10, 0], 10 * [0, cos(72 * pi / 180), sin(72 * pi / 180)]); fix = [x, ry, rz] }
      joint pin: support { on = p.at([10, 0, 0]); fix = [z] }
      load out: force { on = p.at([10, 0, 0]); value = [1, 0, 0] }; load back: force { on = p.at([0, 10, 0]); value = [0, -1, 0] }
      output u = displacement(p.at([10, 0, 0])).x${LINEAR}`);
    expectWithin(u, 0.094, 0.03);
  });

  test("rolls a thin strip into a half circle", () => {
    const { tip, moment } = finals(`${plate(element, SQUARE, [16, 1], { nu: 0 })}
      joint root: fixed { on = ${WEST} }; load bend: moment { on = ${EAST}; value = [0, -pi, 0] }
      output tip = position(p.at([1, 0.5, 0])); output moment = plate_moment(p.at([0.4, 0.5, 0]))
      analysis run: static`);
    expect(Math.hypot(tip[0], tip[2] - 2 / Math.PI)).toBeLessThan(0.02);
    expectWithin(moment[0], -Math.PI, 0.02);
  });

  test("loses no energy to viscosity while it tumbles", () => {
    const source = plate(element, SQUARE, [1, 1], { h: 0.05, E: 1e9, more: "viscosity = 1e6" });
    const { outputs } = runModel(`${source.replace("divisions", "angular_velocity = [1, 2, 0.5]; divisions")}
      output total = energy(); analysis run: dynamic { duration = 0.5; step = 0.002 }`).analyses.run;
    expectWithin(outputs.total.at(-1), outputs.total[0], 1e-4);
  });
});

test("ancf_plate shears as Mindlin's plate", () => {
  const { w } = finals(plate("ancf_plate", SQUARE, [16, 16], { h: 0.1 }) + SIMPLY_SUPPORTED + PRESSED);
  // Navier's deflection, and the sum of its moments over 1 + nu and the shear stiffness.
  expectWithin(w, 0.004062 + (0.07367 * 0.1 ** 2) / (5 * 0.7), 0.006);
});

test("the continuum energy warns of slender elements", () => {
  const source = plate("ancf_plate", SQUARE, [1, 1], { nu: 0 }).replace("thickness", "energy = continuum; thickness");
  const { warnings } = runModel(`${source}joint root: fixed { on = ${WEST} }${LINEAR}`);
  expect(JSON.stringify(warnings)).toContain("500 times as long as thick");
});

test("a thin sheet of rubber has the tension of an incompressible one", () => {
  const { pull, tension } = finals(`
    material m: neo_hookean { G = 1 MPa; bulk_modulus = 1e4 MPa }
    element e: ancf_thin_plate { material = m; thickness = 1 mm }
    body p: plate { element = e; surface = ${SQUARE}; divisions = [1, 1] }
    joint flat: support { on = p; fix = [z] }; joint west: support { on = ${WEST}; fix = [x] }
    joint pin: support { on = p.at([0, 0, 0]); fix = [y] }
    load pull: force { on = ${EAST}; value = [1750, 0, 0] }
    output pull = position(p.at([1, 1, 0])); output tension = membrane_force(p.at([0.3, 0.3, 0]))
    analysis run: static`);
  expectWithin(pull[0], 2, 1e-3);
  expectWithin(tension[0], 1750 * Math.SQRT2, 1e-3);
});

test("langerholc2013/shape-functions", () => {
  const context = { node: (kind, reference) => ({ kind, reference }) };
  const mesh = patch
    .create({ corner: [0, 0, 0], edge1: [0.7, 0, 0], edge2: [0, 1.3, 0] }, context)
    .mesh([1, 1], context);
  const { shapes } = basisAt(plateCells(mesh, context, true).cells[0], 0.2, 0.3, 0.1 * 0.4);
  const inPaperOrder = [0, 1, 2, 3].flatMap((k) => [...shapes.slice(3 * k, 3 * k + 3), shapes[12 + k]]);
  // The paper prints S15 with the wrong length as its factor.
  const expected = { 1: 0.6944, 2: 0.06272, 3: 0.15288, 4: 0.0224, 9: 0.0144, 14: 0.02688, 15: -0.06552 };
  for (const [number, value] of Object.entries(expected)) expectWithin(inPaperOrder[Number(number) - 1], value, 1e-7);
});
