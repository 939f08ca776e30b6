import { inverse, Matrix } from "ml-matrix";

/** What one unknown of a polynomial on the interval from 0 to 1 is: its value (0) or slope (1) at a place. */
export type Datum = readonly [at: number, derivative: number];

/** The shapes of the unknowns, or a derivative of them, at a place. */
export type Basis = (at: number, derivative: number) => number[];

/** A derivative of the first Chebyshev polynomials. Unlike powers, they stay well apart at a high degree. */
function chebyshev(count: number, at: number, derivative: number): number[] {
  const lower = derivative > 0 ? chebyshev(count, at, derivative - 1) : [];
  const x = 2 * at - 1;
  const values = [Number(derivative === 0), [x, 2][derivative] ?? 0];
  for (let n = 1; n < count - 1; n++) {
    values.push(2 * x * values[n] + 4 * derivative * (lower[n] ?? 0) - values[n - 1]);
  }
  return values.slice(0, count);
}

/** The polynomials of the least degree that are 1 in one datum and 0 in the others. */
export function basisOf(data: readonly Datum[]): Basis {
  const coefficients = inverse(new Matrix(data.map((datum) => chebyshev(data.length, ...datum))));
  return (at, derivative) => {
    const own = data.findIndex((datum) => datum[0] === at && datum[1] === derivative);
    if (own >= 0) return data.map((_, k) => Number(k === own));
    return Matrix.rowVector(chebyshev(data.length, at, derivative))
      .mmul(coefficients)
      .getRow(0);
  };
}
