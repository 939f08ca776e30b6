import { vec, type Vector3 } from "../../../core/index.ts";

/** A circle in the x-y plane. Its radius is negative if the loop runs clockwise around it. */
export interface Circle {
  readonly center: Vector3;
  readonly radius: number;
}

/** A loop's way around one circle and on to the next. */
export interface Leg {
  /** The angle of contact, with the sign of the radius. */
  readonly wrap: number;
  readonly from: Vector3;
  readonly to: Vector3;
}

const TURN = 2 * Math.PI;
const TOUCHING = 1e-9;
/** Bounds the search among circles that might lie outside the loop. */
const MOST_OUTSIDE = 12;

/** The common tangents from each circle to the next. They are NaN where two circles leave no room for one. */
function legsAround(circles: readonly Circle[]): Leg[] {
  const spans = circles.map((circle, i) => {
    const next = circles[(i + 1) % circles.length];
    const chord = vec.sub(next.center, circle.center);
    const heading = Math.atan2(chord[1], chord[0]) - Math.asin((next.radius - circle.radius) / vec.norm(chord));
    const right: Vector3 = [Math.sin(heading), -Math.cos(heading), 0];
    const [from, to] = [circle, next].map(({ center, radius }) => vec.add(center, vec.scale(radius, right)));
    return { heading, from, to };
  });
  return spans.map(({ heading, from, to }, i) => {
    const sense = Math.sign(circles[i].radius);
    const turn = sense * (heading - spans.at(i - 1)!.heading);
    const wrap = turn - TURN * Math.floor((turn + TOUCHING) / TURN);
    return { wrap: wrap < TOUCHING ? 0 : sense * wrap, from, to };
  });
}

function cuts({ from, to }: Leg, { center, radius }: Circle): boolean {
  const [span, reach] = [vec.sub(to, from), vec.sub(center, from)];
  const nearest = Math.min(1, Math.max(0, vec.dot(reach, span) / vec.dot(span, span)));
  return vec.norm(vec.sub(reach, vec.scale(nearest, span))) < Math.abs(radius) * (1 - TOUCHING);
}

function straddles(a: Leg, b: Leg): boolean {
  const span = vec.sub(a.to, a.from);
  const [first, second] = [b.from, b.to].map((end) => vec.cross(span, vec.sub(end, a.from))[2] / vec.dot(span, span));
  return Math.min(first, second) < -TOUCHING && Math.max(first, second) > TOUCHING;
}

function isSimple(legs: readonly Leg[], circles: readonly Circle[]): boolean {
  const turning = legs.reduce((sum, { wrap }) => sum + wrap, 0);
  return (
    Math.abs(turning - TURN) < 1 &&
    !legs.some((leg) => circles.some((circle) => cuts(leg, circle))) &&
    !legs.some((a) => legs.some((b) => straddles(a, b) && straddles(b, a)))
  );
}

/**
 * The counter-clockwise loop that touches the circles in order and never crosses itself, with as few of them outside
 * it as can be. Only a circle that would be wrapped by over half a turn can be outside.
 */
export function loopAround(circles: readonly Circle[]): Leg[] | undefined {
  const doubtful = legsAround(circles).flatMap(({ wrap }, i) => (wrap > Math.PI ? [i] : []));
  const choices = doubtful
    .slice(0, MOST_OUTSIDE)
    .reduce<number[][]>((subsets, i) => [...subsets, ...subsets.map((subset) => [...subset, i])], [[]]);
  for (const outside of choices.toSorted((a, b) => a.length - b.length)) {
    const signed = circles.map(({ center, radius }, i) => ({ center, radius: outside.includes(i) ? -radius : radius }));
    const legs = legsAround(signed);
    if (isSimple(legs, signed)) return legs;
  }
  return undefined;
}
