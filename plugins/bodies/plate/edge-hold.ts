import {
  atan2,
  type BuildContext,
  type Conditions,
  Depends,
  type Expr,
  Graph,
  mat,
  type Scalar,
  type Site,
  sub,
  undeformed,
  vec,
  type Vec3,
  type Vector3,
} from "../../../core/index.ts";
import { Pair } from "../../common/pair.ts";
import { rotationAlong } from "./lamina.ts";

type Law = (pair: Pair) => Omit<Conditions, "speeds">;
/** The derivatives of a condition by the unknowns, in the undeformed model. */
type Row = Map<Expr, number>;

/** A unit row with less than this outside the span of others adds nothing to them. */
const DEPENDENT = 1e-6;

/** For each node, and each `level` of joints that act together, orthonormal rows that span what they keep still. */
const keptStill = new WeakMap<Site, Map<Scalar, Row[]>>();

const liesIn = ({ lamina }: Site, tangent: Vector3): boolean =>
  lamina !== undefined && Math.abs(vec.dot(mat.column(lamina.axes, 2), tangent)) < 1e-3;

function slopeOf(site: Site, tangent: Vector3): Vec3 {
  if (site.gradient) return mat.apply(site.gradient, tangent);
  if (liesIn(site, tangent)) return site.lamina!.slopeAlong(tangent);
  return site.rotation ? mat.apply(site.rotation, tangent) : vec.ZERO;
}

/** The derivatives of a law's lengths along a tangent. They are linear in the positions, so a difference is exact. */
function slopeConditions(law: Law, { on, to }: Pair, tangent: Vector3, context: BuildContext): Scalar[] {
  const lengths = (place: (site: Site) => Site): readonly Scalar[] =>
    law(new Pair(place(on), place(to), context, atan2)).lengths ?? [];
  const here = lengths((site) => ({ ...site, position: vec.ZERO }));
  const ahead = lengths((site) => ({
    ...site,
    position: slopeOf(site, tangent),
    reference: vec.add(site.reference, tangent),
  }));
  return ahead.map((length, k) => sub(length, here[k]));
}

const dot = (a: Row, b: Row): number => [...a].reduce((total, [leaf, value]) => total + value * (b.get(leaf) ?? 0), 0);
const sizeOf = (row: Row): number => Math.sqrt(dot(row, row));
const unit = (row: Row, size = sizeOf(row)): Row => new Map([...row].map(([leaf, value]) => [leaf, value / size]));

function rowOf(condition: Scalar): Row {
  const graph = new Graph([condition]);
  const partials = graph.reverse([1]);
  const unknowns = graph.leaves.filter(({ depends }) => depends & Depends.State);
  const values = undeformed(unknowns.map((leaf) => partials.get(leaf) ?? 0));
  const row: Row = new Map(unknowns.map((leaf, k) => [leaf, values[k]]));
  return sizeOf(row) > DEPENDENT ? unit(row) : new Map<Expr, number>();
}

function remainder(row: Row, basis: readonly Row[]): Row {
  const rest = new Map(row);
  for (const other of basis) {
    const share = dot(rest, other);
    for (const [leaf, value] of other) rest.set(leaf, (rest.get(leaf) ?? 0) - share * value);
  }
  return rest;
}

/** Which conditions add something to a basis, which gains them. Plain unknowns go first, then the most independent. */
function independent(conditions: readonly Scalar[], basis: Row[]): boolean[] {
  const rows = conditions.map(rowOf);
  const kept = rows.map(() => false);
  for (;;) {
    const rests = rows.map((row) => remainder(row, basis));
    const merits = rests.map((rest, k) => (sizeOf(rest) > DEPENDENT ? sizeOf(rest) + Number(rows[k].size === 1) : 0));
    const best = merits.indexOf(Math.max(...merits));
    if (!(merits[best] > 0)) return kept;
    kept[best] = true;
    basis.push(unit(rests[best]));
  }
}

const isStill = (condition: Scalar): boolean => typeof condition === "number" || !(condition.depends & Depends.Time);

/**
 * A joint's law for a node of an edge or a whole plate, and the sites to apply it to. It also holds the slopes along
 * the region, so that the points between nodes obey. It leaves out what those already hold, and what another edge
 * holds at a shared corner.
 */
export function alongTangents(
  [node, other]: readonly [on: Site, to: Site],
  tangents: readonly Vector3[],
  law: Law,
  context: BuildContext,
): { on: Site; to: Site; law: Law } {
  const [on, to] = [node, other].map((site) =>
    liesIn(site, tangents[0]) ? { ...site, rotation: rotationAlong(site.lamina!, tangents[0]) } : site,
  );
  const groupsOf = (pair: Pair): (readonly Scalar[])[] => {
    const { lengths = [], angles = [] } = law(pair);
    return [lengths, tangents.flatMap((tangent) => slopeConditions(law, pair, tangent, context)), angles];
  };
  const groups = groupsOf(new Pair(on, to, context, atan2));
  const byLevel = keptStill.get(node) ?? new Map<Scalar, Row[]>();
  keptStill.set(node, byLevel.set(context.level, byLevel.get(context.level) ?? []));
  // Joints that move may contradict others, which is for the solver to find.
  const basis = groups.flat().every(isStill) ? byLevel.get(context.level)! : [];
  const kept = groups.map((conditions) => independent(conditions, basis));
  const thinned: Law = (pair) => {
    const [lengths, slopes, angles] = groupsOf(pair).map((group, g) => group.filter((_, k) => kept[g][k]));
    return { lengths, angles: [...slopes, ...angles] };
  };
  return { on, to, law: thinned };
}
