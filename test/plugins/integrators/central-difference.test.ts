import { expect, test } from "vitest";
import { attemptModel, runModel } from "../../support/run.ts";

const march = (keys) => `analysis a: dynamic { ${keys}; integrator = central_difference }`;

const CANTILEVER = `model "Cantilever" { space = planar }
material stuff: elastic { E = 70e9; density = 8000 }
section spar: general { area = 1e-3; Iy = 6.67e-5; Iz = 6.67e-5; J = 1e-4 }
element piece: fd_beam { material = stuff; section = spar; scheme = nine_point }
body wing: beam { element = piece; path = line([0, 0], [10, 0]); divisions = 50 }
joint root: fixed { on = wing.start }
load lift: distributed { on = wing; value = [0, 4940] }
output tip = displacement(wing.end).y
`;

test("fleischmann2021/step-limit: the true limit holds, and that of the paper's Eq. (15) is refused", () => {
  const limit = 0.000026189;
  const attempt = (step) => attemptModel(CANTILEVER + march(`duration = ${100 * step}; step = ${step}`));
  expect(attempt(0.999 * limit).status).toBe("ok");
  for (const step of [1.001 * limit, 0.000028326])
    expect(attempt(step).error).toMatch(/unstable.*less than 2\.61[89]\de-5/);
});

test("it finds a stable step of its own", () => {
  const { a } = runModel(CANTILEVER + march("duration = 0.02; tolerance = 0.1; record = 0.02")).analyses;
  // The wave from the root has only just reached the tip, which has fallen freely under q / m.
  expect(a.outputs.tip.at(-1) / ((4940 / 8) * 0.5 * 0.02 ** 2)).toBeCloseTo(1, 0);
  expect(a.stats.steps).toBeGreaterThan(0.02 / 0.000026189);
  expect(a.stats.steps).toBeLessThan(2 * (0.02 / 0.000026189));
});

const orderOf = (error) => Math.log2(Math.abs(error(0.01) / error(0.005)));

test("a damped oscillator converges at second order", () => {
  const model = `model "Oscillator" { space = planar }
body bob: particle { center = [1, 0]; mass = 1; velocity = [1, 0] }
load coil: spring { on = bob.center; to = ground.at([0, 0]); stiffness = 26; damping = 2 }
output u = displacement(bob).x\n`;
  const error = (step) =>
    runModel(model + march(`duration = 1; step = ${step}`)).analyses.a.outputs.u.at(-1) -
    (Math.exp(-1) * Math.sin(5)) / 5;
  expect(orderOf(error)).toBeCloseTo(2, 0.5);
});

test("a top on a ball joint keeps its joint, and its energy to second order", () => {
  const model = `model "Top" { gravity = [0, 0, -10] }
body top: rigid { center = [0.5, 0, 0]; mass = 1; inertia = [0.1, 0.2, 0.25]; angular_velocity = [5, 1, 0] }
joint ball: spherical { on = top.at([0, 0, 0]) }
output total = energy()
output gap = constraint_error()\n`;
  const error = (step) => {
    const { total, gap } = runModel(model + march(`duration = 1; step = ${step}`)).analyses.a.outputs;
    expect(Math.max(...gap)).toBeLessThan(1e-12);
    return Math.max(...total.map((value) => Math.abs(value - total[0])));
  };
  expect(orderOf(error)).toBeCloseTo(2, 0);
});

test("a fixed step that a later contact makes unstable is refused there, and its own steps follow the bounce", () => {
  const model = `model "Drop" { space = planar; gravity = [0, -10] }
body ball: particle { center = [0, 0.2]; mass = 1 }
contact floor: plane { on = ball; point = [0, 0]; normal = y; stiffness = 1e8; damping = 0 }
output height = position(ball).y\n`;
  expect(attemptModel(model + march("duration = 1; step = 1 ms")).error).toMatch(/unstable at t = 0\.2/);
  expect(runModel(model + march("duration = 0.4")).analyses.a.outputs.height.at(-1)).toBeCloseTo(0.2, 2);
});

test("a loaded angle without mass is refused", () => {
  const model = CANTILEVER.replace("nine_point", "compact") + "load turn: moment { on = wing.end; value = 1 }\n";
  expect(attemptModel(model + march("duration = 0.01")).error).toContain("needs mass in every motion");
});
