import {
  add,
  type BuildContext,
  div,
  frozen,
  less,
  max,
  min,
  mul,
  neg,
  type Physics,
  type Scalar,
  select,
  sub,
  vec,
  type Vec3,
  withSlope,
} from "../../core/index.ts";

export interface Friction {
  readonly force: Vec3;
  /** 1 while it slips. */
  readonly slips: Scalar;
  readonly updates: NonNullable<Physics["updates"]>;
}

/**
 * The force that sticking would take, cut down to the limit of friction.
 *
 * Newton's method on this law jumps from one side of the narrow sticking range to the other for ever. So its slope is
 * that of the primal-dual method of Chan, Golub and Mulet (1999), which also carries an estimate of the force's share
 * of the limit from one iteration to the next. Where that estimate is right, the slope is the true one.
 */
export function limitedByFriction(sticking: Vec3, limit: Scalar, context: BuildContext): Friction {
  const remembered = (): Vec3 => vec.from(sticking.map((part) => (part === 0 ? 0 : context.history(0, "tangent"))));
  const [lastSticking, lastShare] = [remembered(), remembered()];
  const size = vec.safeNorm(sticking);
  const slips = less(limit, size);
  const inverse = select(slips, div(1, size), 0);
  const direction = vec.scale(inverse, sticking);

  const lastSize = vec.norm(lastSticking);
  const lastInverse = div(1, lastSize);
  const kept = sub(1, mul(vec.dot(lastSticking, sticking), lastInverse, lastInverse));
  const predicted = vec.add(vec.scale(kept, lastShare), vec.scale(lastInverse, sticking));
  const clipped = vec.scale(div(1, max(1, vec.norm(predicted))), predicted);
  const hasEstimate = mul(sub(1, context.firstTangent), less(0, lastSize));
  const share = vec.from(direction.map((part, k) => (part === 0 ? 0 : select(hasEstimate, clipped[k], part))));

  const [slope, growth] = [frozen(mul(limit, inverse)), vec.dot(vec.from(direction.map(frozen)), sticking)];
  const force = sticking.map((part, k) => {
    const model = add(mul(slope, sub(part, mul(frozen(share[k]), growth))), mul(frozen(direction[k]), limit));
    return select(slips, withSlope(mul(limit, direction[k]), model), part);
  });
  const updates = [0, 1, 2]
    .filter((k) => sticking[k] !== 0)
    .flatMap((k) => [[lastSticking[k], mul(slips, sticking[k])] as const, [lastShare[k], share[k]] as const]);
  return { force: vec.from(force), slips, updates };
}

/** What an elastic layer still holds after it has been dragged with a force, which may be past the limit. */
export function cutTo(force: Vec3, limit: Scalar): Vec3 {
  if (force[1] === 0 && force[2] === 0) return [max(neg(limit), min(force[0], limit)), 0, 0];
  const size = vec.norm(force);
  return vec.scale(select(less(limit, size), div(limit, size), 1), force);
}
