import {
  type BuildContext,
  type Place,
  type Region,
  type Sample,
  type Site,
  vec,
  type Vector3,
} from "../../core/index.ts";

export const bodyOf = (place: Place): Site["body"] => (place.kind === "body" ? place : place.body);

/** The site or region that a place stands for: a bare body is its centre, or all of it if it is flexible. */
export function siteOrRegion(place: Place, context: BuildContext, key: string): Site | Region {
  if (place.kind !== "body") return place;
  const hint = `write ${place.name}.at([…])`;
  return place.center ?? place.whole ?? context.fail(`"${place.name}" has no point of its own`, { key, hint });
}

/** The single site that a place stands for. */
export function siteOf(place: Place, context: BuildContext, key: string): Site {
  const found = siteOrRegion(place, context, key);
  if (found.kind === "site") return found;
  const { name, beam } = found.body;
  const hint = beam ? `write ${name}.start, ${name}.end or ${name}.at(0.5)` : `write ${name}.at([…])`;
  return context.fail(`this needs a single point, but it is given many points of "${name}"`, { key, hint });
}

/** The site that `to` means opposite a point: of a bare body or a region, the one that coincides with it. */
export function counterpart(to: Place | undefined, point: Vector3, context: BuildContext): Site {
  if (to?.kind === "site") return to;
  const body = to ? bodyOf(to) : context.ground;
  const isPoint = body.center && !body.center.rotation;
  return isPoint ? body.center : body.siteAt(point);
}

/** The two sites that a joint or spring connects. */
export function endsOf(props: { on: Place; to: Place | undefined }, context: BuildContext): [on: Site, to: Site] {
  const on = siteOf(props.on, context, "on");
  const to = counterpart(props.to, on.reference, context);
  requireRelativeMotion(on, to, context);
  return [on, to];
}

export function requireRelativeMotion(on: Site, to: Site, context: BuildContext): void {
  if (on !== to && (on.body !== to.body || on.body.whole)) return;
  context.fail(`both sides are on "${on.body.name}", and cannot move against each other`, {
    key: "on",
    hint: "put `on` and `to` on different bodies",
  });
}

/** The sites that share a load on a place, with weights that sum to 1. */
export function sharesOf(place: Place, context: BuildContext, key: string): Sample[] {
  const found = siteOrRegion(place, context, key);
  if (found.kind === "site") return [{ site: found, weight: 1 }];
  const samples = found.samples();
  const total = samples.reduce((sum, { weight }) => sum + weight, 0);
  return samples.map(({ site, weight }) => ({ site, weight: weight / total }));
}

export function meanPoint(points: readonly Vector3[]): Vector3 {
  const total = points.reduce((sum, point) => vec.add(sum, point), vec.ZERO);
  return vec.scale(1 / points.length, total);
}
