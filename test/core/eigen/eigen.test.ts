import fc from "fast-check";
import { EigenvalueDecomposition, inverse, Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { bucklingModes, EigenError, quadraticModes, symmetricModes } from "../../../core/eigen/index.ts";
import { addBeam, Builder, dense, diagonal, SPRING, type System } from "../sparse/systems.ts";

/** The roots of cos x cosh x = -1 and = 1, to the fourth power: a cantilever's and a free beam's eigenvalues. */
const CANTILEVER = [1.875104068711961, 4.694091132974175, 7.854757438237613].map((x) => x ** 4);
const FREE = [4.730040744862704, 7.853204624095838].map((x) => x ** 4);
const RUNS = { numRuns: 100, seed: 1 };

function expectClose(actual: number[], expected: number[], tolerance: number, floor = 0) {
  expect(actual).toHaveLength(expected.length);
  expected.forEach((value, i) =>
    expect(Math.abs(actual[i] - value), `${actual[i]} for ${value}`).toBeLessThanOrEqual(
      tolerance * (Math.abs(value) + floor),
    ),
  );
}

const values = <T>(modes: { value: T }[]) => modes.map(({ value }) => value);
const vibrate = (system: System, count: number) => values(symmetricModes(system, system.K, system.M, count));
const roots = (system: System, count: number) => values(quadraticModes(system, system.K, system.C, system.M, count));
const column = (vector: Float64Array) => Matrix.columnVector([...vector]);

function beams(copies: number, elements: number, isClamped: boolean, options = {}) {
  const builder = new Builder();
  for (let copy = 0; copy < copies; copy++) {
    const [root] = addBeam(builder, elements, options);
    if (isClamped) for (const row of root) builder.constrain([row], [1]);
  }
  return builder.build();
}

/** Masses on springs and dampers. The last `tied` unknowns follow the others through constraints. */
const network = fc
  .record({
    masses: fc.array(fc.integer({ min: 1, max: 3 }), { minLength: 1, maxLength: 7 }),
    links: fc.array(fc.tuple(fc.nat(20), fc.nat(20), fc.integer({ min: -1, max: 4 }), fc.nat(2)), { maxLength: 12 }),
    tied: fc.nat(3),
    unit: fc.constantFrom(1e-6, 1, 1e5),
  })
  .map(({ masses, links, tied, unit }) => {
    const builder = new Builder();
    const n = masses.length;
    const rows = builder.unknowns(n + tied);
    builder.add("M", rows, diagonal(rows.map((row) => masses[row % n] / unit ** 2)));
    const reduction = Matrix.eye(builder.roles.length + tied, n);
    for (const row of rows.slice(n)) {
      builder.constrain([row, row % n], [1, -0.7]);
      reduction.set(row, row % n, 0.7);
    }
    for (const [a, b, spring, damper] of links) {
      const ends = [...new Set([a % rows.length, b % rows.length])];
      builder.add("K", ends, SPRING, spring * 1.1);
      builder.add("C", ends, SPRING, (0.13 * damper) / unit);
    }
    return { builder, reduction, unit, n };
  });

const reduced = (system: System, reduction: Matrix) =>
  [system.K, system.C, system.M].map((matrix) => reduction.transpose().mmul(dense(system, matrix)).mmul(reduction));

describe("symmetric modes", () => {
  it("match a dense solution, with rigid, unstable and repeated roots", () => {
    const property = fc.property(network, fc.integer({ min: 1, max: 10 }), ({ builder, reduction, unit }, count) => {
      const system = builder.build();
      const [K, , M] = reduced(system, reduction);
      const root = Matrix.diag(M.diag().map((mass) => mass ** -0.5));
      const expected = new EigenvalueDecomposition(root.mmul(K).mmul(root), { assumeSymmetric: true }).realEigenvalues;
      const modes = symmetricModes(system, system.K, system.M, count);
      expectClose(values(modes), expected.slice(0, count), 1e-9, unit ** 2);
      for (const { value, vector } of modes) {
        const inertia = dense(system, system.M).mmul(column(vector));
        expect(inertia.dot(column(vector))).toBeCloseTo(1, 12);
        expect(dense(system, system.K).mmul(column(vector)).sub(inertia.mul(value)).norm()).toBeLessThan(1e-7 * unit);
      }
    });
    fc.assert(property, RUNS);
  });

  it("are accurate on a cantilever of 4096 elements", () => {
    expectClose(vibrate(beams(1, 4096, true, { EI: 0.7, density: 0.7 }), 3), CANTILEVER, 1e-6);
  });

  it.each([
    { length: 1e-4, EI: 1e-13, density: 1e-8 },
    { length: 300, EI: 1e12, density: 2e4 },
  ])("find the rigid and elastic roots of two free beams of length $length", (options) => {
    const unit = options.EI / options.density / options.length ** 4;
    const found = vibrate(beams(2, 100, false, options), 8).map((value) => value / unit);
    expectClose(found, [0, 0, 0, 0, FREE[0], FREE[0], FREE[1], FREE[1]], 1e-6, 10);
  });

  it("find every copy of a root that is repeated twelve times", () => {
    expectClose(vibrate(beams(12, 20, true), 13), [...Array(12).fill(CANTILEVER[0]), CANTILEVER[1]], 1e-5);
  });

  it("put the buckled modes of a compressed column first", () => {
    const builder = new Builder();
    const nodes = addBeam(builder, 200);
    builder.hold(nodes[0][0], nodes[200][0]);
    const system = builder.build();
    system.K.set(system.K.map((value, k) => value + 100 * system.C[k]));
    expectClose(
      vibrate(system, 5),
      [2, 3, 1, 4, 5].map((k) => (k * Math.PI) ** 4 - 100 * (k * Math.PI) ** 2),
      1e-6,
    );
  });

  it("resolve the stable roots beside a far more unstable one", () => {
    const builder = new Builder();
    builder.hold(...addBeam(builder, 100)[0]);
    const [x] = builder.unknowns(1);
    builder.K.push([x, x, -1e12]);
    builder.M.push([x, x, 1]);
    expectClose(vibrate(builder.build(), 4), [-1e12, ...CANTILEVER], 1e-6);
  });

  it("stop at the last root when the constraints take up all that remains", () => {
    const builder = new Builder();
    const rows = builder.unknowns(2);
    builder.constrain(rows, [-0.7, 1]);
    builder.add("K", rows, SPRING, -1.1);
    builder.add("M", rows, diagonal([2, 2]));
    expectClose(vibrate(builder.build(), 2), [(-1.1 * 0.3 ** 2) / (2 * 1.49)], 1e-12);
  });

  it("return only the finite roots when unknowns are massless", () => {
    const builder = new Builder();
    const nodes = addBeam(builder, 10, { density: 0 });
    builder.hold(...nodes[0]);
    builder.M.push([nodes[10][0], nodes[10][0], 2]);
    const system = builder.build();
    const modes = symmetricModes(system, system.K, system.M, 4);
    expectClose(values(modes), [3 / 2], 1e-10);
    expect(modes[0].vector[nodes[10][1]] / modes[0].vector[nodes[10][0]]).toBeCloseTo(3 / 2, 10);
    expectClose(
      roots({ ...system, C: system.C.map(() => 0) }, 4).map(({ im }) => im),
      [Math.sqrt(3 / 2)],
      1e-10,
    );
  });

  it("allow a mass matrix that is singular along a skew direction", () => {
    const builder = new Builder();
    const rows = builder.unknowns(2);
    builder.add("K", rows, diagonal([1, 1]));
    builder.add(
      "M",
      rows,
      [0.3, 0.7].map((a) => [0.3 * a, 0.7 * a]),
    );
    expectClose(vibrate(builder.build(), 2), [1 / 0.58], 1e-12);
  });

  it("allow a mixed formulation", () => {
    const builder = new Builder();
    const [x, force] = builder.unknowns(2);
    builder.K.push([x, force, 1], [force, x, 1], [force, force, -1e-14]);
    builder.M.push([x, x, 2]);
    expectClose(vibrate(builder.build(), 2), [0.5e14], 1e-10);
  });

  it("are none for a body that is fully constrained", () => {
    const builder = new Builder();
    const rows = builder.unknowns(2);
    builder.add("M", rows, diagonal([1.3, 0.7]));
    for (const gradient of [
      [0.3, 0.9],
      [0.7, -0.1],
      [1, 0.8],
    ])
      builder.constrain(rows, gradient);
    expect(vibrate(builder.build(), 2)).toEqual([]);
    expect(roots(builder.build(), 2)).toEqual([]);
  });

  it("name an unknown that has neither mass nor stiffness", () => {
    const builder = new Builder();
    const rows = builder.unknowns(2);
    for (const matrix of ["K", "M"] as const) builder.add(matrix, rows, diagonal([1, 0]));
    expect(() => vibrate(builder.build(), 1)).toThrow(expect.objectContaining({ singularRow: 1 }));
  });
});

describe("quadratic modes", () => {
  it("match a dense solution with gyroscopic and follower terms", () => {
    const property = fc.property(network, fc.integer({ min: 1, max: 16 }), ({ builder, reduction, unit, n }, count) => {
      const extended = Object.assign(new Builder(), structuredClone(builder));
      for (let i = 0; i < n; i++) extended.K.push([i, i, 0.37 + i / 10], [i, (i + 1) % n, 0.21]);
      extended.C.push([0, n - 1, 0.9 / unit], [n - 1, 0, -0.9 / unit]);
      const system = extended.build();
      const [K, C, M] = reduced(system, reduction);
      const state = new Matrix(2 * n, 2 * n).setSubMatrix(Matrix.eye(n), 0, n);
      state
        .setSubMatrix(
          inverse(M)
            .mmul(K)
            .mul(-(unit ** -2)),
          n,
          0,
        )
        .setSubMatrix(
          inverse(M)
            .mmul(C)
            .mul(-1 / unit),
          n,
          n,
        );
      const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(state);
      const sizes = realEigenvalues.flatMap((re, i) =>
        imaginaryEigenvalues[i] < 0 ? [] : [unit * Math.hypot(re, imaginaryEigenvalues[i])],
      );
      const modes = quadraticModes(system, system.K, system.C, system.M, count);
      expectClose(
        values(modes).map(({ re, im }) => Math.hypot(re, im)),
        sizes.toSorted((a, b) => a - b).slice(0, count),
        1e-8,
      );
      const [k, c, m] = [system.K, system.C, system.M].map((matrix) => dense(system, matrix));
      for (const {
        value: { re, im },
        vector,
      } of modes) {
        const real = Matrix.mul(m, re * re - im * im)
          .add(Matrix.mul(c, re))
          .add(k);
        const imaginary = Matrix.mul(m, 2 * re * im).add(Matrix.mul(c, im));
        expect(
          real
            .mmul(column(vector.re))
            .sub(imaginary.mmul(column(vector.im)))
            .norm(),
        ).toBeLessThan(1e-7);
        expect(
          real
            .mmul(column(vector.im))
            .add(imaginary.mmul(column(vector.re)))
            .norm(),
        ).toBeLessThan(1e-7);
      }
    });
    fc.assert(property, RUNS);
  });

  it("match the symmetric modes when nothing damps, listing each rigid motion once", () => {
    const property = fc.property(network, ({ builder, unit }) => {
      const system = builder.build();
      system.C.fill(0);
      const squares = vibrate(system, 10).map((value) => (Math.abs(value) < 1e-10 * unit ** 2 ? 0 : value));
      const expected = squares.flatMap((value) => (value < 0 ? [-value, -value] : [value])).toSorted((a, b) => a - b);
      expectClose(
        roots(system, 20).map(({ re, im }) => re * re + im * im),
        expected,
        1e-8,
      );
    });
    fc.assert(property, RUNS);
  });

  it.each([50, 2048])("give the decay of a cantilever of %i elements with Rayleigh damping", (elements) => {
    const system = beams(1, elements, true);
    system.C.set(system.M.map((mass) => 0.4 * mass));
    const found = roots(system, 3);
    expectClose(
      found.map(({ re }) => re),
      [-0.2, -0.2, -0.2],
      1e-7,
    );
    expectClose(
      found.map(({ im }) => im),
      CANTILEVER.map((value) => Math.sqrt(value - 0.04)),
      1e-6,
    );
  });

  it("reach into the cluster that stiffness damping leaves on the real axis", () => {
    const system = beams(1, 100, false);
    system.C.set(system.K.map((stiffness) => stiffness / 64));
    const found = roots(system, 6).map(({ re, im }) => Math.hypot(re, im));
    expectClose(found, [0, 0, Math.sqrt(FREE[0]), Math.sqrt(FREE[1]), 64, 64], 1e-6);
  });

  it("give independent shapes for a repeated root", () => {
    const system = beams(2, 10, true);
    system.C.set(system.M);
    const [a, b] = quadraticModes(system, system.K, system.C, system.M, 2).map(({ vector }) => vector);
    const tips = [20, 44];
    const [[p, q], [r, s]] = [a, b].map(({ re, im }) => tips.map((row) => [re[row], im[row]]));
    const cross = (u: number[], v: number[]) => [u[0] * v[0] - u[1] * v[1], u[0] * v[1] + u[1] * v[0]];
    expect(Math.hypot(...cross(p, s).map((part, i) => part - cross(q, r)[i]))).toBeGreaterThan(0.5);
  });

  it("find the nutation of a free top", () => {
    const builder = new Builder();
    const rows = builder.unknowns(3);
    builder.add("M", rows, diagonal([2, 2, 3]));
    builder.C.push([0, 1, 300], [1, 0, -300]);
    expectClose(
      roots(builder.build(), 6).map(({ im }) => im),
      [0, 0, 0, 150],
      1e-9,
    );
  });

  it("solve a system of first order", () => {
    const builder = new Builder();
    const rows = builder.unknowns(100);
    for (const row of rows) builder.C.push([row, row, 1]);
    for (const row of rows.slice(1)) builder.add("K", [row - 1, row], SPRING);
    expectClose(
      roots(builder.build(), 4).map(({ re }) => re),
      [0, 1, 2, 3].map((k) => -4 * Math.sin((k * Math.PI) / 200) ** 2),
      1e-9,
    );
  });
});

describe("buckling modes", () => {
  const buckle = (system: System, count: number) => values(bucklingModes(system, system.K, system.C, count));

  it.each([64, 4096])("give Euler's loads for twin columns of %i elements", (elements) => {
    expectClose(
      buckle(beams(2, elements, true), 4),
      [1, 1, 9, 9].map((k) => (k * Math.PI ** 2) / 4),
      1e-6,
    );
  });

  it("keep the sign, and return only the finite factors", () => {
    const builder = new Builder();
    const rows = builder.unknowns(4);
    builder.add("K", rows, diagonal([1, 2, 3, 4]));
    builder.add("C", rows, diagonal([-0.25, 1, 0, -5]));
    builder.constrain([3], [1]);
    const system = builder.build();
    const modes = bucklingModes(system, system.K, system.C, 4);
    expectClose(values(modes), [-2, 4], 1e-12);
    expectClose([...modes[0].vector], [0, 1, 0, 0, 0], 1e-12, 1);
  });

  it("refuse a structure without supports", () => {
    expect(() => buckle(beams(1, 5, false), 1)).toThrow(EigenError);
  });
});
