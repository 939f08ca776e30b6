import { describe, expect, it } from "vitest";
import {
  elevateDegree,
  insertKnots,
  interpolateCurve,
  measureCurve,
  nurbsArc,
  nurbsPoint,
  refineCurve,
  refineVolume,
  smoothSpace,
  splineBasis,
  splitCurve,
  vec,
  volumeBasis,
  volumePoint,
  type NurbsCurve,
  type NurbsVolume,
  type Vector3,
} from "../../../core/index.ts";

const arc = nurbsArc([0, 0, 0], [2, 0, 0], [0, 2, 0]);
const wavy: NurbsCurve = {
  degree: 3,
  knots: [0, 0, 0, 0, 0.2, 0.5, 0.5, 1, 1, 1, 1],
  points: [
    [0, 0, 0],
    [1, 2, 0],
    [2, -1, 1],
    [3, 1, 2],
    [4, 0, 0],
    [5, 3, 1],
    [7, 0, 0],
  ],
  weights: [1, 2, 0.5, 1, 3, 1, 1],
};
const SAMPLES = [0, 0.13, 0.2, 0.37, 0.5, 0.81, 1];
const gap = (a: Vector3, b: Vector3) => vec.norm(vec.sub(a, b));

describe("NURBS", () => {
  it("has the uniform cubic B-splines and their derivatives", () => {
    const { first, derivatives } = splineBasis(smoothSpace(3, [0, 1, 2, 3, 4, 5, 6]), 3, 4);
    expect(first).toBe(3);
    const expected = [
      [1 / 6, 2 / 3, 1 / 6, 0],
      [-0.5, 0, 0.5, 0],
      [1, -2, 1, 0],
      [-1, 3, -3, 1],
      [0, 0, 0, 0],
    ];
    expected.forEach((row, k) => row.forEach((value, a) => expect(derivatives[k][a]).toBeCloseTo(value, 13)));
  });

  it("differentiates a rational curve", () => {
    const [before, at, after] = [-1e-6, 0, 1e-6].map((step) => nurbsPoint(wavy, 0.7 + step, 3));
    for (const k of [0, 1, 2]) {
      expect(gap(vec.scale(5e5, vec.sub(after[k], before[k])), at[k + 1]) / vec.norm(at[k + 1])).toBeLessThan(1e-7);
    }
  });

  it("draws and measures a circle exactly", () => {
    const measure = measureCurve(arc);
    expect(measure.length).toBeCloseTo(Math.PI, 12);
    const [point] = nurbsPoint(arc, measure.parameterAt(1));
    expect(gap(point, [2 * Math.cos(0.5), 2 * Math.sin(0.5), 0])).toBeLessThan(1e-12);
  });

  it("finds the parameter of a length on an uneven curve", () => {
    const measure = measureCurve(wavy);
    for (const at of SAMPLES) expect(measure.parameterAt(measure.lengthAt(at))).toBeCloseTo(at, 10);
  });

  it.each([
    ["knot insertion", insertKnots(wavy, [0.1, 0.2, 0.7, 0.7]), 11],
    ["degree elevation", elevateDegree(wavy, 5), 13],
    ["k-refinement", refineCurve(wavy, 4, [0.3, 0.6, 0.9]), 13],
  ])("keeps a curve under %s", (_, refined, count) => {
    expect(refined.points).toHaveLength(count);
    for (const at of SAMPLES) expect(gap(nurbsPoint(refined, at)[0], nurbsPoint(wavy, at)[0])).toBeLessThan(1e-13);
  });

  it("splits a curve at a repeated knot", () => {
    const parts = splitCurve(wavy, 2);
    expect(parts).toHaveLength(2);
    for (const at of SAMPLES) {
      expect(gap(nurbsPoint(parts[at < 0.5 ? 0 : 1], at)[0], nurbsPoint(wavy, at)[0])).toBeLessThan(1e-13);
    }
  });

  it("refuses a refinement that would change the curve", () => {
    expect(() => elevateDegree(wavy, 2)).toThrow(/degree 3/);
    expect(() => insertKnots(wavy, [0.5, 0.5])).toThrow(/at most 3 times/);
    expect(() => insertKnots(wavy, [1])).toThrow(/inside/);
  });

  it("interpolates a cubic exactly", () => {
    const cubic = (t: number): Vector3 => [t, t * t, t ** 3];
    const curve = interpolateCurve(smoothSpace(3, [0, 0.1, 0.4, 0.6, 0.7, 1]), cubic);
    for (const at of SAMPLES) expect(gap(nurbsPoint(curve, at)[0], cubic(at))).toBeLessThan(1e-14);
  });

  it("keeps a quarter of a tube under refinement in each direction", () => {
    const linear = smoothSpace(1, [0, 1]);
    const tube: NurbsVolume = {
      spaces: [arc, linear, linear],
      points: [0, 3].flatMap((z) => [1, 2].flatMap((r) => arc.points.map(([x, y]): Vector3 => [r * x, r * y, z]))),
      weights: [0, 1, 2, 3].flatMap(() => arc.weights),
    };
    const refined = [0, 1, 2].reduce((volume, k) => refineVolume(volume, k, 3 - (k % 2), [0.4]), tube);
    const at: Vector3 = [0.3, 0.25, 0.9];
    const [x, y, z] = volumePoint(refined, at);
    expect(gap([Math.hypot(x, y), z, 0], [2.5, 2.7, 0])).toBeLessThan(1e-13);
    const { indices, gradients } = volumeBasis(refined, at);
    const slope = vec.add(...indices.map((index, a) => vec.scale(gradients[a][0], refined.points[index])));
    expect(gap(slope, vec.scale(1.25, nurbsPoint(arc, 0.3, 1)[1]))).toBeLessThan(1e-13);
  });
});
