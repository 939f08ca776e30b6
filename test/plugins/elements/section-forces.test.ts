import { expect, test } from "vitest";
import { buildModel, runModel } from "../../support/run.ts";

const STEEL = "material steel: elastic { E = 200 GPa; density = 8000 }";
const TYPES = ["euler_bernoulli", "classical_beam", "corotational_frame", "ancf_cable"];

const beam = (type, options = "height = 0.3", space = "planar") => `
  model "Beam" { space = ${space} }; ${STEEL}
  element e: ${type} { material = steel; section = rectangle { width = 0.1; ${options} } }
  body b: beam { element = e; path = line(0 m * x, 4 m * x); divisions = 8 }
  analysis run: static { linear = true }
`;

function last(source) {
  const { outputs } = runModel(source).analyses.run;
  return Object.fromEntries(Object.entries(outputs).map(([name, values]) => [name, values.at(-1)]));
}

test.each([...TYPES, "fd_beam", "ancf_beam"])("a distributed moment makes no shear force in %s", (type) => {
  const { shear, moment } = last(`${beam(type)}
    joint wall: fixed { on = b.start }
    load twirl: distributed { on = b; moment = 10 N }
    output shear = shear_force(b.at(0.3)); output moment = bending_moment(b.at(0.3))`);
  expect(shear).toBeCloseTo(0, 4);
  expect(moment).toBeCloseTo(28, 4);
});

test("nor does one that rises along a beam in space", () => {
  const { shear, moment } =
    last(`${beam("classical_beam", "height = 0.01", "spatial").replace("divisions = 8", "divisions = 4")}
    joint wall: fixed { on = b.start }
    load twirl: distributed { on = b; moment = [0, 1, -2] * 1 N * s / 1 m }
    output shear = norm(shear_force(b.at(0.25)) + 1 N * y); output moment = bending_moment(b.at(0.25)).y`);
  expect(shear).toBeCloseTo(1, 2);
  expect(moment).toBeCloseTo(7.5, 1);
});

test.each([...TYPES, "timoshenko"])("two spans of %s have q l^2 / 8 over their support", (type) => {
  const { moment } = last(`${beam(type, "height = 0.005")}
    joint left: revolute { on = b.start }
    joint middle: support { on = b.at(0.5); fix = [y] }
    joint right: support { on = b.end; fix = [y] }
    load snow: distributed { on = b; value = [0, -100] }
    output moment = bending_moment(b.at(0.5))`);
  expect(moment).toBeCloseTo(-50, 2);
});

test.each([...TYPES, "timoshenko"])("forces on every node of %s are not taken for an even load", (type) => {
  const { shear, moment } = last(`${beam(type)}
    joint left: revolute { on = b.start }
    joint right: support { on = b.end; fix = [y] }
    for i in 1..7 { load weight[i]: force { on = b.at(i / 8); value = [0, -100] } }
    output shear = shear_force(b.start); output moment = bending_moment(b.at(0.5))`);
  expect(shear).toBeCloseTo(-350, 2);
  expect(moment).toBeCloseTo(400, 2);
});

const single = (type) =>
  beam(type).replace("divisions = 8", "divisions = 1").replace("planar", "planar; gravity = [0, -10]");

test.each(["euler_bernoulli", "classical_beam", "timoshenko"])(
  "one element of %s shows weight and an even load",
  (type) => {
    const { shear, moment } = last(`${single(type)}
    joint wall: fixed { on = b.start }
    load snow: distributed { on = b; value = [0, -600] }
    output shear = shear_force(b.start); output moment = bending_moment(b.start)`);
    expect(shear).toBeCloseTo(-3000 * 4, 1);
    expect(moment).toBeCloseTo(-3000 * 8, 1);
  },
);

test("one element in free fall feels no weight", () => {
  const falling = single("classical_beam").replace(
    "static { linear = true }",
    "dynamic { duration = 0.1; step = 0.05 }",
  );
  expect(last(`${falling}; output shear = shear_force(b.start)`).shear).toBeCloseTo(0, 3);
});

test.each([
  ["timoshenko { shear = rbf", "order = 1"],
  ["timoshenko { curvature_correction = true", "order = 1"],
  ["euler_bernoulli { mixed = true", "kinematics = von_karman"],
])("%s implies %s", (element, implied) => {
  const [short, long] = [element, `${element}; ${implied}`].map((start) =>
    last(`${beam("TYPE").replace("TYPE {", `${start};`)}
      joint wall: fixed { on = b.start }; load push: force { on = b.end; value = y }
      output tip = displacement(b.end).y`),
  );
  expect(short).toEqual(long);
});

test.each([
  ["force { on = lid.center; value = [1, 0, -1] }", ["move along x"]],
  ["force { on = lid.rim; value = [1, 1, 0] }", ["move along y"]],
  ["moment { on = lid.rim; value = [0, 0, 1] }", ["turn about z"]],
  ["force { on = lid.rim; value = [1, 0, 1] }", []],
])("a disc says which part of %s it cannot take", (load, parts) => {
  const { warnings } = buildModel(`${STEEL}
    body lid: disc { element = fem_disc { material = steel; thickness = 0.01 }; radius = 1; divisions = 2 }
    load push: ${load}; analysis run: static`);
  expect(warnings.map(({ message }) => /cannot (.*) there/.exec(message)?.[1])).toEqual(parts);
});
