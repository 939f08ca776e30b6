import {
  type BuildContext,
  define,
  div,
  field,
  type Joint,
  mat,
  mul,
  type Place,
  type Site,
  sub,
  sum,
  undeformed,
  vec,
  type Vector3,
} from "../../core/index.ts";
import { alongTangents } from "../bodies/plate/edge-hold.ts";
import { faceOf } from "../elements/iga/solid-sites.ts";
import { formatPoint, isZero, offsetBetween } from "../common/geometry.ts";
import { separation } from "../common/kinematics.ts";
import { meanPoint, siteOf, siteOrRegion } from "../common/places.ts";
import { heldSites, holdPair, type Law } from "./hold.ts";

interface PeriodicJoint extends Joint {
  /** From `to` to `on`, in the undeformed model. */
  readonly period: Vector3;
}

/** Points match if they miss by less than this share of the size of their face and its period. */
const MATCH = 1e-6;

/** The points that settle the cross-section of a solid beam, if the site is one. */
function facePoints(site: Site): Site[] | undefined {
  const face = faceOf(site);
  return face?.basis.grid.map(({ value }) => {
    const position = face.sum(value);
    return { kind: "site", body: site.body, position, reference: vec.from(undeformed(position)) };
  });
}

const middleOf = (sites: readonly Site[]): Vector3 => meanPoint(sites.map(({ reference }) => reference));

/** For each of some sites, the one of the others that lies a period behind it. */
function partnersOf(sites: readonly Site[], others: readonly Site[], period: Vector3, context: BuildContext): Site[] {
  const hint = "give both sides the same shape and the same mesh";
  if (sites.length !== others.length) {
    context.fail(`one side has ${sites.length} points, and the other ${others.length}`, { key: "to", hint });
  }
  const size = vec.norm(period) + vec.norm(vec.sub(sites[0].reference, middleOf(sites)));
  return sites.map(({ reference }) => {
    const wanted = vec.sub(reference, period);
    const partner = others.find((other) => vec.norm(vec.sub(other.reference, wanted)) <= MATCH * size);
    const missing = (): string => `this side has no point at ${formatPoint(wanted, context.dimension)}`;
    return partner ?? context.fail(missing(), { key: "to", hint });
  });
}

/** The joints of some sites as one, whose moment is about their middle. */
function together(sites: readonly Site[], parts: readonly Joint[]): Joint {
  return {
    reaction() {
      const middle = vec.scale(1 / sites.length, vec.add(...sites.map(({ position }) => position)));
      const loads = parts.map((part) => part.reaction());
      const levers = loads.map(({ force }, k) => vec.cross(separation(sites[k].position, middle), force));
      return {
        force: vec.add(...loads.map(({ force }) => force)),
        moment: vec.add(...levers, ...loads.map(({ moment }) => moment)),
      };
    },
  };
}

function pointsOf(place: Place, context: BuildContext): Site[] {
  return (place.kind === "site" && facePoints(place)) || heldSites(place, context);
}

export const periodic = define("joint", {
  name: "periodic",
  summary: "Ties opposite sides of a cell, so that it deforms as one of endlessly many under a mean deformation.",
  source: "Shafqat, Weeger and Xu (2024)",
  keys: {
    on: field.place("a site, face or edge"),
    to: field.place("the same on the opposite side of the cell"),
    deformation: field
      .list(field.list(field.number("the mean deformation gradient, by rows; the identity by default").varying("t")))
      .optional(),
  },
  create({ on, to, deformation }, context): PeriodicJoint {
    const { dimension, level } = context;
    if (deformation && [deformation, ...deformation].some(({ length }) => length !== dimension)) {
      const hint = `for no strain write ${dimension === 2 ? "[[1, 0], [0, 1]]" : "[[1, 0, 0], [0, 1, 0], [0, 0, 1]]"}`;
      context.fail(`the deformation gradient needs ${dimension} rows of ${dimension}`, { key: "deformation", hint });
    }
    const [sites, others] = [on, to].map((place) => pointsOf(place, context));
    const period = offsetBetween(middleOf(others), middleOf(sites));
    if (isZero(period)) {
      context.fail("both sides lie in the same place", { key: "to", hint: "name the opposite side, or use `fixed`" });
    }
    const change = mat.build((i, j) => sub(deformation?.[i]?.[j] ?? Number(i === j), Number(i === j)));
    const shift = vec.scale(level, mat.apply(change, period));
    const law: Law = (pair) => ({
      lengths: vec.sub(pair.gap, vec.add(offsetBetween(pair.to.reference, pair.on.reference), shift)),
      angles: pair.locked(),
    });
    const region = siteOrRegion(on, context, "on");
    const parts = partnersOf(sites, others, period, context).map((partner, k) => {
      if (region.kind === "site" || !region.tangentsAt) return holdPair(sites[k], partner, context, law);
      const held = alongTangents([sites[k], partner], region.tangentsAt(sites[k]), law, context);
      return holdPair(held.on, held.to, context, held.law);
    });
    return { ...together(sites, parts), period };
  },
});

export const bonded = define("joint", {
  name: "bonded",
  summary: "Joins a cross-section of a solid beam point by point to another, or to a solid. Both may deform.",
  keys: {
    on: field.place("a cross-section of a beam of iga_solid_beam"),
    to: field.place("a like cross-section in the same place, or a solid with a vertex at each of its points"),
  },
  create({ on, to }, context) {
    const refuse = (key: string, hint: string): never =>
      context.fail("this is not a cross-section of a solid beam", { key, hint });
    const sites = facePoints(siteOf(on, context, "on")) ?? refuse("on", "use `fixed` for any other site");
    const body = to.kind === "body" ? to : to.body;
    if (to === on) context.fail("both sides are the same", { key: "to", hint: "name another beam, or a solid" });
    const opposite = (): Site[] =>
      (to.kind === "site" && facePoints(to)) || refuse("to", "name the start or end of one, or a solid");
    const partners = body.solid
      ? sites.map(({ reference }) => body.siteAt(reference))
      : partnersOf(sites, opposite(), vec.ZERO, context);
    const law: Law = ({ gap, on: own, to: other }) => ({
      lengths: vec.sub(gap, offsetBetween(other.reference, own.reference)),
    });
    return together(
      sites,
      sites.map((site, k) => holdPair(site, partners[k], context, law)),
    );
  },
});

const COMPONENTS = ["xx", "xy", "xz", "yx", "yy", "yz", "zx", "zy", "zz"] as const;

export const homogenizedStress = define("output", {
  name: "homogenized_stress",
  summary: "A component of the mean first Piola-Kirchhoff stress of a periodic cell, over its volume with the voids.",
  source: "Shafqat, Weeger and Xu (2024)",
  keys: {
    joints: field.list(field.reference("all the periodic joints of the cell", "joint")),
    component: field.word("xy is the force along x on the side that faces y", COMPONENTS),
    volume: field
      .number("of the undeformed cell; by default that which three periods span", "m^3")
      .positive()
      .optional(),
  },
  positional: ["joints", "component", "volume"],
  result: { shape: "number", unit: "Pa" },
  create({ joints, component, volume }, context) {
    const ties = [...new Set(joints)].map((joint) =>
      "period" in joint
        ? (joint as PeriodicJoint)
        : context.fail("one of these joints is not periodic", { key: "joints", hint: "leave it out" }),
    );
    const [i, j] = [0, 1].map((k) => "xyz".indexOf(component[k]));
    const moments = ties.map((tie) => mul(tie.reaction().force[i], tie.period[j]));
    return div(sum(moments), volume ?? spannedVolume(ties, context));
  },
});

/** Every three periods that span a volume must span the same, or the cell is not known. */
function spannedVolume(ties: readonly PeriodicJoint[], context: BuildContext): number {
  const periods = ties.map(({ period }) => period);
  const volumes = periods.flatMap((a) =>
    periods.flatMap((b) => periods.map((c) => Math.abs(mat.determinant([a, b, c])))),
  );
  const largest = volumes.reduce((most, size) => Math.max(most, size), 0);
  const isUnique = volumes.every((size) => Math.min(size, largest - size) <= MATCH * largest);
  if (isUnique && largest > MATCH * vec.norm(periods[0] ?? vec.ZERO) ** 3) return largest;
  return context.fail("the periods of these joints do not give the volume of the cell", {
    key: "joints",
    hint: "give the volume as a third argument",
  });
}
