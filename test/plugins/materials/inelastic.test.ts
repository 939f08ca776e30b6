import { describe, expect, test } from "vitest";
import { attemptModel, buildModel, runModel } from "../../support/run.ts";

const STEEL = "elastic_plastic { E = 200 GPa; yield_stress = 200 MPa }";
const RECTANGLE = "rectangle { width = 0.03; height = 0.02 }";

const member = (element, material, { section = RECTANGLE, space = "planar", divisions = 1 } = {}) => `
model "" { space = ${space} }
element e: ${element} { material = ${material}; section = ${section} }
body b: beam { element = e; path = line([0, 0${space === "planar" ? "" : ", 0"}], [0.1, 0${space === "planar" ? "" : ", 0"}]); divisions = ${divisions} }
joint wall: fixed { on = b.start }`;

const rod = (material, rest) => `${member("bar", material, { section: "rectangle { width = 1; height = 1 }" })}
joint guide: support { on = b.end; fix = y }
output strain = displacement(b.end).x / 0.1 m
${rest}`;

describe("elastic_plastic", () => {
  test.each(["euler_bernoulli", "ancf_cable"])("%s bends plastically and springs back", (element) => {
    const { bent, free } = runModel(`${member(element, STEEL)}
load couple: moment { on = b.end; value = 550 N*m; during = [bent] }
output angle = rotation(b.end)
output stress = stress(b.at(0.5))
output plastic = plastic_strain(b.at(0.5))
output M = bending_moment(b.at(0.5))
analysis bent: static { steps = 2 }
analysis free: static { steps = 2 }`).analyses;
    // The section yields at 400 N m and a curvature of 0.1 / m, and M / 400 = 1.5 - 0.5 (0.1 / curvature)^2.
    expect(bent.yieldFactors[0]).toBeCloseTo(400 / 550, 4);
    expect(bent.outputs.angle.at(-1)).toBeCloseTo(0.02, 5);
    expect(bent.outputs.M.at(-1)).toBeCloseTo(550, 2);
    expect(bent.outputs.stress.at(-1) / 1e6).toBeCloseTo(200, 5);
    expect(bent.outputs.plastic.at(-1)).toBeCloseTo(0.001, 6);
    expect(free.outputs.angle.at(-1)).toBeCloseTo(0.02 - 0.01375, 5);
    expect(free.outputs.stress.at(-1) / 1e6).toBeCloseTo(200 - 275, 1);
  });

  test("displacement control follows the plateau, and load control stops at it", () => {
    const pulled = (keys) =>
      rod(STEEL, `load p: force { on = b.end; value = [250 MN, 0] }\nanalysis a: static { ${keys} }`);
    const { loadFactor, yieldFactors } = runModel(pulled("control = b.end; displacement = [0.7 mm, 0]; steps = 2"))
      .analyses.a;
    expect(loadFactor).toEqual([0, 0.8, 0.8, 0.8].map((factor) => expect.closeTo(factor, 6)));
    expect(yieldFactors).toEqual([expect.closeTo(0.8, 6)]);
    expect(attemptModel(pulled("")).error).toMatch(/beyond 80\.00 % of the load|nothing holds/);
  });

  test("the history survives a checkpoint", () => {
    const source = rod(
      "elastic_plastic { E = 100; yield_stress = 1; hardening = 25 }",
      `load p: force { on = b.end; value = [2 * ramp(t, 0, 1) - 2 * ramp(t, 1, 2), 0] }
analysis a: quasi_static { duration = 2; step = 0.4 }`,
    );
    const first = buildModel(source);
    while (first.time < 1.1) first.advance();
    const second = buildModel(source);
    second.restore(first.checkpoint());
    while (second.advance());
    expect(second.readOutputs()[1]).toBeCloseTo(1 / 25, 10);
  });

  test("a falling mass leaves the plastic strain of its energy", () => {
    const source = rod(
      "elastic_plastic { E = 100; yield_stress = 1 }",
      `body m: particle { center = [0.1, 0]; mass = 1; velocity = [0.1, 0] }
joint tie: spherical { on = m.center; to = b.end }
output plastic = plastic_strain(b.end)
analysis a: dynamic { duration = 0.2 }`,
    );
    expect(runModel(source).analyses.a.outputs.plastic.at(-1)).toBeCloseTo(0.05 - 0.005, 4);
  });
});

describe("power_law", () => {
  test.each([0.2, 3])("with the exponent %d a bar goes through zero and back", (n) => {
    const { time, outputs } = runModel(
      rod(
        `power_law { E = 1000; exponent = ${n} }`,
        `load p: force { on = b.end; value = [1000 * 0.01^${n} * (1 - t), 0] }\nanalysis a: quasi_static { duration = 2; step = 0.5 }`,
      ),
    ).analyses.a;
    const exact = (t) => 0.01 * Math.sign(1 - t) * Math.abs(1 - t) ** (1 / n);
    expect(outputs.strain).toEqual(time.map((t) => expect.closeTo(exact(t), 7)));
  });

  test("a beam bends through its fibres", () => {
    const { outputs } = runModel(`${member("euler_bernoulli", "power_law { E = 1 GPa; exponent = 0.5 }")}
load couple: moment { on = b.end; value = 240 N*m }
output angle = rotation(b.end)
analysis a: static`).analyses.a;
    // M = 2 width E sqrt(curvature) (height / 2)^2.5 / 2.5.
    expect(outputs.angle.at(-1)).toBeCloseTo(0.1, 4);
  });
});

describe("prony", () => {
  const POLYMER = "prony { E = 100; moduli = [300]; times = [2] }";

  test("relaxes exactly, however long the step", () => {
    const { time, outputs } = runModel(`${member("bar", POLYMER)}
joint pull: prescribed { on = b.end; displacement = [1 mm, 0] }
output stress = stress(b.at(0.5))
output N = reaction(pull).x
analysis a: quasi_static { duration = 9; step = 3 }`).analyses.a;
    expect(time).toEqual([0, 3, 6, 9]);
    const exact = time.map((t) => 1 + 3 * Math.exp(-t / 2));
    expect(outputs.stress).toEqual(exact.map((stress) => expect.closeTo(stress, 9)));
    expect(outputs.N).toEqual(exact.map((stress) => expect.closeTo(6e-4 * stress, 12)));
  });

  test("needs a time for each modulus", () => {
    expect(() => buildModel(member("bar", "prony { E = 1; moduli = [1, 2]; times = [1] }"))).toThrow("2 moduli, but 1");
  });
});

test.each([
  [member("ancf_beam", STEEL), "ancf_beam cannot follow a material of the type elastic_plastic"],
  [member("ancf_shear_beam", "power_law { E = 1; exponent = 2 }"), "of the type power_law"],
  [member("ancf_cable", STEEL, { space: "spatial" }), "cannot follow the fibres of elastic_plastic"],
  ["element e: ancf_tet { material = prony { E = 1; moduli = [1]; times = [1] } }", "a solid cannot follow"],
  [`element e: ancf_thin_plate { material = ${STEEL}; thickness = 1 }`, "ancf_thin_plate cannot follow"],
])("what would take it as elastic refuses it (%#)", (source, message) => {
  expect(() => buildModel(source)).toThrow(message);
});
