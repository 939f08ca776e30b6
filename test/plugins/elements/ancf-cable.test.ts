import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { runModel } from "../../support/run.ts";

const PENDULUM = readFileSync("examples/cable-pendulum.mbs", "utf8");
/** Exudyn 1.11, converged in space and time. */
const TIP_AT_HALF_SECOND = [1.272923, -1.539508];

describe("the cable pendulum", () => {
  const swing = (n, duration) =>
    runModel(PENDULUM.replace("duration = 1 s", `duration = ${duration}`), { overrides: { n: String(n) } }).analyses
      .swing;

  test.each([16, 256])("of %i elements agrees with an independent program", (n) => {
    const [x, y] = swing(n, 0.5).outputs.tip.at(-1) as number[];
    expect(Math.hypot(x - TIP_AT_HALF_SECOND[0], y - TIP_AT_HALF_SECOND[1])).toBeLessThan(5e-5);
  });

  test.each([1, 4096])("of %i elements starts without cutting a step", (n) => {
    expect(swing(n, 0.03).stats).toMatchObject({ steps: 30, rejectedSteps: 0 });
  });

  test("swings alike in a tilted plane in space", () => {
    const { outputs } = runModel(`model "" { gravity = [0, -9.81, 0] }
      material rubber: elastic { E = 200 MPa; density = 2000 }
      section square: rectangle { width = 20 mm; height = 20 mm }
      element cable: ancf_cable { material = rubber; section = square }
      body rope: beam { element = cable; path = line([0, 0, 0], [1.2, 0, 1.6]); divisions = 16 }
      joint pivot: spherical { on = rope.start }
      output tip = position(rope.end)
      analysis swing: dynamic { duration = 0.5; step = 1 ms }`).analyses.swing;
    const [x, y, z] = outputs.tip.at(-1) as number[];
    const [reach, drop] = TIP_AT_HALF_SECOND;
    expect(Math.hypot(x - 0.6 * reach, y - drop, z - 0.8 * reach)).toBeLessThan(5e-5);
  });
});

const STEEL = `model "" { space = planar }
  material steel: elastic { E = 200 GPa; density = 8000 }
  section s: rectangle { width = 12 mm; height = 10 mm }
  element e: ancf_cable { material = steel; section = s }`;
const EI = 200;

test("section forces of a cantilever that is bent far are those of statics", () => {
  const { outputs } = runModel(`${STEEL}
    body b: beam { element = e; path = line([0, 0], [1, 0]); divisions = 32 }
    joint clamp: fixed { on = b.start }
    load f: force { on = b.end; value = [0, 600] }
    let cut = b.at(0.4)
    output arm = position(b.end).x - position(cut).x
    output angle = rotation(cut)
    output forces = [axial_force(cut), shear_force(cut)]
    output bending = bending_moment(cut)
    analysis a: static`).analyses.a;
  const [arm, angle, [tension, shear], bending] = ["arm", "angle", "forces", "bending"].map((name) =>
    outputs[name].at(-1),
  ) as never[];
  expect(tension / (600 * Math.sin(angle))).toBeCloseTo(1, 2);
  expect(Math.abs(shear) / (600 * Math.cos(angle))).toBeCloseTo(1, 1);
  expect(bending / (600 * arm)).toBeCloseTo(1, 2);
});

test("a ring that is free of stress as drawn has the modes of Hoppe", () => {
  const { frequencies } = runModel(`${STEEL}
    body b: beam { element = e; path = arc([0, 0], [1, 0], 2 * pi); divisions = 64 }
    analysis a: modal { modes = 7 }`).analyses.a;
  const exact = (n) => (((n * (n * n - 1)) / Math.hypot(n, 1)) * Math.sqrt(EI / 0.96)) / (2 * Math.PI);
  frequencies.slice(0, 3).forEach((frequency) => expect(frequency).toBeLessThan(1e-2));
  [2, 2, 3, 3].forEach((n, k) => expect(frequencies[3 + k] / exact(n)).toBeCloseTo(1, 3));
});

test("material that speeds up through a held span pulls on its supports with its inertia", () => {
  const { outputs } = runModel(`${STEEL.replace("section = s", "section = s; transport_speed = 3 m/s^2 * t")}
    body b: beam { element = e; path = line([0, 0], [2, 0]); divisions = 4 }
    joint left: revolute { on = b.start }
    joint right: revolute { on = b.end }
    output pull = reaction(left).x + reaction(right).x
    output stored = kinetic_energy()
    analysis a: dynamic { duration = 0.5; step = 1 ms }`).analyses.a;
  expect(outputs.pull.at(-1)).toBeCloseTo(0.96 * 2 * 3, 4);
  expect(outputs.stored.at(-1)).toBeCloseTo(0.96 * 1.5 ** 2, 5);
});
