import { expect, test } from "vitest";
import { buildModel, runModel } from "../../support/run.ts";

const cell = (rest = "", F = "[[1.1, 0.2, 0], [0, 1, 0], [0, 0, 1]]") => `let axes = [x, y, z]
  element e: iga_solid { material = elastic { E = 2.5; nu = 0.25 }; degree = 1 }
  body b: solid { element = e; volume = block([0, 0, 0], [1, 2, 3]); divisions = [2, 2, 1] }
  for i in 1..3 { joint tie[i]: periodic { on = b.face(axes[i]); to = b.face(-axes[i]); deformation = ${F} } }
  joint pin: support { on = b.at([0, 0, 0]); fix = [x, y, z] }
  ${rest}
  analysis a: static { steps = 1 }`;

test("a solid cell has the stress of its material", () => {
  const names = ["xx", "xy", "yx", "zz"];
  const outputs = names.map((name) => `output P${name} = homogenized_stress([tie[1], tie[2], tie[3]], ${name})`);
  const found = runModel(cell(outputs.join("\n"))).analyses.a.outputs;
  // Both of Lamé's constants are 1, and the Green strain has xx = 0.105, yy = 0.02 and xy = 0.11.
  const [Sxx, Syy, Szz, Sxy] = [0.335, 0.165, 0.125, 0.22];
  [1.1 * Sxx + 0.2 * Sxy, 1.1 * Sxy + 0.2 * Syy, Sxy, Szz].forEach((expected, k) =>
    expect(found[`P${names[k]}`].at(-1)).toBeCloseTo(expected, 7),
  );
});

test("a planar beam that is sheared as a cell bends as one with guided ends", () => {
  const { outputs } = runModel(`model "Cell" { space = planar }
    element e: euler_bernoulli { material = elastic { E = 1e9 }; section = rectangle { width = 0.012; height = 0.01 } }
    body b: beam { element = e; path = line([0, 0], [1, 0]); divisions = 2 }
    joint wall: fixed { on = b.start }
    joint tie: periodic { on = b.end; to = b.start; deformation = [[1, 0], [1e-6, 1]] }
    output P = homogenized_stress([tie], yx, 2 m^3)
    analysis a: static { steps = 1 }`).analyses.a;
  expect(outputs.P.at(-1) / 6e-6).toBeCloseTo(1, 4);
});

test.each([
  [cell("", "[[1, 0], [0, 1]]"), /3 rows of 3/],
  [cell("joint bad: periodic { on = b.face(x); to = b.face(z) }"), /one side has/],
  [cell("joint bad: periodic { on = b.face(x); to = b.face(y) }"), /has no point at/],
  [cell("joint bad: periodic { on = b.face(x); to = b.face(x) }"), /same place/],
  [cell("joint bad: bonded { on = b.at([1, 1, 0]); to = b }"), /not a cross-section of a solid beam/],
  [cell("output P = homogenized_stress([pin], xx)"), /not periodic/],
  [cell("output P = homogenized_stress([tie[1]], xx)"), /do not give the volume/],
])("refuses mistake %#", (source, message) => expect(() => buildModel(source)).toThrow(message));
