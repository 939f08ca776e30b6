import { describe, expect, test } from "vitest";
import { buildModel, runModel } from "../../support/run.ts";
import {
  bennett,
  bricard,
  dynamic,
  fourBar,
  g,
  largest,
  norm,
  parallelogram,
  pendulum,
  spread,
  TILTED,
} from "./mechanisms.ts";

const outputsOf = (source) => runModel(source).analyses.run.outputs;

test("classic/bricard has 1 free motion and 1 redundant condition", () => {
  const census = buildModel(bricard() + dynamic(1)).census();
  expect(census).toMatchObject({ coordinates: 30, constraints: 30, freeMotions: 1, redundantConstraints: 1 });
  expect(census.redundantJoints).toHaveLength(6);
});

test.each([
  ["a planar four-bar in space", fourBar(TILTED), 3],
  ["Bennett's linkage", bennett(), 3],
  ["a parallelogram with three cranks", parallelogram({ cranks: 3 }), 1],
  ["a doubled hinge", `${pendulum()} joint twin: revolute { on = bob.at([0, 0, 0]); axis = y }`, 5],
  ["a ladder of 40 loops", parallelogram({ ...TILTED, cranks: 41, isLadder: true }), 120],
])("%s has one free motion", (_, source, redundantConstraints) => {
  expect(buildModel(source + dynamic(1)).census()).toMatchObject({ freeMotions: 1, redundantConstraints });
});

test("Bricard's linkage stays closed and keeps its energy for 20 periods", () => {
  const { gap, total } = outputsOf(bricard() + dynamic(100));
  expect(largest(gap)).toBeLessThan(1e-6);
  expect(spread(total)).toBeLessThan(20 * 1e-4 * 3 * g);
});

test("Bennett's linkage comes back after three turns", () => {
  const { corner } = outputsOf(bennett("speed = 1 rev/s") + dynamic(3));
  [-1, -0.7, 0.4].forEach((value, i) => expect(corner.at(-1)[i]).toBeCloseTo(value, 5));
});

test("Bennett's linkage with rounded axes jams, and its joints are named", () => {
  const rounded = bennett().replaceAll(/let axes = (.*)/g, (_, list) => {
    const axes = JSON.parse(list).map((axis) => axis.map((value) => Number((value / norm(axis)).toFixed(3))));
    return `let axes = ${JSON.stringify(axes)}`;
  });
  expect(() => runModel(rounded + dynamic(3))).toThrow(/"hinge\[4\]" \(line 7\) lock each other .* axes are exact/);
});

test("only the reactions that redundant joints share are marked, and the others are those of the plane", () => {
  const outputs = "output torque = reaction_moment(A).z\noutput across = reaction(A).z";
  const run = dynamic(0.5, "step = 0.01");
  const spatial = runModel(fourBar({ space: "spatial", crank: "speed = 1" }) + outputs + run).analyses.run;
  const planar = outputsOf(`${fourBar({ crank: "speed = 1" })} output torque = reaction_moment(A) ${run}`);
  expect(spatial.indeterminateOutputs).toEqual(["across"]);
  expect(spatial.redundantJoints.toSorted()).toEqual(["A", "B", "C", "D"]);
  expect(spatial.outputs.torque.at(-1) / planar.torque.at(-1)).toBeCloseTo(1, 5);
});

test("the two hinges of a door carry its weight between them", () => {
  const { weight } = outputsOf(`model "door" { gravity = [0, 0, -${g}] }
    body door: rigid { center = [0.5, 0, 1]; shape = box([1, 0.04, 2]); mass = 20; angular_velocity = [0, 0, 3] }
    joint low: revolute { on = door.at([0, 0, 0]) }
    joint high: revolute { on = door.at([0, 0, 2]) }
    output weight = reaction(low).z + reaction(high).z ${dynamic(3)}`);
  expect(largest(weight.map((value) => value - 20 * g))).toBeLessThan(1e-6);
});

test.each([
  ["micrometres", { size: 1e-6 }],
  ["kilometres", { size: 1e3 }],
  ["metres, 100 km from the origin", { size: 1, origin: 1e5 }],
])("a redundant loop moves alike in %s", (_, layout) => {
  const run = dynamic(2, "step = 0.005");
  const { tip } = outputsOf(fourBar({ ...TILTED, ...layout }) + run);
  expect(tip.at(-1) / layout.size).toBeCloseTo(outputsOf(fourBar() + run).tip.at(-1), 4);
});

test.each([
  ["a row of parallelograms", { cranks: 5, isLadder: true }],
  ["six cranks under one coupler", { cranks: 6, ...TILTED }],
])("%s is thrown from its flat position by one given velocity", (_, layout) => {
  const { skew, total } = outputsOf(parallelogram({ ...layout, angle: 0, spin: 8 }) + dynamic(0.1));
  expect(largest(skew)).toBeLessThan(1e-6);
  expect(spread(total)).toBeLessThan(1e-4 * total[0]);
});

describe.each([
  ["two cranks in a plane", { cranks: 2 }],
  ["three cranks in space", { cranks: 3, ...TILTED }],
])("singular positions of a parallelogram with %s", (_, layout) => {
  describe.each([
    ["adaptive steps", "record = 0.25"],
    ["fixed steps", "step = 0.01"],
  ])("and %s", (_steps, steps) => {
    test.each([
      ["passes through", { angle: 1 }],
      ["is driven exactly onto", { drive: "speed = 1 rev/s" }],
      ["falls from", { angle: 0 }],
      ["is driven from", { angle: 0, drive: "speed = 1 rev/s" }],
      ["is thrown from", { angle: 0, spin: 8 }],
    ])("it %s them on its branch", (_how, start) => {
      const { skew, total } = outputsOf(parallelogram({ ...layout, ...start }) + dynamic(1.5, steps));
      expect(largest(skew)).toBeLessThan(1e-3);
      if (!start.drive) expect(spread(total)).toBeLessThan(0.01 * (g * layout.cranks + Math.abs(total[0])));
    });
  });

  test("a given velocity is kept there, and passed on along the branch", () => {
    const { analyses, warnings } = runModel(parallelogram({ ...layout, angle: 0, spin: 8 }) + dynamic(0.01));
    expect(analyses.run.outputs.total[0] / (0.5 * (layout.cranks / 3 + 1) * 8 ** 2)).toBeCloseTo(1, 5);
    expect(warnings[0]).toContain("start in a singular position");
  });
});

test("a long chain between two supports has no redundant condition", () => {
  const chain = buildModel(`for i in 1..400 {
      let start = [i - 1, mod(i - 1, 2), 0]
      body link[i]: rigid { center = [i - 0.5, 0.5, 0]; mass = 1; inertia = [1, 1, 1] }
      if i == 1 { joint first: spherical { on = link[i].at(start) } } else { joint ball[i]: spherical { on = link[i].at(start); to = link[i - 1] } }
    }
    joint last: spherical { on = link[400].at([400, 0, 0]) }`);
  expect(chain.census()).toMatchObject({ redundantConstraints: 0, freeMotions: 6 * 400 - 3 * 401 });
});
