import {
  breaksOf,
  type BuildContext,
  define,
  field,
  measureCurve,
  multiplicityOf,
  type NurbsCurve,
  nurbsPoint,
  type PathPiece,
  smoothSpace,
  type SplineSpace,
  splitCurve,
  vec,
  type Vector3,
} from "../../../core/index.ts";
import { formatPoint, snap } from "../../common/geometry.ts";

const DEFAULT_DEGREE = 3;
const SAMPLES_PER_SPAN = 64;

function evenKnots(degree: number, count: number): readonly number[] {
  return smoothSpace(
    degree,
    Array.from({ length: count - degree + 1 }, (_, k) => k),
  ).knots;
}

function checkKnots(space: SplineSpace, count: number, context: BuildContext): void {
  const { degree, knots } = space;
  const even = `such as [${evenKnots(degree, count).join(", ")}]`;
  const refuse = (message: string, hint: string): never => context.fail(message, { key: "knots", hint });
  if (knots.length !== count + degree + 1) {
    const needed = `${count} points of degree ${degree} need ${count + degree + 1} knots`;
    refuse(`${needed}, but there are ${knots.length}`, `write that many, ${even}`);
  }
  const falling = knots.findIndex((knot, i) => knot < knots[i - 1]);
  if (falling > 0) refuse(`knot ${falling + 1} is less than the one before it`, `write them in rising order, ${even}`);
  if ([knots[0], knots.at(-1)!].some((end) => multiplicityOf(space, end) !== degree + 1)) {
    refuse(`the first and the last knot must each stand ${degree + 1} times`, `write an open knot vector, ${even}`);
  }
  const torn = breaksOf(space)
    .slice(1, -1)
    .find((knot) => multiplicityOf(space, knot) > degree);
  if (torn !== undefined) {
    refuse(`the knot ${torn} stands so often that it tears the curve`, `write it at most ${degree} times`);
  }
}

function checkWeights(weights: readonly number[], count: number, context: BuildContext): void {
  if (weights.length === count) return;
  context.fail(`${count} points need ${count} weights, but there are ${weights.length}`, {
    key: "weights",
    hint: "write one for each point, or leave `weights` out",
  });
}

function pointOf(curve: NurbsCurve, parameter: number): ReturnType<PathPiece["at"]> & { speed: number } {
  const [position, slope, bend] = nurbsPoint(curve, parameter, 2);
  const speed = vec.norm(slope);
  const tangent = vec.unit(snap(slope, speed));
  return { position, tangent, curvature: vec.scale(speed ** -2, vec.reject(bend, tangent)), speed };
}

function pieceOf(curve: NurbsCurve, context: BuildContext): PathPiece {
  const refuse = (position: Vector3): never =>
    context.fail(`the curve stops or doubles back near ${formatPoint(position, context.dimension)}`, {
      key: "points",
      hint: "move the points there apart; for a corner, write a knot as often as the degree",
    });
  const measure = measureCurve(curve);
  const breaks = breaksOf(curve);
  const samples = breaks
    .slice(1)
    .flatMap((to, i) =>
      Array.from({ length: SAMPLES_PER_SPAN + 1 }, (_, k) =>
        pointOf(curve, breaks[i] + (k / SAMPLES_PER_SPAN) * (to - breaks[i])),
      ),
    );
  const slowest = (1e-8 * measure.length) / (breaks.at(-1)! - breaks[0]);
  samples.forEach(({ position, tangent, speed }, k) => {
    if (!(speed > slowest && vec.dot(tangent, samples[Math.max(k - 1, 0)].tangent) > 0)) refuse(position);
  });
  return {
    length: measure.length,
    greatestCurvature: samples.reduce((most, { curvature }) => Math.max(most, vec.norm(curvature)), 0),
    at: (s) => pointOf(curve, measure.parameterAt(s)),
    splines: () => [curve],
  };
}

export const nurbs = define("path", {
  name: "nurbs",
  summary: "A rational B-spline. A knot that stands as often as the degree starts a new piece, which may be at a kink.",
  source: "Piegl and Tiller (1997)",
  keys: {
    points: field.list(field.vector("its control points, in order", "m")),
    degree: field
      .integer("its degree; what the knots imply, or else 3 if the points allow")
      .within({ min: 1, max: 8 })
      .optional(),
    weights: field.list(field.number("one for each point; all 1 if left out").positive()).optional(),
    knots: field.list(field.number("its open knot vector; even if left out")).optional(),
  },
  positional: ["points"],
  create(given, context) {
    const { points, weights = points.map(() => 1) } = given;
    const count = points.length;
    const implied = given.knots ? given.knots.filter((knot) => knot === given.knots![0]).length - 1 : 0;
    const degree = given.degree ?? Math.max(1, Math.min(implied || DEFAULT_DEGREE, count - 1));
    if (count <= degree) {
      context.fail(`a curve of degree ${degree} needs at least ${degree + 1} points`, {
        key: "points",
        hint: degree > 1 ? "add points, or lower `degree`" : "add its other end",
      });
    }
    const curve = { degree, knots: given.knots ?? evenKnots(degree, count), points, weights };
    checkKnots(curve, count, context);
    checkWeights(weights, count, context);
    const pieces = splitCurve(curve, degree).map((part) => pieceOf(part, context));
    return { pieces: () => pieces };
  },
});
