import { expect, test } from "vitest";
import { runModel } from "../../support/run.ts";
import { fourBar, g, largest, norm, parallelogram, pendulum, plane, STATIC, TILTED } from "./mechanisms.ts";

test("a level pendulum finds its rest", () => {
  const { analyses, warnings } = runModel(`${pendulum()} output place = position(bob.center) ${STATIC}`);
  expect(analyses.rest.outputs.place.at(-1)[2]).toBeCloseTo(-1, 10);
  expect(warnings).toEqual([]);
});

test("an upright pendulum is called unstable", () => {
  const source = pendulum().replace("center = [1, 0, 0]", "center = [0, 0, 1]");
  expect(runModel(source + STATIC).warnings).toEqual([expect.stringContaining("the balance is unstable")]);
});

test("a body that nothing holds is named", () => {
  const loose = "body loose: particle { center = [3, 0, 0]; mass = 1 }";
  expect(() => runModel(pendulum() + loose + STATIC)).toThrow('nothing holds the body "loose"');
});

test.each([
  ["in space", TILTED],
  ["in micrometres", { ...TILTED, size: 1e-6 }],
  ["in kilometres", { ...TILTED, size: 1e3 }],
  ["far from the origin", { ...TILTED, origin: 1e5 }],
])("a four-bar near its highest position falls to its lowest %s", (_, layout) => {
  const { analyses, warnings } = runModel(fourBar(layout) + STATIC);
  const planar = runModel(fourBar() + STATIC).analyses.rest.outputs;
  expect(analyses.rest.outputs.tip.at(-1) / (layout.size ?? 1)).toBeCloseTo(planar.tip.at(-1), 7);
  expect(warnings).toEqual([]);
});

test.each([
  ["in a plane", {}],
  ["in space", TILTED],
])("a chain that is drawn straight, between supports that are closer, sags %s", (_, layout) => {
  const { header, p } = plane(layout);
  const { middle } = runModel(`${header}
    for i in 1..4 {
      part link[i]: bar { a = ${p("i - 1", 0)}; b = ${p("i", 0)} }
      joint pin[i]: revolute { on = link[i].it.at(link[i].a); to = if(i == 1, ground, link[i - 1].it); axis = ez }
    }
    joint last: revolute { on = link[4].it.at(link[4].b); to = ground.at(${p("sqrt(2) + 2 / sqrt(10)", 0)}); axis = ez }
    output middle = dot(position(link[2].it.at(link[2].b)), ey) ${STATIC}`).analyses.rest.outputs;
  // The slope of each link is the weight between its middle and the chain's, over the pull: here 3 and 1.
  expect(middle.at(-1)).toBeCloseTo(-(3 / Math.sqrt(10) + Math.SQRT1_2), 8);
});

test.each([
  ["two cranks in a plane", { cranks: 2 }],
  ["three cranks in a plane", { cranks: 3 }],
  ["two cranks in space", { cranks: 2, ...TILTED }],
  ["three cranks in space", { cranks: 3, ...TILTED }],
])("a parallelogram with %s keeps its branch", (_, layout) => {
  for (const start of [{ drive: "angle = pi" }, { angle: 0 }]) {
    const { skew, last } = runModel(parallelogram({ ...layout, ...start }) + STATIC).analyses.rest.outputs;
    expect(largest(skew)).toBeLessThan(1e-6);
    expect(last.at(-1)[1]).toBeCloseTo(-1, 9);
  }
});

test("a doubled hinge carries the weight once", () => {
  const twin = "joint twin: revolute { on = bob.at([0, 0, 0]); axis = y }\noutput both = force + reaction(twin)";
  expect(norm(runModel(pendulum() + twin + STATIC).analyses.rest.outputs.both.at(-1))).toBeCloseTo(g, 9);
});
