import { type BuildContext, define, field, mat, type Matrix3, vec, type Vector3 } from "../../core/index.ts";
import { formatNumber, isZero, snap } from "../common/geometry.ts";
import { requireInPlane } from "../common/keys.ts";
import { TrackLine } from "./track-line.ts";

/** Half of the 100 ft chord on which a degree of curve is measured, in m. */
const HALF_CHORD = 15.24;
/** In radians. A line that winds further than this was given a radius, or degrees, as its curvature. */
const MOST_TURNING = 200 * Math.PI;

type Values = readonly number[] | undefined;

function checkRising(distances: readonly number[], context: BuildContext): void {
  const fall = distances.findIndex((distance, k) => k > 0 && distance <= distances[k - 1]);
  if (fall < 0) return;
  context.fail(`distance ${fall + 1} is not beyond the one before it`, {
    key: "distance",
    hint: "count each from the same origin; for a sudden change, write two that are close together",
  });
}

function checkWinding(distances: readonly number[], curvatures: readonly number[], context: BuildContext): void {
  const turning = distances
    .slice(1)
    .reduce(
      (sum, end, k) => sum + ((end - distances[k]) * (Math.abs(curvatures[k]) + Math.abs(curvatures[k + 1]))) / 2,
      0,
    );
  if (turning <= MOST_TURNING) return;
  context.fail(`the line winds through ${formatNumber(turning / (2 * Math.PI))} turns`, {
    key: "curvature",
    hint: "write one over the radius, as in 1 / (600 m)",
  });
}

function levelAxes(direction: Vector3, context: BuildContext): Matrix3 {
  const { gravity, space } = context;
  requireInPlane(direction, context, "direction");
  const up = space === "planar" || isZero(gravity) ? vec.Z : vec.unit(vec.neg(gravity));
  if (Math.abs(vec.dot(direction, up)) > 1e-9) {
    context.fail("the direction of the line must be level", {
      key: "direction",
      hint: "give one at right angles to gravity, or to z if there is none, and a slope as `grade`",
    });
  }
  return mat.fromColumns(direction, snap(vec.cross(up, direction)), up);
}

function bankOf(height: number, gauge: number, context: BuildContext): number {
  if (Math.abs(height) < gauge) return Math.asin(height / gauge);
  return context.fail(`a superelevation of ${formatNumber(height)} m is not less than the gauge`, {
    key: "superelevation",
    hint: "check its unit, as in [0, 75] mm",
  });
}

const perDistance = (summary: string, unit: string): ReturnType<typeof field.list<number>> =>
  field.list(field.number(summary, unit));

export const railway = define("alignment", {
  name: "railway",
  summary:
    "Tangents, transition spirals and curves. Each list has one value, or one for each distance; " +
    "it is linear between them, and keeps its end values beyond.",
  source: "Zhang, Grossi and Shabana (2020)",
  keys: {
    distance: perDistance("along the centre line, rising", "m"),
    curvature: perDistance("one over the radius, positive to the left", "1/m").optional(),
    degree_of_curve: perDistance("in place of it: the angle that a chord of 100 ft spans", "rad").optional(),
    superelevation: perDistance("how far the right rail lies above the left", "m").optional(),
    grade: perDistance("the rise per level length", "").optional(),
    gauge: field.number("the width over which the superelevation is measured", "m").positive().default(1.5),
    start: field.vector("the point between the rails at the first distance", "m").default(vec.ZERO),
    direction: field.direction("the level direction there").default(vec.X),
  },
  create({ distance: distances, curvature, degree_of_curve: degrees, superelevation, grade, ...place }, context) {
    const spread = (values: Values, key: string): number[] => {
      if (values && values.length > 1 && values.length !== distances.length) {
        const hint = "give one for each, or a single one for all";
        context.fail(`there are ${values.length} values for ${distances.length} distances`, { key, hint });
      }
      return distances.map((_, k) => values?.[k] ?? values?.[0] ?? 0);
    };
    const outOfPlane = (values: Values, key: string): number[] => {
      if (context.space === "planar" && values?.some(Boolean))
        context.fail(`a planar line is seen from above, and has no ${key}`, { key, hint: "set space = spatial" });
      return spread(values, key);
    };
    checkRising(distances, context);
    if (curvature && degrees)
      context.fail("the curvature is given twice", { key: "degree_of_curve", hint: "keep this or `curvature`" });
    if (degrees?.some((angle) => Math.abs(angle) >= 1))
      context.fail("the curve is too sharp for a railway", { key: "degree_of_curve", hint: "write its unit: 3 deg" });
    const curvatures = degrees
      ? spread(degrees, "degree_of_curve").map((angle) => Math.sin(angle / 2) / HALF_CHORD)
      : spread(curvature, "curvature");
    checkWinding(distances, curvatures, context);
    return new TrackLine({
      distances,
      curvatures,
      climbs: outOfPlane(grade, "grade").map(Math.atan),
      banks: outOfPlane(superelevation, "superelevation").map((height) => bankOf(height, place.gauge, context)),
      start: place.start,
      axes: levelAxes(place.direction, context),
    });
  },
});
