import {
  add,
  atan2,
  type BuildContext,
  type Conditions,
  gradient,
  type Joint,
  mat,
  mul,
  type Place,
  type Scalar,
  type Site,
  sum,
  vec,
  type Vec3,
} from "../../core/index.ts";
import { alongTangents } from "../bodies/plate/edge-hold.ts";
import { separation } from "../common/kinematics.ts";
import { Pair } from "../common/pair.ts";
import { counterpart, endsOf, requireRelativeMotion, siteOrRegion } from "../common/places.ts";

export interface Ends {
  readonly on: Place;
  readonly to: Place | undefined;
}

/** What a joint keeps at zero between two sites. It runs again to find the reaction, so it must add nothing. */
export type Law = (pair: Pair) => Omit<Conditions, "speeds">;

type Reaction = ReturnType<Joint["reaction"]>;

/** The slope that a site's component belongs to, and the index of its axis. */
export function slopeOf({ slopes }: Site, component: string): [slope: Vec3, axis: number] | undefined {
  const slope = slopes?.[component.slice(0, -2)];
  return slope && [slope, "xyz".indexOf(component.at(-1)!)];
}

function turnedSlopes(site: Site, turn: Vec3): Pick<Site, "components" | "slopes"> {
  const components = Object.entries(site.components ?? {}).map(([name, value]): [string, Scalar] => {
    const found = slopeOf(site, name);
    return [name, found ? add(value, vec.cross(turn, found[0])[found[1]]) : value];
  });
  const slopes = Object.entries(site.slopes ?? {}).map(([name, slope]): [string, Vec3] => [
    name,
    vec.add(slope, vec.cross(turn, slope)),
  ]);
  return { components: Object.fromEntries(components), slopes: Object.fromEntries(slopes) };
}

/** The site after a small shift, and a small turn about itself. */
function nudged(site: Site, shift: Vec3, turn: Vec3): Site {
  const { position, rotation, angle, tangent, lamina } = site;
  const small = mat.add(mat.IDENTITY, mat.skew(turn));
  return {
    ...site,
    ...turnedSlopes(site, turn),
    position: vec.add(position, shift),
    rotation: rotation && mat.product(small, rotation),
    angle: angle && ((): Scalar => add(angle(), turn[2])),
    gradient: site.gradient && mat.product(small, site.gradient),
    tangent: tangent && mat.apply(small, tangent),
    lamina: lamina && { ...lamina, slopeAlong: (along): Vec3 => mat.apply(small, lamina.slopeAlong(along)) },
  };
}

/** Holds one pair of sites. The reaction is the virtual work of the multipliers when `on` alone is nudged. */
export function holdPair(on: Site, to: Site, context: BuildContext, law: Law): Joint {
  const multipliers = context.constrain(law(new Pair(on, to, context)));
  const work = (motion: Scalar[]): Scalar => {
    const moved = nudged(on, vec.from(motion.slice(0, 3)), vec.from(motion.slice(3)));
    // Whole turns do not change a derivative, so they need not be counted again.
    const { lengths = [], angles = [] } = law(new Pair(moved, to, context, atan2));
    return sum([...lengths, ...angles].map((condition, k) => mul(-1, multipliers[k], condition)));
  };
  return {
    reaction(): Reaction {
      const load = gradient(work, [0, 0, 0, 0, 0, 0]);
      return { force: vec.from(load.slice(0, 3)), moment: vec.from(load.slice(3)) };
    },
  };
}

/** The sites that a joint on this place holds. */
export function heldSites(on: Place, context: BuildContext): Site[] {
  const found = siteOrRegion(on, context, "on");
  return found.kind === "site" ? [found] : found.nodes();
}

/** Holds a site, or each node of a region to the point of `to` that it lies on. A region's moment is about its middle. */
export function hold(ends: Ends, context: BuildContext, law: Law): Joint {
  const found = siteOrRegion(ends.on, context, "on");
  if (found.kind === "site") return holdPair(...endsOf(ends, context), context, law);
  const sites = found.nodes();
  const parts = sites.map((site) => {
    const to = counterpart(ends.to?.kind === "site" ? ends.to.body : ends.to, site.reference, context);
    requireRelativeMotion(site, to, context);
    if (!found.tangentsAt) return holdPair(site, to, context, law);
    const held = alongTangents([site, to], found.tangentsAt(site), law, context);
    return holdPair(held.on, held.to, context, held.law);
  });
  const total = (vectors: readonly Vec3[]): Vec3 => vectors.reduce((a, b) => vec.add(a, b));
  return {
    reaction(): Reaction {
      const middle = vec.scale(1 / sites.length, total(sites.map(({ position }) => position)));
      const loads = parts.map((part) => part.reaction());
      const moments = loads.map(({ force, moment }, i) =>
        vec.add(moment, vec.cross(separation(sites[i].position, middle), force)),
      );
      return { force: total(loads.map(({ force }) => force)), moment: total(moments) };
    },
  };
}
