import { type BuildContext, mat, type Scalar, type Site } from "../../../core/index.ts";
import { sectionAxes } from "../../common/kinematics.ts";
import type { BeamBody } from "./beam-body.ts";

/** A fraction of a cell. */
type Spot = readonly [cell: number, fraction: number];

/** The most even intervals along one beam. */
const MOST_INTERVALS = 16;

/** Each with its place among the forces and moments in the axes of the cross-section. */
const PLANAR = { axial_force: 0, shear_force: 1, bending_moment: 5 };
const SPATIAL = {
  axial_force: 0,
  shear_force_y: 1,
  shear_force_z: 2,
  torque: 3,
  bending_moment_y: 4,
  bending_moment_z: 5,
};

const upTo = (count: number): number[] => Array.from({ length: count }, (_, k) => k);

/** Even spots, and those on both sides of each place where the forces may jump, in order. */
function spotsOf(body: BeamBody, most: number, isPinned: boolean): Spot[] {
  const cells = body.beam.boundaries.length - 1;
  const intervals = Math.min(MOST_INTERVALS, most - 1, isPinned ? cells : Infinity);
  const even = upTo(intervals).map((k): Spot => {
    const along = (k * cells) / intervals;
    return cells > intervals ? [Math.round(along), 0] : [Math.floor(along), along % 1];
  });
  const joints = [...body.jumps, ...(isPinned && cells <= intervals ? upTo(cells) : [])];
  const inner = [...new Set(joints)].filter((joint) => joint > 0 && joint < cells).slice(0, most);
  const sides = inner.flatMap((joint): Spot[] => [
    [joint - 1, 1],
    [joint, 0],
  ]);
  const all = new Map([...even, ...sides, [cells - 1, 1] as const].map((spot) => [spot.join(), spot]));
  return [...all.values()].toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
}

function forcesAt(site: Site): Scalar[] {
  if (site.isPinned && site.tension) return [site.tension()];
  const { force, moment } = site.resultants!();
  const axes = sectionAxes(site);
  return [...mat.apply(axes, force), ...mat.apply(axes, moment)];
}

/** Adds the forces and moments along a beam to the results. Nothing is worked out until an analysis ends. */
export function addDiagrams(body: BeamBody, context: BuildContext): void {
  const { resultants, isPinned = false, rotation } = body.siteIn(0, 0);
  if (!resultants) return;
  let points: { s: number; forces: Scalar[] }[] | undefined;
  const pointsOf = (most: number): NonNullable<typeof points> =>
    (points ??= spotsOf(body, most, isPinned).map((spot) => {
      const site = body.siteIn(...spot);
      return { s: site.station!.s, forces: forcesAt(site) };
    }));
  for (const [quantity, k] of Object.entries(context.space === "planar" ? PLANAR : SPATIAL)) {
    if ((isPinned && k > 0) || (quantity === "torque" && !rotation)) continue;
    context.addProfile({
      body: body.name,
      quantity,
      unit: k < 3 ? "N" : "N*m",
      points: (most) => pointsOf(most).map(({ s, forces }) => ({ s, value: forces[k] })),
    });
  }
}
