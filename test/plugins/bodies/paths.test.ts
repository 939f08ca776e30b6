import { describe, expect, test } from "vitest";
import { mat, vec } from "../../../core/index.ts";
import { frame, nearestStation } from "../../../plugins/bodies/beam/centreline.ts";
import { countCells, meshesOf } from "../../../plugins/bodies/beam/meshing.ts";
import { bodies } from "../../../plugins/bodies/index.ts";
import { create, difference, typeOf } from "../direct.ts";

const { PI } = Math;
const path = (name, props) => create(typeOf(bodies, name), props);
const pieces = (name, props, thickness = 0) => path(name, props).pieces(thickness);
const lengths = (list) => list.map(({ length }) => length);
const endOf = (piece) => piece.at(piece.length);

function pulley(x, y, radius, axis = vec.Z) {
  const shape = { geometry: { type: "cylinder", radius, axis } };
  return { name: `pulley at ${x}, ${y}`, center: { reference: [x, y, 0] }, shape };
}

function expectSmoothLoop(loop) {
  loop.forEach((piece, i) => {
    const [end, start] = [endOf(loop.at(i - 1)), piece.at(0)];
    expect(difference([end.position, end.tangent], [start.position, start.tangent])).toBeLessThan(1e-12);
  });
}

describe("curves", () => {
  test("an arc turns by the right-hand rule, or backwards", () => {
    const quarter = (angle) => pieces("arc", { center: [1, 0, 0], start: [3, 0, 0], angle })[0];
    expect(endOf(quarter(PI / 2))).toMatchObject({ position: [1, 2, 0], tangent: [-1, 0, 0] });
    expect(endOf(quarter(-PI / 2)).position).toEqual([1, -2, 0]);
    expect(difference(quarter(1).at(0).curvature, [-0.5, 0, 0])).toBeLessThan(1e-15);
  });

  test("a frame falls behind a helix's normal by its torsion", () => {
    const [coil] = pieces("helix", { center: vec.ZERO, start: [3, 0, 0], pitch: 8 * PI, turns: 2 });
    expect(coil.length).toBeCloseTo(20 * PI, 12);
    const { position, axes, curvature } = frame([coil], [-1, 0, 0])[0].at(coil.length);
    const [tangent, up] = mat.transpose(axes);
    const [normal, lag] = [vec.unit(curvature), (4 / 25) * coil.length];
    expect(difference(position, [3, 0, 16 * PI])).toBeLessThan(1e-12);
    expect(vec.dot(up, normal)).toBeCloseTo(Math.cos(lag), 7);
    expect(vec.dot(up, vec.cross(tangent, normal))).toBeCloseTo(-Math.sin(lag), 7);
  });

  test("a frame turns over a kink by the shortest way", () => {
    const points = [vec.ZERO, vec.X, [1, 1, 0], [1, 1, 1]];
    const ups = frame(pieces("polyline", { points }), vec.Y).map((piece) => mat.column(piece.at(0.5).axes, 1));
    expect(difference(ups, [vec.Y, [-1, 0, 0], [-1, 0, 0]])).toBeLessThan(1e-15);
  });

  test("the nearest station is found on either side of a ring's seam", () => {
    const ring = frame(pieces("arc", { center: vec.ZERO, start: vec.X, angle: 2 * PI }), [-1, 0, 0]);
    for (const angle of [0.001, 2, 2 * PI - 0.001]) {
      expect(nearestStation(ring, [1.1 * Math.cos(angle), 1.1 * Math.sin(angle), 0]).s).toBeCloseTo(angle, 12);
    }
  });

  test("paths without a length, a radius or a connection are refused", () => {
    expect(() => path("line", { start: vec.X, end: vec.X })).toThrow("no length");
    expect(() => path("arc", { center: vec.ZERO, start: vec.Z, angle: 1 })).toThrow("radius is zero");
    expect(() => path("arc", { center: vec.ZERO, start: vec.X, angle: 90 })).toThrow("at most a whole turn");
    const paths = [path("line", { start: vec.ZERO, end: vec.X }), path("line", { start: vec.Y, end: vec.Z })];
    expect(() => pieces("join", { paths })).toThrow("path 1 ends at [1, 0, 0], but path 2 starts at [0, 1, 0]");
  });
});

describe("a loop around pulleys", () => {
  test("has the length of Pechstein and Gerstmayr's belt (2013), starting on the first pulley", () => {
    const loop = pieces("around", { pulleys: [pulley(0, 0, 0.09995), pulley(0.1 * PI, 0, 0.09995)] }, 0.01);
    expect(difference(lengths(loop), [0.10495 * PI, 0.1 * PI, 0.10495 * PI, 0.1 * PI])).toBeLessThan(1e-15);
    expect(difference(loop[0].at(0).position, [0, 0.10495, 0])).toBeLessThan(1e-15);
    expectSmoothLoop(loop);
  });

  test("wraps the larger of two pulleys further", () => {
    const loop = pieces("around", { pulleys: [pulley(0, 0, 3), pulley(3, 4, 0.5)] });
    const span = 5 * Math.cos(PI / 6);
    expect(difference(lengths(loop), [4 * PI, span, PI / 3, span])).toBeLessThan(1e-12);
    expectSmoothLoop(loop);
  });

  test("lies across the axis of its pulleys", () => {
    const loop = pieces("around", { pulleys: [pulley(0, 0, 1, vec.X), pulley(0, 5, 1, vec.X)] });
    expect(difference(loop[0].at(0).position, [0, 0, 1])).toBeLessThan(1e-12);
    expectSmoothLoop(loop);
  });

  test("wraps an idler on its outside backwards", () => {
    const loop = pieces("around", { pulleys: [pulley(-5, 0, 2), pulley(5, 0, 2), pulley(0, 0, 0.5)] });
    expect(loop[4].length).toBeCloseTo(0.5 * (PI / 3), 12);
    expect(difference(loop[4].at(loop[4].length / 2).position, [0, -0.5, 0])).toBeLessThan(1e-12);
    expectSmoothLoop(loop);
  });

  test("refuses overlaps, a clockwise order and pulleys out of plane", () => {
    const loop = (...pulleys) => pieces("around", { pulleys });
    expect(() => loop(pulley(0, 0, 1), pulley(1.5, 0, 1))).toThrow("overlap");
    expect(loop(pulley(0, 0, 1), pulley(9, 0, 1), pulley(0, 9, 1))).toHaveLength(6);
    expect(() => loop(pulley(0, 0, 1), pulley(0, 9, 1), pulley(9, 0, 1))).toThrow("counter-clockwise");
    expect(() => loop(pulley(0, 0, 1), pulley(5, 0, 1, vec.Y))).toThrow("plane of the belt");
  });
});

describe("meshing", () => {
  const corner = pieces("polyline", { points: [vec.ZERO, [0.1, 0, 0], [0.4, 0, 0], [0.4, 0.2, 0]] });

  test("shares one count by length", () => {
    expect(countCells(corner, [12], {})).toEqual([2, 6, 4]);
  });

  test("splits at kinks alone, and gives the cells of a piece exactly one length", () => {
    const meshes = meshesOf(frame(corner, vec.Y), [1, 2, 7], false, false);
    expect(meshes.map(({ cells, stations }) => [cells.length, stations.length])).toEqual([
      [3, 4],
      [7, 8],
    ]);
    expect(new Set(lengths(meshes[1].cells)).size).toBe(1);
    expect(meshes[1].stations.at(-1).position).toEqual([0.4, 0.2, 0]);
  });

  test("closes a smooth loop without repeating its first station", () => {
    const ring = frame(pieces("arc", { center: vec.ZERO, start: vec.X, angle: 2 * PI }), [-1, 0, 0]);
    const [{ closed, stations, cells }] = meshesOf(ring, [8], true, false);
    expect([closed, stations.length, cells[7].ends]).toEqual([true, 8, [7, 0]]);
  });
});
