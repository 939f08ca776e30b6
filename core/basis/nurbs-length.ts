import * as vec from "../expression/vector.ts";
import { breaksOf, knotSpan } from "./nurbs-basis.ts";
import { type NurbsCurve, nurbsPoint } from "./nurbs.ts";
import { gaussLegendre } from "./quadrature.ts";

/** Between the parameter of a curve and the length from its start. */
export interface CurveMeasure {
  readonly length: number;
  lengthAt(parameter: number): number;
  parameterAt(length: number): number;
}

type Table = Omit<CurveMeasure, "length">;

const CHEBYSHEV = Array.from({ length: 13 }, (_, j) => (1 - Math.cos((Math.PI * j) / 12)) / 2);
const RULE = gaussLegendre(6);
const TOLERANCE = 1e-13;
const MOST_HALVINGS = 24;

/** The interval of a rising list that holds a value. */
const intervalOf = (list: readonly number[], value: number): number => knotSpan({ degree: 0, knots: list }, value);

/** In barycentric form. Beyond the ends it keeps their values. */
function polynomialThrough(xs: readonly number[], ys: readonly number[]): (x: number) => number {
  const width = xs.at(-1)! - xs[0];
  const weights = xs.map((own, j) => xs.reduce((w, other, k) => (k === j ? w : (w * width) / (own - other)), 1));
  return (x) => {
    if (!(x > xs[0])) return ys[0];
    if (x >= xs.at(-1)!) return ys.at(-1)!;
    let [above, below] = [0, 0];
    for (let j = 0; j < xs.length; j++) {
      if (x === xs[j]) return ys[j];
      const share = weights[j] / (x - xs[j]);
      above += share * (ys[j] - ys[0]);
      below += share;
    }
    return ys[0] + above / below;
  };
}

export function measureCurve(curve: NurbsCurve): CurveMeasure {
  const centred = { ...curve, points: curve.points.map((point) => vec.sub(point, curve.points[0])) };
  const speed = (at: number): number => vec.norm(nurbsPoint(centred, at, 1)[1]);
  const between = (from: number, to: number): number =>
    (to - from) * RULE.reduce((sum, { at, weight }) => sum + weight * speed(from + at * (to - from)), 0);
  const size = Math.max(...centred.points.map((point) => vec.norm(point)));
  const [marks, lengths] = [[curve.knots[0]], [0]];
  const tabulate = (from: number, to: number, halvings: number): void => {
    const [middle, whole] = [(from + to) / 2, between(from, to)];
    if (halvings > 0 && Math.abs(between(from, middle) + between(middle, to) - whole) > TOLERANCE * size) {
      tabulate(from, middle, halvings - 1);
      tabulate(middle, to, halvings - 1);
    } else {
      marks.push(to);
      lengths.push(lengths.at(-1)! + whole);
    }
  };
  for (const knot of breaksOf(curve).slice(1)) tabulate(marks.at(-1)!, knot, MOST_HALVINGS);
  // Stations are asked for by the thousand, so each interval keeps a table that serves both ways.
  const tables: Table[] = [];
  const tableOf = (i: number): Table => {
    const parameters = CHEBYSHEV.map((u) => (1 - u) * marks[i] + u * marks[i + 1]);
    const reached = parameters.map((parameter) => lengths[i] + between(marks[i], parameter));
    return { lengthAt: polynomialThrough(parameters, reached), parameterAt: polynomialThrough(reached, parameters) };
  };
  const table = (i: number): Table => (tables[i] ??= tableOf(i));
  return {
    length: lengths.at(-1)!,
    lengthAt: (parameter) => table(intervalOf(marks, parameter)).lengthAt(parameter),
    parameterAt: (length) => table(intervalOf(lengths, length)).parameterAt(length),
  };
}
