import { call, type Primitive, type Scalar } from "../../core/index.ts";

/** Coefficients, from the constant up. */
type Polynomial = readonly number[];

function valueOf(polynomial: Polynomial, x: number): number {
  let value = 0;
  for (let k = polynomial.length - 1; k >= 0; k--) value = value * x + polynomial[k];
  return value;
}

/** How many of these rising knots lie at or before `x`. */
export function knotsUpTo(knots: readonly number[], x: number): number {
  let low = 0;
  let high = knots.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (knots[middle] <= x) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** A polynomial before the first knot, and one after each. Each is written about its knot. */
export class Piecewise {
  private readonly knots: readonly number[];
  private readonly pieces: readonly Polynomial[];
  private readonly primitive: Primitive;
  private slope: Piecewise | undefined;

  private constructor(knots: readonly number[], pieces: readonly Polynomial[]) {
    this.knots = knots;
    this.pieces = pieces;
    this.primitive = {
      name: "piecewise",
      evaluate: (x) => this.at(x),
      partials: (_, x) => [(this.slope ??= this.derivative()).traced(x)],
      piece: (x) => knotsUpTo(knots, x),
    };
  }

  /** Straight lines through the values, held at the first and the last. */
  static through(knots: readonly number[], values: readonly number[]): Piecewise {
    const lines = values.map((value, k) =>
      k + 1 < knots.length ? [value, (values[k + 1] - value) / (knots[k + 1] - knots[k])] : [value],
    );
    return new Piecewise(knots, [[values[0]], ...lines]);
  }

  at(x: number): number {
    const piece = knotsUpTo(this.knots, x);
    return valueOf(this.pieces[piece], x - this.knots[Math.max(piece - 1, 0)]);
  }

  traced(x: Scalar): Scalar {
    return this.pieces.flat().every((coefficient) => coefficient === 0) ? 0 : call(this.primitive, x);
  }

  /** The one that is zero at the first knot. */
  integral(): Piecewise {
    const { knots } = this;
    const pieces: Polynomial[] = [];
    this.pieces.forEach((polynomial, piece) => {
      const start = piece < 2 ? 0 : valueOf(pieces[piece - 1], knots[piece - 1] - knots[piece - 2]);
      pieces.push([start, ...polynomial.map((coefficient, k) => coefficient / (k + 1))]);
    });
    return new Piecewise(knots, pieces);
  }

  private derivative(): Piecewise {
    const slopes = this.pieces.map((polynomial) => polynomial.slice(1).map((coefficient, k) => coefficient * (k + 1)));
    return new Piecewise(this.knots, slopes);
  }
}
