import { Matrix, solve } from "ml-matrix";
import { expect, test } from "vitest";
import { absorbingMatrices, reflectionCoefficient } from "../../../plugins/joints/absorbing-matrices.ts";
import { SchrodingerBeam } from "../../../plugins/joints/absorbing-schrodinger.ts";
import { buildModel, runModel } from "../../support/run.ts";

test("zheng2024/element-matrices: those of their Eq. (26)", () => {
  const { damping: C, mass: M } = absorbingMatrices({ terms: 2, wavenumber: 1, EI: 1, mass: 1 });
  const [u, th, a1, a2, b1, b2] = [0, 1, 2, 3, 4, 5];
  const found = [
    C[u][u],
    C[u][a1],
    C[u][a2],
    C[th][th],
    M[th][a1],
    M[th][a2],
    M[a1][b1],
    M[a2][b2],
    M[b1][a1],
    M[b2][a1],
    M[b2][a2],
  ];
  const printed = [5, -0.61, -4.19, 5, 5.79, 2.21, -1.16, -0.44, 7.68, 5.79, 2.32];
  expect(found).toEqual(printed.map((value) => expect.closeTo(value, 2)));
  // Printed as 2.32, against their own Eq. (24).
  expect(M[b1][a2]).toBeCloseTo(2.211146, 5);
});

/** Meets the end with exp(i(kx - wt)), and solves for the wave that returns, the near field and the inner unknowns. */
function reflectedBy(terms: number, omega: number) {
  const k = Math.sqrt(omega);
  const { damping, mass } = absorbingMatrices({ terms, wavenumber: 10, EI: 1, mass: 1 });
  const size = damping.length;
  // Complex numbers as pairs: the end's unknowns in a wave, and the force and moment of the beam.
  const column = (motion: number[][], beam: number[][] = []) => {
    const rows = damping.map((_, i) =>
      motion.reduce(
        ([x, y], [re, im], j) => {
          const [a, b] = [-(omega ** 2) * mass[i][j], -omega * damping[i][j]];
          return [x + a * re - b * im, y + a * im + b * re];
        },
        beam[i] ?? [0, 0],
      ),
    );
    return [...rows.map(([re]) => re), ...rows.map(([, im]) => im)];
  };
  const travelling = (q: number) =>
    column(
      [
        [1, 0],
        [0, q],
      ],
      [
        [0, q ** 3],
        [-(q ** 2), 0],
      ],
    );
  const near = column(
    [
      [1, 0],
      [k, 0],
    ],
    [
      [-(k ** 3), 0],
      [k ** 2, 0],
    ],
  );
  const inner = damping.slice(2).map((_, n) => column(damping.map((__, j) => [Number(j === n + 2), 0])));
  const columns = [travelling(-k), near, ...inner];
  const timesI = columns.map((parts) => [...parts.slice(size).map((im) => -im), ...parts.slice(0, size)]);
  const x = solve(new Matrix([...columns, ...timesI]).transpose(), Matrix.columnVector(travelling(k))).getColumn(0);
  return Math.hypot(x[0], x[size]);
}

test.each([
  [1, 25, 0.037037037],
  [2, 25, 0.00411522634],
  [3, 25, 0.000457247371],
  [3, 400, 0.000457247371],
  [3, 900, 0.0078125],
  [3, 1, 0.245441937],
  [3, 100, 0],
])("zheng2024/reflection: %i terms at %d rad/s, derived from their Eq. (18)", (terms, omega, value) => {
  for (const found of [reflectionCoefficient(omega / 100, terms), reflectedBy(terms, omega)]) {
    expect(Math.abs(found - value)).toBeLessThan(1e-6 * value || 1e-12);
  }
});

test.each([
  [0.05, 0.108009, 0.010949],
  [0.025, -0.48754, 0.0026698],
])("zheng2024/packet-schrodinger: spacing %d, against an independent program", (spacing, passing, left) => {
  const deflection = Array.from({ length: Math.round(40 / spacing) + 1 }, (_, i) => {
    const x = i * spacing - 20;
    return Math.abs(x) < 5 ? (Math.cos(12 * x) * (1 + Math.cos((Math.PI * x) / 5))) / 2 : 0;
  });
  const beam = new SchrodingerBeam({ deflection, spacing, step: spacing / 500, terms: 3, wavenumber: 10 });
  beam.advance(Math.round(250 / spacing));
  expect(Math.abs(beam.deflection[Math.round(32 / spacing)] - passing)).toBeLessThan(1e-4);
  beam.advance(Math.round(500 / spacing));
  expect(Math.abs(Math.max(...beam.deflection.map(Math.abs)) / left - 1)).toBeLessThan(0.01);
});

const BEAM = `model "Rail" { space = planar }
  element e: euler_bernoulli { material = elastic { E = 12e8; density = 1e4 }; section = rectangle { width = 0.01; height = 0.01 }; kinematics = linear }
  body b: beam { element = e; path = line([0, 0], [1, 0]); divisions = 16 }
  output w = displacement(b.end).y
`;

test("the end is free at rest and in modes", () => {
  const { bent, modes } = runModel(`${BEAM} joint wall: fixed { on = b.start }
    joint away: absorbing { on = b.end; frequency = 10 Hz }
    load push: force { on = b.end; value = [0, 3e-3] }
    analysis bent: static
    analysis modes: modal { modes = 1 }`).analyses;
  expect(bent.outputs.w.at(-1)).toBeCloseTo(1e-3, 9);
  expect(2 * Math.PI * modes.frequencies[0]).toBeCloseTo(3.516015, 4);
});

test("only an end absorbs", () => {
  expect(() => buildModel(`${BEAM} joint away: absorbing { on = b.at(0.5); frequency = 1 }`)).toThrow(/only the end/);
});
