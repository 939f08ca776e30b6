import {
  along,
  type BuildContext,
  define,
  field,
  type Force,
  mul,
  parameter,
  type Place,
  rate,
  type Sample,
  type Site,
  vec,
  type Vec3,
} from "../../core/index.ts";
import { isNegligible, isZero } from "../common/geometry.ts";
import { carried, refuseWithoutAxes, spinOf, undeformedTangent } from "../common/kinematics.ts";
import { bodyOf, sharesOf, siteOrRegion } from "../common/places.ts";

const FOLLOWER = field.boolean("whether it turns with the site").default(false);
const ON = field.place("a site, or a region over which it is spread evenly");

interface Loading {
  readonly force?: Vec3;
  readonly moment?: Vec3;
  readonly follower: boolean;
}

/** The angular velocity that a moment works on. */
function spinUnder(moment: Vec3, site: Site, context: BuildContext, key: string): Vec3 {
  const { refusal } = site;
  if (refusal) context.fail(`"${context.name}" spreads a moment, but ${refusal.reason}`, { key, hint: refusal.hint });
  const spin = spinOf(site) ?? refuseWithoutAxes(site, context, "take a moment", key);
  if (site.rotation || isNegligible([vec.dot(moment, undeformedTangent(site)), 0, 0], moment)) return spin;
  return refuseWithoutAxes(site, context, "take a moment about its own axis", key);
}

/** A force at a single site goes where the site does. An element may share out one that is spread in its own way. */
function apply(
  { site, weight }: Sample,
  { force, moment, follower }: Loading,
  context: BuildContext,
  momentKey = "value",
): void {
  const factor = mul(context.level, parameter(weight));
  const acting = (value: Vec3): Vec3 => vec.scale(factor, follower ? carried(site, value, context, "follower") : value);
  const forces: Force[] = [];
  if (force && !isZero(force)) {
    const value = acting(force);
    forces.push({ value, along: rate(site.receive?.(value) ?? site.position) });
  }
  if (moment && !isZero(moment)) {
    const spin = spinUnder(moment, site, context, momentKey);
    site.receiveMoment?.(acting(moment));
    forces.push({ value: acting(moment), along: spin });
  }
  if (forces.length > 0) context.addTerm({ forces });
}

/** Some bodies, such as a disc, have no unknown for some directions. */
function warnIfIdle(site: Site, { force, moment }: Loading, context: BuildContext): void {
  const [value, speeds, verb] = force
    ? [force, rate(site.position), "move along"]
    : [moment!, spinOf(site), "turn about"];
  const idle = ["x", "y", "z"].filter((_, k) => value[k] !== 0 && speeds?.[k] === 0);
  if (idle.length === 0 || site.station) return;
  context.warn(`"${site.body.name}" cannot ${verb} ${idle.join(" or ")} there, so that part of the load does nothing`, {
    key: "value",
    hint: "leave it out, or use a body that can, such as a plate for a disc",
  });
}

function spread(on: Place, loading: Loading, context: BuildContext): void {
  if (bodyOf(on) === context.ground) {
    context.fail("a load on the ground moves nothing", { key: "on", hint: "put it on a body" });
  }
  const place = siteOrRegion(on, context, "on");
  if (place.kind === "site") {
    warnIfIdle(place, loading, context);
    const receive = (value: Vec3): Vec3 => {
      place.receivePoint?.(value);
      return place.position;
    };
    return apply({ site: { ...place, receive, receiveMoment: undefined }, weight: 1 }, loading, context);
  }
  if (place.integral && loading.force && !loading.follower) {
    const value = vec.scale(mul(context.level, 1 / place.integral.measure()), loading.force);
    return place.integral.add(context, ({ position }) => ({ forces: [{ value, along: rate(position) }] }));
  }
  for (const share of sharesOf(on, context, "on")) apply(share, loading, context);
}

export const force = define("load", {
  name: "force",
  summary: "A force.",
  keys: { on: ON, value: field.vector("the total, in world axes", "N").varying("t"), follower: FOLLOWER },
  create: ({ on, value, follower }, context) => spread(on, { force: value, follower }, context),
});

export const moment = define("load", {
  name: "moment",
  summary: "A moment.",
  keys: { on: ON, value: field.axial("the total, in world axes", "N*m").varying("t"), follower: FOLLOWER },
  create: ({ on, value, follower }, context) => spread(on, { moment: value, follower }, context),
});

export const distributed = define("load", {
  name: "distributed",
  summary: "A force and a moment along a beam.",
  keys: {
    on: field.place("the beam"),
    value: field.vector("the force per undeformed length", "N/m").varying("s", "t").optional(),
    moment: field.axial("the moment per undeformed length", "N").varying("s", "t").optional(),
    follower: FOLLOWER,
  },
  create({ on, value, moment: couple, follower }, context) {
    const region = siteOrRegion(on, context, "on");
    if (region.kind === "site" || !region.body.beam) {
      const { name, beam } = region.body;
      const hint = beam ? `write on = ${name}` : "use a force, which a region shares evenly";
      return context.fail("a distributed load needs a whole beam", { key: "on", hint });
    }
    if (!value && !couple) context.fail("the load has no size", { hint: "add `value`, `moment` or both" });
    for (const sample of region.samples()) {
      const here = (formulas?: Vec3): Vec3 | undefined =>
        formulas && vec.from(formulas.map((formula) => along(formula, sample.site.station!.s)));
      apply(sample, { force: here(value), moment: here(couple), follower }, context, "moment");
    }
  },
});
