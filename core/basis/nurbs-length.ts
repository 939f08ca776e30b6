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

const RULE = gaussLegendre(6);
const TOLERANCE = 1e-13;
const MOST_HALVINGS = 24;

/** The interval of a rising list that holds a value. */
const intervalOf = (list: readonly number[], value: number): number => knotSpan({ degree: 0, knots: list }, value);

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
  return {
    length: lengths.at(-1)!,
    lengthAt(parameter) {
      const i = intervalOf(marks, parameter);
      return lengths[i] + between(marks[i], parameter);
    },
    parameterAt(length) {
      const i = intervalOf(lengths, length);
      let [low, high] = [marks[i], marks[i + 1]];
      if (length <= lengths[i]) return low;
      if (length >= lengths[i + 1]) return high;
      let at = low + ((high - low) * (length - lengths[i])) / (lengths[i + 1] - lengths[i]);
      for (let iteration = 0; iteration < 60; iteration++) {
        const miss = lengths[i] + between(marks[i], at) - length;
        const next = at - miss / speed(at);
        if (Math.abs(miss) <= TOLERANCE * size) return next >= low && next <= high ? next : at;
        [low, high] = miss > 0 ? [low, at] : [at, high];
        at = next > low && next < high ? next : (low + high) / 2;
      }
      return at;
    },
  };
}
