import {
  type BeamGeometry,
  type BuildContext,
  type Contact,
  define,
  div,
  field,
  max,
  type Place,
  type Scalar,
  type Site,
  sum,
  type Term,
  vec,
} from "../../core/index.ts";
import { cylinderOf } from "../shared/cylinder.ts";
import { bodyOf } from "../shared/places.ts";
import { addRollPoint, type PointLaw, type Roll } from "./roll-point.ts";

/** Two points an element, as in Pechstein and Gerstmayr (2013): a cubic can meet a circle at that many. */
const FRACTIONS = [0.25, 0.75];
/** By default a wrapped belt sinks into a roll by this share of what it stretches over one radius. */
const SINKING_SHARE = 1 / 300;
const DAMPING_RATIO = 0.5;

interface GivenLaw {
  readonly stiffness: number | undefined;
  readonly damping: number | undefined;
  readonly friction: number;
  readonly creep: number | undefined;
}

interface ContactPoint {
  readonly s: number;
  readonly site: Site;
  readonly area: number;
  readonly terms: readonly Term[];
}

function rollOf(place: Place, context: BuildContext): Roll {
  const body = bodyOf(place);
  const cylinder = cylinderOf(body);
  const key = "to";
  if (!cylinder || place.kind !== "body") {
    return context.fail(`"${body.name}" is not a whole rigid cylinder`, {
      key,
      hint: "name a body with shape = cylinder(radius, length, z)",
    });
  }
  if (Math.abs(cylinder.axis[2]) < 1 - 1e-12)
    context.fail(`in a planar model the axis of "${body.name}" must be z`, { key });
  return { center: body.center!, radius: cylinder.radius };
}

function lawAt(beam: BeamGeometry, s: number, length: number, roll: Roll, given: GivenLaw): PointLaw {
  const { height, width } = beam.section.at(s);
  const { youngsModulus, density } = beam.material;
  const area = width * length;
  const stiffness =
    given.stiffness ?? youngsModulus * Math.min(1 / height, height / (SINKING_SHARE * roll.radius ** 2));
  // The creep law damps the contact by itself.
  const damping =
    given.damping ?? (given.creep === undefined ? 2 * DAMPING_RATIO * Math.sqrt(stiffness * density * height) : 0);
  const creep = given.creep === undefined ? undefined : given.creep * area;
  return {
    stiffness: stiffness * area,
    damping: damping * area,
    friction: given.friction,
    creep,
    halfThickness: height / 2,
    axialStiffness: youngsModulus * beam.section.at(s).area,
  };
}

function addProfiles(body: string, points: readonly ContactPoint[], context: BuildContext): void {
  const add = (quantity: string, unit: string, value: (point: ContactPoint) => Scalar, states?: string[]): void =>
    context.addProfile({
      body,
      quantity,
      unit,
      states,
      points: () => points.map((point) => ({ s: point.s, value: value(point) })),
    });
  if (points[0].site.resultants)
    add("tension", "N", ({ site }) => site.tension?.() ?? vec.dot(site.resultants!().force, site.tangent!));
  add("contact pressure", "Pa", ({ terms, area }) => div(sum(terms.map((term) => term.report("push"))), area));
  add("contact state", "", ({ terms }) => terms.map((term) => term.report("state")).reduce(max), [
    "open",
    "stick",
    "slip",
  ]);
}

function warnOfCoarseMesh(
  points: readonly ContactPoint[],
  rolls: readonly Roll[],
  beam: BeamGeometry,
  context: BuildContext,
): void {
  const { body, flow } = points[0].site;
  const lengths = beam.boundaries.slice(1).map((end, e) => end - beam.boundaries[e]);
  const smallest = rolls.reduce((a, b) => (b.radius < a.radius ? b : a));
  const danger = `"${smallest.center.body.name}", which can slip between its points of contact`;
  if (lengths.every((length) => length > smallest.radius)) {
    context.warn(`every element of "${body.name}" is longer than the radius of ${danger}`, {
      key: "on",
      hint: "raise its divisions",
    });
  } else if (beam.closed && !flow && lengths.some((length) => length > 2 * smallest.radius)) {
    context.warn(`if "${body.name}" runs, it brings round elements longer than the diameter of ${danger}`, {
      key: "on",
      hint: "raise its divisions, or keep the mesh in place with transport_speed",
    });
  }
}

export const roll = define("contact", {
  name: "roll",
  summary: "A beam against rigid cylinders, with friction that either creeps or truly sticks.",
  source: "Pechstein and Gerstmayr (2013)",
  keys: {
    on: field.place("the beam"),
    to: field.list(field.place("the rolls: rigid bodies whose shape is a cylinder")),
    stiffness: field
      .number("the pressure per depth; by default derived from the beam and the roll", "N/m^3")
      .positive()
      .optional(),
    damping: field
      .number("the pressure per speed; by default half the critical one, or none with `creep`", "N*s/m^3")
      .notNegative()
      .optional(),
    friction: field.number("the coefficient of friction").notNegative().default(0),
    creep: field
      .number("the shear stress per sliding speed, up to the limit of friction; left out, the beam sticks", "N*s/m^3")
      .positive()
      .optional(),
  },
  create({ on, to, ...given }, context: BuildContext): Contact {
    const { beam, name } = bodyOf(on);
    if (!beam || on.kind === "site")
      context.fail("roll contact acts on a whole beam", { key: "on", hint: "name a body of the type beam" });
    if (context.space !== "planar") context.fail("roll contact needs a planar model", { hint: "set space = planar" });
    if (!(beam.section.at(0).height > 0 && beam.section.at(0).width > 0)) {
      context.fail(`the section of "${name}" has no height and width to touch with`, { key: "on" });
    }
    const rolls = [...new Set(to)].map((place) => rollOf(place, context));
    const points = beam.boundaries.slice(1).flatMap((end, e) =>
      FRACTIONS.map((fraction): ContactPoint => {
        const start = beam.boundaries[e];
        const [s, length] = [start + fraction * (end - start), (end - start) / FRACTIONS.length];
        const site = beam.siteAt(s);
        const terms = rolls.map((each) => addRollPoint(site, each, lawAt(beam, s, length, each, given), context));
        return { s, site, area: beam.section.at(s).width * length, terms };
      }),
    );
    warnOfCoarseMesh(points, rolls, beam, context);
    addProfiles(name, points, context);
    return { force: () => [context.total("forceX", context.name), context.total("forceY", context.name), 0] };
  },
});
