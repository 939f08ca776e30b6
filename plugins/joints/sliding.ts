import {
  add,
  type BeamGeometry,
  define,
  div,
  field,
  floor,
  less,
  lessOrEqual,
  max,
  min,
  mul,
  neg,
  parameter,
  type Scalar,
  select,
  sub,
  vec,
  type Vec3,
} from "../../core/index.ts";
import { separation } from "../common/kinematics.ts";
import { bodyOf, siteOf } from "../common/places.ts";

/** The cubic through four points of an element's axis, as Bézier control points. It is exact for a cubic element. */
function controlPoints(beam: BeamGeometry, from: number, to: number): Vec3[] {
  const [a, b, c, d] = [0, 1, 2, 3].map((k) => beam.siteAt(from + (k * (to - from)) / 3).position);
  const inner = (end: Vec3, near: Vec3, far: Vec3, other: Vec3): Vec3 =>
    vec.add(
      end,
      vec.scale(3, separation(near, end)),
      vec.scale(-1.5, separation(far, end)),
      vec.scale(1 / 3, separation(other, end)),
    );
  return [a, inner(a, b, c, d), inner(d, c, b, a), d];
}

/** De Casteljau's construction. Outside 0 to 1, its last step runs straight on along the end's tangent. */
function pointOn(controls: readonly Vec3[], fraction: Scalar, isEnd: boolean): Vec3 {
  const inside = isEnd ? min(1, max(0, fraction)) : fraction;
  const blend = (a: Vec3, b: Vec3, u: Scalar): Vec3 => vec.add(a, vec.scale(u, vec.sub(b, a)));
  const reduce = (points: readonly Vec3[]): Vec3[] => points.slice(1).map((next, i) => blend(points[i], next, inside));
  const [a, b] = reduce(reduce(controls));
  return blend(a, b, add(inside, mul(3, sub(fraction, inside))));
}

export const sliding = define("joint", {
  name: "sliding",
  summary:
    "A site that slides along the axis of a beam without friction, and turns freely. " +
    "Past an end of the beam, the track runs straight on.",
  keys: { on: field.place("the site that slides"), to: field.place("the beam that it slides along") },
  create(props, context) {
    const on = siteOf(props.on, context, "on");
    const track = bodyOf(props.to);
    const beam =
      track.beam ??
      context.fail(`"${track.name}" is not a beam`, { key: "to", hint: "for a straight track, use a prismatic joint" });
    if (track === on.body) context.fail("a beam cannot slide along itself", { key: "to", hint: "name another beam" });
    const { length, closed, boundaries } = beam;
    const start = props.to.kind === "site" ? props.to : track.siteAt(on.reference);
    const travelled = add(start.station!.s, context.node("other", 1, length).displacement[0]);
    const s = closed ? sub(travelled, mul(length, floor(div(travelled, length)))) : travelled;

    const rows = Array.from({ length: context.dimension }, () => context.constraintRow("lengths"));
    context.addTerm({ rows: rows.map((row, i) => ({ row, value: on.position[i] })) });
    boundaries.slice(1).forEach((to, cell) => {
      const from = boundaries[cell];
      const [isFirst, isLast] = [cell === 0, cell === boundaries.length - 2];
      const active = mul(isFirst ? 1 : lessOrEqual(parameter(from), s), isLast ? 1 : less(s, parameter(to)));
      const fraction = mul(parameter(1 / (to - from)), sub(s, parameter(from)));
      const point = pointOn(controlPoints(beam, from, to), fraction, isFirst || isLast);
      context.addTerm({ active, rows: rows.map((row, i) => ({ row, value: select(active, neg(point[i]), 0) })) });
    });
    return { reaction: () => ({ force: vec.from(rows.map((row) => neg(row.displacement[0]))), moment: vec.ZERO }) };
  },
});
