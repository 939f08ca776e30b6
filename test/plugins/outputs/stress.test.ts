import { expect, test } from "vitest";
import { runModel } from "../../support/run.ts";

test("a round shaft has the stresses and strains of beam theory", () => {
  const { outputs } = runModel(`material m: elastic { E = 200 GPa; nu = 0.25 }
    element e: ancf_beam { material = m; section = circle { diameter = 0.02 } }
    body b: beam { element = e; path = line([0, 0, 0], [1, 0, 0]); divisions = 4 }
    joint root: fixed { on = b.start }
    load turn: moment { on = b.end; value = [0.02, 0, -0.01] }
    output fibre = stress(b.at(0.5))
    output top = stress(b.at([0.5, 0.01, 0]), x)
    output shear = stress(b.at([0.5, 0.01, 0]), xz)
    output slanted = stress(b.at([0.5, 0.01, 0]), [1, 0, 1])
    output mises = von_mises(b.at(0.5))
    output stretch = strain(b.at([0.5, -0.01, 0]))
    output across = strain(b.at([0.5, 0.01, 0]), yy)
    analysis a: static`).analyses.a;
  const [bending, torsion] = [0.04, 0.04].map((value) => value / (Math.PI * 1e-6));
  const expected = {
    fibre: bending,
    top: bending,
    shear: torsion,
    slanted: bending / 2 + torsion,
    mises: Math.hypot(bending, Math.sqrt(3) * torsion),
    stretch: -bending / 200e9,
    across: (-0.25 * bending) / 200e9,
  };
  for (const [name, value] of Object.entries(expected)) expect(outputs[name].at(-1) / value, name).toBeCloseTo(1, 3);
});

test("a rigid body has no strain", () => {
  const source = "body r: particle { center = [0, 0, 0]; mass = 1 }\noutput e = strain(r, xx)";
  expect(() => runModel(source)).toThrow('"r" has no strain');
});
