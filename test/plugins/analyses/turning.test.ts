import { describe, expect, test } from "vitest";
import { runModel } from "../../support/run.ts";

const run = (source) => {
  const { analyses, warnings } = runModel(source);
  return { ...analyses, omegas: analyses.m.frequencies.map((f) => 2 * Math.PI * f), warnings: warnings.join() };
};
const near = (actual, expected, share) => expect(Math.abs(actual / expected - 1)).toBeLessThan(share);

const BENDING = Math.sqrt((200e9 * 1e-4) / 12 / 8000);
const blade = (header, rest) => `model "" { ${header} }
  material steel: elastic { E = 200 GPa; density = 8000 }
  section s: rectangle { width = 10 mm; height = 10 mm }
  element e: ancf_cable { material = steel; section = s }
  body b: beam { element = e; path = line(0 * x, x); divisions = 8 }
  let w = ${3 * BENDING}
  ${rest}
  analysis m: modal { modes = 2 }`;

// Wright, Smith, Thresher and Wang (1982) give the flapping frequency at a spin of 3.
const FLAP = 4.7973 * BENDING;
const LAG = Math.sqrt(FLAP ** 2 - (3 * BENDING) ** 2);

describe("a turning blade", () => {
  test("is softened in its plane after a spin-up", () => {
    const rest = `joint hub: revolute { on = b.start; speed = w * smooth(t, 0, 2) }
      analysis d: dynamic { duration = 2.2; record = 0.1 }`;
    near(run(blade("space = planar", rest)).omegas[0], LAG, 2e-3);
  });

  test("lags and flaps about the state that a stationary analysis finds", () => {
    const rest = `body h: rigid { center = [0, 0, 0]; shape = sphere(0.1); mass = 1 }
      joint hub: revolute { on = h.center; axis = [0, 1, 1]; speed = w }
      joint root: fixed { on = b.start; to = h }
      output pull = reaction(root).x
      analysis spin: stationary`;
    const { spin, omegas, warnings } = run(blade("", rest));
    near(spin.outputs.pull.at(-1), -0.4 * (3 * BENDING) ** 2, 1e-3);
    near(omegas[0], LAG, 1e-3);
    near(omegas[1], FLAP, 1e-3);
    expect(warnings).toBe("");
  });

  test("keeps turning from one analysis to the next", () => {
    const rest = `joint hub: revolute { on = b.start; speed = w }
      analysis spin: stationary
      analysis d: dynamic { duration = 0.1 }
      analysis again: stationary`;
    const { omegas, warnings } = run(blade("space = planar", rest));
    near(omegas[0], LAG, 1e-3);
    expect(warnings).toBe("");
  });

  test.each([
    ["", ""],
    ["gravity = [0, -10]", "analysis spin: stationary"],
  ])("has no constant modes with '%s' after '%s'", (gravity, before) => {
    const rest = `joint hub: revolute { on = b.start; speed = w }\n${before}`;
    expect(run(blade(`space = planar; ${gravity}`, rest)).warnings).toMatch(/no axes turn with it/);
  });
});

describe("rigid parts", () => {
  test("a governor rises and swings", () => {
    const { spin, omegas, warnings } = run(`model "" { gravity = [0, 0, -10] }
      body hub: rigid { center = [0, 0, 0]; mass = 1; inertia = [1, 1, 1] }
      body arm: rigid { center = [0.6, 0, -0.8]; mass = 2; inertia = [1e-9, 1e-9, 1e-9] }
      joint motor: revolute { on = hub.center; speed = 5 }
      joint hinge: revolute { on = arm.at([0, 0, 0]); to = hub; axis = y }
      output height = position(arm.center).z
      analysis spin: stationary
      analysis m: modal { modes = 1 }`);
    near(spin.outputs.height.at(-1), -10 / 25, 1e-6);
    near(omegas[0], 5 * Math.sqrt(1 - 0.4 ** 2), 1e-6);
    expect(warnings).toBe("");
  });

  test("a conical pendulum nods", () => {
    const { omegas } = run(`model "" { gravity = [0, 0, -20] }
      body b: particle { center = [0.6, 0, -0.8]; mass = 2; velocity = [0, 3, 0] }
      joint rod: distance { on = b; to = ground.at([0, 0, 0]) }
      analysis m: modal { modes = 2 }`);
    near(Math.max(...omegas), 5 * Math.sqrt(1 + 3 * 0.8 ** 2), 1e-6);
  });

  test("a precessing gyroscope nutates", () => {
    const { omegas, warnings } = run(`model "" { gravity = [0, 0, -10] }
      body g: rigid { center = [0.3, 0, 0]; mass = 2; inertia = [0.02, 0.01, 0.01]; angular_velocity = [300, 0, 1] }
      joint tip: spherical { on = g.at([0, 0, 0]) }
      analysis m: modal { modes = 3 }`);
    near(Math.max(...omegas), Math.hypot(6 / 0.19, 1), 1e-6);
    expect(warnings).toBe("");
  });

  test("a sprung mass on a curved path keeps the fixed axes", () => {
    const { omegas } =
      run(`body b: rigid { center = [0, 0, 0]; mass = 4; inertia = [1, 2, 3]; velocity = [0.1, 0.1, 0] }
      load k: bushing { on = b.center; stiffness = [400, 1600, 3600]; rotational_stiffness = 1e5 }
      analysis d: dynamic { duration = pi / 20 }
      analysis m: modal { modes = 2 }`);
    near(omegas[0], 10, 1e-6);
    near(omegas[1], 20, 1e-6);
  });
});
