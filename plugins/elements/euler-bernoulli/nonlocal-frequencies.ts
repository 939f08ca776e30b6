/**
 * The closed forms of Challamel et al. (2015) for a uniform beam on simple supports. A frequency is the circular one
 * times L^2 sqrt(mass per length / EI), which is (mode pi)^2 for the classical beam.
 */

/** Two schemes of `fd_beam`, and the cubic element of `euler_bernoulli`. */
export type BeamDiscretisation = "central" | "high_order" | "hermite";
export type NonlocalTheory = "eringen" | "fourth_order" | "gradient";

/** Per square of the divisions, from one less the cosine of the phase between neighbouring points. */
const DISCRETE: Record<BeamDiscretisation, (drop: number) => number> = {
  central: (drop) => 2 * drop,
  high_order: (drop) => 2 * drop + drop ** 2 / 3,
  hermite(drop) {
    const c = 1 - drop;
    const P = (4 * c * c) / 1575 - (16 * c) / 175 + 52 / 315;
    const Q = (4416 + 2368 * c - 64 * c * c) / 35;
    const R = 768 * drop ** 2;
    return Math.sqrt((2 * R) / (Q + Math.sqrt(Q * Q - 4 * P * R)));
  },
};

/** The square of the frequency over that of the classical beam, from the wave number times the length scale. */
const SQUARED_RATIO: Record<NonlocalTheory, (x: number) => number> = {
  eringen: (x) => 1 / (1 + x ** 2),
  fourth_order: (x) => 1 / (1 + x ** 4),
  gradient: (x) => 1 + x ** 4,
};

const EQUIVALENT: Record<BeamDiscretisation, { nonlocal: NonlocalTheory; share: number }> = {
  central: { nonlocal: "eringen", share: 6 ** -0.5 },
  high_order: { nonlocal: "fourth_order", share: 45 ** -0.25 },
  hermite: { nonlocal: "gradient", share: 720 ** -0.25 },
};

/** The exact frequency of a mesh, for a mode from 1 to one less than its divisions. */
export function discreteFrequency(method: BeamDiscretisation, divisions: number, mode: number): number {
  if (!(Number.isInteger(divisions) && Number.isInteger(mode) && mode >= 1 && mode < divisions)) {
    throw new RangeError(`the mode must be a whole number from 1 to ${divisions - 1}, one less than the divisions`);
  }
  return divisions ** 2 * DISCRETE[method](2 * Math.sin((mode * Math.PI) / (2 * divisions)) ** 2);
}

/** The exact frequency of a nonlocal beam, whose length scale is given as a share of its length. */
export const nonlocalFrequency = (theory: NonlocalTheory, lengthScale: number, mode: number): number =>
  (mode * Math.PI) ** 2 * Math.sqrt(SQUARED_RATIO[theory](mode * Math.PI * lengthScale));

/** The nonlocal beam that vibrates as a mesh of this spacing does, to the leading order of the mesh's error. */
export function equivalentLengthScale(
  method: BeamDiscretisation,
  spacing: number,
): { nonlocal: NonlocalTheory; lengthScale: number } {
  const { nonlocal, share } = EQUIVALENT[method];
  return { nonlocal, lengthScale: share * spacing };
}
