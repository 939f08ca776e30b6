import { expect, test } from "vitest";
import { attemptModel, buildModel, runModel } from "../../support/run.ts";

/** A cantilever with EI = 1 and a unit mass per length. */
const cantilever = (
  element: string,
  body = "",
  gravity = 0,
) => `model "Cantilever" { space = planar; gravity = [0, ${gravity}] }
  element e: ${element}; material = elastic { E = 12e8; density = 1e4 }; section = rectangle { width = 0.01; height = 0.01 } }
  body b: beam { element = e; path = line([0, 0], [1, 0]); divisions = 2; ${body} }
  joint wall: fixed { on = b.start }
  output tip = displacement(b.end).y
  output moment = bending_moment(b.at(0.3))
`;
const DQ = "dq_beam { points = 9";

test("weight, a spread load and a force between divisions bend it as beam theory says", () => {
  const { tip, moment } = runModel(`${cantilever(DQ, "", 0.01)}
    load rising: distributed { on = b; value = [0, 0.02 * s] }
    load point: force { on = b.at(0.5); value = [0, 0.03] }
    analysis bent: static`).analyses.bent.outputs;
  expect(tip.at(-1)).toBeCloseTo(0.01 / 8 + (0.02 * 11) / 120 + (0.03 * 5) / 48, 9);
  expect(moment.at(-1)).toBeCloseTo(0.005 * 0.49 + (0.02 * (2 - 0.9 + 0.027)) / 6 + 0.03 * 0.2, 7);
});

test("a column buckles under its own weight at Greenhill's load", () => {
  const { factors } = runModel(`${cantilever(DQ)}
    load weight: distributed { on = b; value = [-1, 0] }
    analysis column: buckling { modes = 1 }`).analyses.column;
  expect(factors[0]).toBeCloseTo(7.83735, 4);
});

test.each([
  ["load tap: force { on = b.at(0.3); value = [0, 1] }", /the load "tap" cannot act here: within a division, dq_beam/],
  ["joint prop: support { on = b.at(0.25); fix = y }", /the joint "prop" cannot act here/],
  ["joint rail: support { on = b; fix = x }", /the joint "rail" cannot act here/],
  ["contact floor: plane { on = b; point = [0, -1]; normal = y }", /the contact "floor" cannot act here/],
  ["load curl: distributed { on = b; moment = 1 }", /"curl" spreads a moment/],
])("%s is refused by name", (line, message) => {
  expect(() => buildModel(cantilever(DQ) + line)).toThrow(message);
});

test("a damper on the strains and a taper are refused", () => {
  expect(() => buildModel(cantilever(DQ, "damping = rayleigh { stiffness = 1e-3 }"))).toThrow(/no weak form/);
  expect(() => buildModel(cantilever(DQ).replace("width = 0.01", "width = 0.01 + s"))).toThrow(/the same all along/);
});

test("taylor_series follows a mode, and refuses what is not linear", () => {
  const source = (kinematics: string) => `${cantilever(`taylor_beam { degree = 8; kinematics = ${kinematics}`)}
    joint prop: support { on = b.end; fix = x }
    analysis start: mode_shape { at = b.end; amplitude = 0.01; speed = 0.02 }
    analysis free: taylor_series { duration = 0.1; record = 0.05 }`;
  const omega = 3.5160153;
  const { tip } = runModel(source("linear")).analyses.free.outputs;
  expect(tip.at(-1)).toBeCloseTo(0.01 * Math.cos(omega / 10) + (0.02 / omega) * Math.sin(omega / 10), 9);
  expect(attemptModel(source("von_karman")).error).toMatch(/needs a linear model/);
});

test("the published recipe refuses a load that it would leave out", () => {
  const source = `${cantilever("taylor_beam { degree = 8; kinematics = linear").replace("divisions = 2", "divisions = 1")}
    load tap: force { on = b.end; value = [0, t] }
    analysis series: taylor_series { duration = 1; record = 1; recipe = published; beam = b }`;
  expect(attemptModel(source).error).toMatch(/takes no load at an end/);
});
