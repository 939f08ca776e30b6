import { describe, expect, test } from "vitest";
import { runModel } from "../../support/run.ts";
import { bennett, dynamic, fourBar, g, largest, pendulum, refusalOf, STATIC, TILTED } from "./mechanisms.ts";

const LOOP = '"A" (line 6), "B" (line 7), "C" (line 8) and "D" (line 9)';
const LAYOUTS = [
  ["in a plane", {}],
  ["in space, with redundant joints", TILTED],
];

describe("gaps", () => {
  test("the warning says how far a part moved", () => {
    const { warnings } = runModel(`body b: particle { center = [1, 0, 0]; mass = 1 }
      joint j: spherical { on = b.center; to = ground.at([1.002, 0, 0]) } ${STATIC}`);
    expect(warnings[0]).toContain('to close a gap at "j" (line 2), "b" moved by 0.00200 m');
  });

  test.each(LAYOUTS)("a loop is closed %s", (_, layout) => {
    const { warnings, analyses } = runModel(fourBar({ ...layout, foot: [3.01, 0] }) + dynamic(0.01));
    expect(warnings).toEqual([expect.stringMatching(/gap at "D" \(line 9\), .* moved by 0\.00\d+ m and .* turned/)]);
    expect(analyses.run.outputs.gap[0]).toBeLessThan(1e-12);
  });

  test.each(LAYOUTS)("a loop that cannot close names its joints %s", (_, layout) => {
    expect(refusalOf(fourBar({ ...layout, foot: [12, 0] }) + dynamic(1))).toContain(`closed: ${LOOP} contradict`);
  });

  test("two hinges that are out of line are both named", () => {
    const other = "joint other: revolute { on = bob.at([0, 1, 0]); to = ground.at([0.001, 1, 0]); axis = y }";
    expect(refusalOf(pendulum() + other + dynamic(1))).toMatch(/"hinge" \(line 3\) and "other" \(line 7\) contradict/);
  });

  test("a drive that starts beyond half a turn takes the linkage there on its branch", () => {
    const { corner } = runModel(bennett("angle = 2 * pi") + dynamic(0.01)).analyses.run.outputs;
    [-1, -0.7, 0.4].forEach((value, i) => expect(corner[0][i]).toBeCloseTo(value, 9));
  });
});

describe("the first sample", () => {
  const inertia = 1 + 0.4 * 0.1 ** 2;

  test("has the velocities, accelerations and reactions that follow from one given velocity", () => {
    const { outputs } = runModel(pendulum({ body: "angular_velocity = [0, 2, 0]" }) + dynamic(0.01)).analyses.run;
    const expected = { speed: [0, 0, -2], rate: [-4, 0, -g / inertia], force: [-4, 0, g - g / inertia] };
    for (const [name, vector] of Object.entries(expected))
      vector.forEach((value, i) => expect(outputs[name][0][i]).toBeCloseTo(value, 10));
  });

  test("a velocity that is only rounded is made to fit, with a warning", () => {
    const body = "angular_velocity = [0, 2, 0]; velocity = [0, 0, -2.001]";
    expect(runModel(pendulum({ body }) + dynamic(0.01)).warnings).toEqual([expect.stringContaining("made to fit")]);
  });

  test("a velocity against a drive is refused", () => {
    const source = pendulum({ body: "angular_velocity = [0, 2, 0]", hinge: "speed = 1" }) + dynamic(1);
    expect(refusalOf(source)).toContain('velocity of "bob" (line 2) contradicts "hinge" (line 3)');
  });
});

describe.each(LAYOUTS)("two drives on one free motion %s", (_, layout) => {
  test.each([
    ["speeds", "speed = 1"],
    ["accelerations", "angle = t^2"],
  ])("are refused for their %s", (what, drive) => {
    const source = fourBar({ ...layout, crank: drive, rocker: drive }) + dynamic(1);
    expect(refusalOf(source)).toContain(`the ${what} of ${LOOP} contradict each other at t = 0 s`);
  });

  test.each([
    ["later in a run", "angle = smooth(t, 1, 2)", dynamic(3), "t = 1.00"],
    ["in a static analysis", "angle = 1", STATIC, "0.000 %"],
  ])("are named when they part %s", (_when, crank, analysis, where) => {
    expect(() => runModel(fourBar({ ...layout, crank, rocker: "angle = 0" }) + analysis)).toThrow(
      `${LOOP} lock each other beyond ${where}`,
    );
  });
});

test("a rocker that is driven to the end of its swing names the loop and the time", () => {
  // The crank folds back on the coupler, so the rocker's tip is sqrt(20) - 1 from the crank's foot.
  const corner = (reach) => Math.acos((9 + 10 - reach ** 2) / (6 * Math.sqrt(10)));
  const end = corner(5) - corner(Math.sqrt(20) - 1);
  expect(() => runModel(fourBar({ rocker: "speed = 1" }) + dynamic(3))).toThrow(
    `${LOOP} lock each other beyond t = ${end.toFixed(6).slice(0, 6)}`,
  );
});

describe("during", () => {
  const latch = (during) => `joint latch: fixed { on = bob.center; during = ${during} }`;

  test("a latch holds in one analysis, and a load acts in the next", () => {
    const push = "\nload push: force { on = bob.center; value = [0, 0, -1]; during = run }";
    const { rest, run } = runModel(pendulum() + latch("rest") + push + STATIC + dynamic(0.01)).analyses;
    expect(largest(rest.outputs.speed.flat())).toBe(0);
    expect(run.outputs.rate[0][2]).toBeCloseTo(-(g + 1) / 1.004, 10);
  });

  test("a latch that acts later brings the body back to where it was drawn, and stops it", () => {
    const later = "\nanalysis caught: dynamic { duration = 0.1 }";
    const { analyses, warnings } = runModel(pendulum() + latch("caught") + dynamic(0.3) + later);
    expect(warnings[0]).toContain('to close a gap at "latch"');
    expect(largest(analyses.caught.outputs.speed.flat())).toBeLessThan(1e-9);
  });
});
