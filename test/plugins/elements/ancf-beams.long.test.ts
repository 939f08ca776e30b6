import { describe, expect, test } from "vitest";
import { runModel } from "../../support/run.ts";

const [E, nu, G] = [1e9, 0.3, 1e9 / 2.6];
const [A, Iz, Iy, k] = [0.02, (0.1 * 0.2 ** 3) / 12, (0.2 * 0.1 ** 3) / 12, 5 / 6];
/** Saint-Venant's constant for sides of 2 to 1. */
const J = 0.2286817 * 0.2 * 0.1 ** 3;

const SPLIT = ["ancf_beam", ""];
const REISSNER = ["ancf_shear_beam", ""];
const ENHANCED = ["ancf_shear_beam", "energy = enhanced"];
const CONTINUUM = ["ancf_beam", "energy = continuum"];
const LINE = ["ancf_beam", "energy = elastic_line"];

function run([type, options], rest, given = {}) {
  const { space = "planar", n = 4, root = "fixed { on = bar.start }" } = given;
  const { material = `elastic { E = ${E}; nu = ${nu}; density = 1000 }` } = given;
  const { section = "rectangle { width = 0.1; height = 0.2 }" } = given;
  const { path = space === "planar" ? "line([0, 0], [2, 0])" : "line([0, 0, 0], [2, 0, 0])" } = given;
  const result = runModel(`model "Beam" { space = ${space} }
    element e: ${type} { material = ${material}; section = ${section}; ${options} }
    body bar: beam { element = e; divisions = ${n}; path = ${path} }
    joint root: ${root}
    output move = displacement(bar.end); output turn = rotation(bar.end)
    ${rest}`);
  const { outputs, ...analysis } = result.analyses.a;
  const last = Object.fromEntries(Object.entries(outputs).map(([name, values]) => [name, values.at(-1)]));
  return { ...analysis, ...last, warnings: JSON.stringify(result.warnings) };
}

const LINEAR = "\nanalysis a: static { linear = true }";
const STATIC = "\nanalysis a: static";
const force = (value, on = "bar.end") => `\nload f: force { on = ${on}; value = ${value} }`;
const moment = (value) => `\nload m: moment { on = bar.end; value = ${value} }`;
const near = (found, expected, share) => expect(Math.abs(found / expected - 1)).toBeLessThan(share);

describe("with default options and nu = 0.3", () => {
  test.each([SPLIT, REISSNER])("%s is Timoshenko's beam, and warns of nothing", (...element) => {
    const { move, warnings } = run(element, force("[0, 1]") + LINEAR, { n: 1 });
    near(run(element, force("[1, 0]") + LINEAR, { n: 1 }).move[0], 2 / (E * A), 1e-8);
    near(move[1], 8 / (3 * E * Iz) + 2 / (k * G * A), 1e-8);
    expect(warnings).toBe("[]");
  });

  test.each([
    ["rectangle { width = 0.1; height = 0.2 }", Iy, k * A, J],
    ["circle { diameter = 0.2 }", (Math.PI * 1e-4) / 4, (6 / 7) * Math.PI * 0.01, (Math.PI * 1e-4) / 2],
    ["general { area = 0.01; Iy = 2e-5; Iz = 9e-5; J = 3e-7; shear_factor = 0.4 }", 2e-5, 0.004, 3e-7],
  ])("a %s in space has its own shear factor and torsion constant", (section, I, shearArea, torsion) => {
    const loads = force("[0, 0, 1]") + moment("[0.01, 0, 0]");
    const { move, turn } = run(SPLIT, loads + LINEAR, { space: "spatial", section, n: 1 });
    near(move[2], 8 / (3 * E * I) + 2 / (G * shearArea), 1e-7);
    near(turn[0], 0.02 / (G * torsion), 1e-6);
  });

  test("a thick ancf_beam that bends far meets the exact solution of Nachbagauer and others (2011)", () => {
    const section = "rectangle { width = 0.1; height = 0.5; shear_factor = 13 / 15.3 }";
    const { move } = run(SPLIT, force("[0, 6.25e7]") + STATIC, { material: "elastic { E = 207 GPa }", section, n: 8 });
    near(move[0], -0.15097114, 1e-4);
    near(move[1], 0.71056859, 1e-4);
  });

  test.each([SPLIT, REISSNER])("%s rolls up into a ring, and counts the whole turn", (...element) => {
    const section = "rectangle { width = 0.1; height = 0.002 }";
    const { move, turn } = run(element, moment((Math.PI * E * 0.1 * 0.002 ** 3) / 12) + STATIC, { section, n: 24 });
    near(turn, 2 * Math.PI, 1e-4);
    expect(Math.hypot(move[0] + 2, move[1])).toBeLessThan(2e-4);
  });

  test("a round ancf_beam winds into a helix about an oblique moment", () => {
    const EI = (E * Math.PI * 0.01 ** 4) / 64;
    const given = { space: "spatial", section: "circle { diameter = 0.01 }", n: 32 };
    const { move } = run(SPLIT, moment(`${2 * EI} * [0.6, 0, 0.8]`) + STATIC, given);
    const [along, sine] = [2 * 0.6, (0.8 * Math.sin(4)) / 2];
    const tip = [0.6 * along + 0.8 * sine - 2, (0.8 * (1 - Math.cos(4))) / 2, 0.8 * along - 0.6 * sine];
    expect(Math.hypot(...tip.map((part, i) => part - move[i]))).toBeLessThan(1e-3);
  });

  test("a narrow cantilever tips over at Prandtl's load", () => {
    const section = "general { area = 1; Iy = 1e-9; Iz = 1e-4; J = 2e-9 }";
    const { factors } = run(SPLIT, `${force("[0, 1, 0]")}\nanalysis a: buckling { modes = 1 }`, {
      space: "spatial",
      section,
      n: 24,
    });
    near(Math.abs(factors[0]), (4.013 * Math.sqrt(E * 1e-9 * G * 2e-9)) / 4, 2e-3);
  });
});

describe("shapes", () => {
  const thin = "rectangle { width = 0.1; height = 0.01 }";
  const EI = (E * 0.1 * 0.01 ** 3) / 12;
  const arc = "arc([0, 0], [1, 0], 90 deg)";

  test.each([SPLIT, REISSNER, ENHANCED])("%s { %s } bends as a quarter ring does by Castigliano", (...element) => {
    const { move } = run(element, force("[0, 1]") + LINEAR, { path: arc, section: thin, n: 12 });
    near(move[1], Math.PI / (4 * EI), 5e-3);
  });

  test("a quarter ring bends and twists out of its plane", () => {
    const I = (Math.PI * 0.01 ** 4) / 64;
    const path = "arc([0, 0, 0], [1, 0, 0], 90 deg, z)";
    const given = { space: "spatial", path, section: "circle { diameter = 0.01 }", n: 16 };
    const { move } = run(SPLIT, force("[0, 0, 1]") + LINEAR, given);
    near(move[2], Math.PI / (4 * E * I) + ((3 * Math.PI) / 4 - 2) / (2 * G * I), 1e-3);
  });

  test.each([SPLIT, REISSNER, ENHANCED, CONTINUUM, LINE])("%s { %s } springs straight from an arc", (...element) => {
    const { move, turn } = run(element, STATIC, { path: `${arc}; rest = straight`, n: 8 });
    expect(Math.hypot(move[0] - 1, move[1] - (Math.PI / 2 - 1))).toBeLessThan(1e-3);
    near(turn, -Math.PI / 2, 1e-6);
  });

  test.each([SPLIT, REISSNER, ENHANCED])("%s { %s } follows a section that tapers", (...element) => {
    const section = "rectangle { width = 0.1; height = 0.02 m * (1 - s / 4 m) }";
    // The integral of 1 / (1 - s / 4)^3 from 0 to 2 is 6.
    near(run(element, moment(1) + LINEAR, { section, n: 12 }).turn, 6 / (8 * EI), 1e-3);
  });

  test.each([SPLIT, REISSNER])("%s carries a moment round a corner", (...element) => {
    const given = { path: "polyline([[0, 0], [1, 0], [1, 1]])", section: thin, n: 2 };
    near(run(element, force("[1, 0]") + LINEAR, given).move[0], 4 / (3 * EI), 1e-4);
  });

  test("a continuum with a round section bends as Timoshenko's beam without a shear factor, if nu = 0", () => {
    const given = { material: `elastic { E = ${E}; nu = 0 }`, section: "tube { diameter = 0.2; thickness = 0.05 }" };
    const { turn } = run(CONTINUUM, moment("[0, 1, 0]") + LINEAR, { ...given, space: "spatial" });
    near(turn[1], 2 / ((E * Math.PI * (0.2 ** 4 - 0.1 ** 4)) / 64), 1e-7);
  });
});

test("under `fixed`, a refined elastic line converges to Euler's beam", () => {
  const { move } = run(LINE, force("[0, 1]") + LINEAR, { n: 128 });
  near(move[1], 8 / (3 * E * Iz), 1e-4);
});

describe.each([SPLIT, REISSNER, ["ancf_shear_beam", "order = 1"], ENHANCED, CONTINUUM, LINE])(
  "%s { %s }",
  (...element) => {
    const probes = (at) => `\noutput Q = shear_force(bar.at(${at})); output M = bending_moment(bar.at(${at}))
    output N = axial_force(bar.at(${at})); output top = stress(bar.at(${at}))`;

    test.each([0, 0.3])("has section forces that balance a distributed load, at %d of its length", (at) => {
      const { N, Q, M, top } = run(element, `load q: distributed { on = bar; value = [3, 5] }${probes(at)}${LINEAR}`);
      // A linear analysis differences its outputs over a small step, and the estimate of the load has a kink there.
      const rest = 2 * (1 - at);
      near(N, 3 * rest, 1e-5);
      near(Q, 5 * rest, 1e-5);
      near(M, 2.5 * rest ** 2, 1e-5);
      near(top, (3 * rest) / A + (2.5 * rest ** 2 * 0.1) / Iz, 1e-5);
    });

    test("does not spread a point load into its section forces", () => {
      const { Q, M } = run(element, force("[0, 1]", "bar.at(0.5)") + probes(0.49) + LINEAR);
      near(Q, 1, 1e-6);
      near(M, 0.02, 1e-5);
    });

    test("damps each mode in proportion to its frequency, with a Kelvin-Voigt material", () => {
      const material = `elastic { E = ${E}; density = 1000; damping = kelvin_voigt { time = 1e-4 } }`;
      const { frequencies, growthRates } = run(element, "analysis a: modal { modes = 2 }", { material });
      frequencies.forEach((f, i) =>
        near(growthRates[i], (-1e-4 * ((2 * Math.PI * f) ** 2 + growthRates[i] ** 2)) / 2, 1e-6),
      );
    });
  },
);

describe("materials", () => {
  const wood = (extra = "") => `orthotropic { E1 = 10 GPa; E2 = 1 GPa; E3 = 0.5 GPa; nu12 = 0.4; nu13 = 0.4; nu23 = 0.4
    G12 = 0.8 GPa; G13 = 0.4 GPa; G23 = 0.1 GPa; ${extra} }`;

  test("viscosity damps twist by its ratio to the shear modulus", () => {
    const material = `elastic { E = ${E}; density = 1000; viscosity = 2e4 }`;
    const section = "general { area = 1; Iy = 1; Iz = 1; J = 1e-3 }";
    const found = run(SPLIT, "analysis a: modal { modes = 1 }", { material, section, space: "spatial" });
    near(found.growthRates[0], ((-2e4 / G) * (2 * Math.PI * found.frequencies[0]) ** 2) / 2, 1e-4);
  });

  test("an orthotropic beam shears with the modulus of each direction", () => {
    const { move } = run(SPLIT, force("[0, 1, 1]") + LINEAR, { material: wood(), space: "spatial", n: 1 });
    near(move[1], 8 / (3e10 * Iz) + 2 / (k * 0.8e9 * A), 1e-7);
    near(move[2], 8 / (3e10 * Iy) + 2 / (k * 0.4e9 * A), 1e-7);
  });

  test.each([SPLIT, ENHANCED])("%s { %s } bends with the modulus of a material that is cut askew", (...element) => {
    const compliance = (1 / 10e9 + 1 / 1e9 + 1 / 0.8e9 - 0.8 / 10e9) / 4;
    const given = {
      material: wood("orientation = 45 deg"),
      section: "rectangle { width = 0.1; height = 0.01 }",
      n: 16,
    };
    near(run(element, moment(1) + LINEAR, given).turn, (2 * compliance * 12) / (0.1 * 0.01 ** 3), 1e-2);
  });

  test.each([SPLIT, ENHANCED])("%s { %s } is stable where stretch and shear are strongly coupled", (...element) => {
    const compliance = (9 / 140e9 + 3 * (1 / 5e9 - 0.6 / 140e9) + 1 / 10e9) / 16;
    const given = {
      material: "orthotropic { E1 = 140e9; E2 = 10e9; nu12 = 0.3; G12 = 5e9; density = 1000; orientation = 30 deg }",
      section: "rectangle { width = 0.1; height = 0.01 }",
      n: 12,
    };
    const { frequencies } = run(element, "analysis a: modal", given);
    near(2 * Math.PI * frequencies[0], (3.51602 / 4) * Math.sqrt(0.01 ** 2 / (12 * 1000 * compliance)), 1e-2);
  });

  test("Reissner's energy refuses a material that is cut askew", () => {
    expect(() => run(REISSNER, LINEAR, { material: wood("orientation = 45 deg") })).toThrow(/cannot describe/);
  });
});

test.each([
  [CONTINUUM, /35 % too stiff/],
  [["ancf_shear_beam", "energy = continuum"], /9.9 % too stiff/],
  [["ancf_shear_beam", "integration = full"], /locks in shear/],
  [LINE, /no shear deformation/],
  [["ancf_beam", "shear = plain"], /has no effect/],
])("%j warns", (element, message) => {
  expect(run(element, LINEAR).warnings).toMatch(message);
});

test("ancf_shear_beam refuses space", () => {
  expect(() => run(REISSNER, LINEAR, { space: "spatial" })).toThrow(/does not work in a spatial model/);
});

test.each(["ancf_beam", "ancf_shear_beam"])("%s rests its weight on a plane", (type) => {
  const { analyses } = runModel(`model "Plank" { space = planar; gravity = [0, -10] }
    element e: ${type} { material = elastic { E = ${E}; density = 1000 }; section = circle { diameter = 0.02 } }
    body bar: beam { element = e; divisions = 4; path = line([0, 0.01], [2, 0.01]) }
    joint guide: support { on = bar.start; fix = x }
    contact floor: plane { on = bar; point = [0, 0]; normal = y }
    output carried = contact_force(floor).y${STATIC}`);
  near(analyses.a.outputs.carried.at(-1), 2 * Math.PI, 1e-6);
});
