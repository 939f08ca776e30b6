import { parameter, type Pose, vec, type Vec3 } from "../../../core/index.ts";
import { lastReached, type Patch } from "./patch.ts";
import type { SolidBeam, SolidSpan } from "./solid-cell.ts";

type Loads = Record<"force" | "moment", Vec3>;

const meanOf = (values: readonly number[]): number => values.reduce((a, b) => a + b) / values.length;

/**
 * The forces along a patch. Those of single cross-sections swing widely in a smooth spline, but what passes the gap
 * between two control sections balances the loads on those beyond it. The two nearest gaps give the rest, exactly
 * under an even load.
 */
export function sectionForces(
  patch: Patch,
  spans: readonly SolidSpan[],
  beam: SolidBeam,
): (s: number, pose: Pose) => Loads {
  const { degree, points } = patch.curve;
  const knots = patch.curve.knots.map((knot) => patch.lengthAt(knot));
  const centres = points.slice(1).map((_, gap) => meanOf(knots.slice(gap + 1, gap + degree + 2)));
  const across = (gap: number, about: Vec3): Loads => {
    const cuts = spans.slice(Math.max(gap - degree + 1, 0), gap + 1).flatMap((span) => span.cutsOf(beam));
    const mean = (key: keyof Loads): Vec3 =>
      vec.add(...cuts.map((cut) => vec.scale(parameter(cut.shareOf(gap)), cut[key])));
    const levers = cuts.map((cut) => vec.cross(cut.leverOf(gap), cut.force));
    return { force: mean("force"), moment: vec.add(mean("moment"), ...levers, vec.cross(mean("force"), about)) };
  };
  /** The moment about `s` of a unit load on the control sections before a gap, less that of the load before `s`. */
  const misplaced = (gap: number, s: number): number =>
    points.slice(0, gap + 1).reduce(
      (total, _, a) => {
        const share = (knots[a + degree + 1] - knots[a]) / (degree + 1);
        return total + share * (meanOf(knots.slice(a + 1, a + degree + 1)) - s);
      },
      (s - knots[0]) ** 2 / 2,
    );
  return (s, { position, tangent }) => {
    if (centres.length === 1) return across(0, position);
    const gap = lastReached(centres.length - 1, (k) => centres[k], s);
    const [before, after] = [gap, gap + 1].map((k) => across(k, position));
    const load = vec.scale(parameter(1 / (centres[gap + 1] - centres[gap])), vec.sub(before.force, after.force));
    return {
      force: vec.add(before.force, vec.scale(parameter(centres[gap] - s), load)),
      moment: vec.add(before.moment, vec.scale(parameter(misplaced(gap, s)), vec.cross(tangent!, load))),
    };
  };
}
