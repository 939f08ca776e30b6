import { shown } from "../report/suggest.ts";

/** The exponents of kg, m, s, K and A. One that is NaN is open, as that of seconds in `1 + t`, and matches any. */
export type Dimension = readonly number[];

const BASE_UNITS = ["kg", "m", "s", "K", "A"];

export const dimension = (kg = 0, m = 0, s = 0, kelvin = 0, ampere = 0): Dimension => [kg, m, s, kelvin, ampere];

export const PURE = dimension();
export const LENGTH = dimension(0, 1);
export const TIME = dimension(0, 0, 1);
export const RATE = dimension(0, 0, -1);

export const sameDimension = (a: Dimension, b: Dimension): boolean =>
  a === b || a.every((exponent, i) => !(Math.abs(exponent - b[i]) > 1e-9));

/** The dimension of `a` times `b` to a power. */
export const combine = (a: Dimension, b: Dimension, power: number): Dimension =>
  b === PURE || power === 0 ? a : a.map((exponent, i) => exponent + power * b[i]);

/** What two dimensions agree on, with the rest left open. */
export const blend = (a: Dimension, b: Dimension): Dimension =>
  a === b ? a : a.map((exponent, i) => (exponent === b[i] ? exponent : NaN));

export const isOpen = (of: Dimension): boolean => of.some(Number.isNaN);

const FAMILIAR: readonly [string, Dimension][] = [
  ["N", dimension(1, 1, -2)],
  ["Pa", dimension(1, -1, -2)],
  ["N*m", dimension(1, 2, -2)],
  ["N*m^2", dimension(1, 3, -2)],
  ["N/m", dimension(1, 0, -2)],
  ["N/m^3", dimension(1, -2, -2)],
  ["W", dimension(1, 2, -3)],
  ["Pa*s", dimension(1, -1, -1)],
];

/** The SI unit as a model would write it; empty for a pure number. */
export function unitOf(of: Dimension): string {
  const familiar = !isOpen(of) && FAMILIAR.find(([, candidate]) => sameDimension(candidate, of));
  if (familiar) return familiar[0];
  const factors = (sign: number): string[] =>
    BASE_UNITS.flatMap((unit, i) => {
      const power = sign * of[i];
      return power > 1e-9 ? [Math.abs(power - 1) < 1e-9 ? unit : `${unit}^${shown(power)}`] : [];
    });
  const [above, below] = [factors(1), factors(-1)];
  return [above.join("*") || (below.length > 0 ? "1" : ""), ...below].join("/");
}
