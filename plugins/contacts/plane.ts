import { type BuildContext, type Contact, define, field, undeformed, vec, type Vector3 } from "../../core/index.ts";
import { formatNumber, isZero } from "../shared/geometry.ts";
import { requireInPlane } from "../shared/keys.ts";
import { bodyOf } from "../shared/places.ts";
import { addPlanePoint, type Plane, type PlaneLaw, PlaneTouch } from "./plane-point.ts";
import { type SurfacePoint, surfaceOf } from "./plane-surface.ts";

/** By default a body sinks in by this share of its size under its weight on Earth, or under the model's if that is more. */
const SINKING_SHARE = 1e-5;
const EARTH_GRAVITY = 9.81;
/** A flexible body's default is at least this share of its own stiffness through its thickness. */
const STIFFNESS_SHARE = 1e-3;
/** A point that starts deeper than this share of its body's size has been drawn in the wrong place. */
const LARGEST_OVERLAP = 0.01;

interface GivenLaw {
  readonly stiffness: number | undefined;
  readonly damping: number | undefined;
  readonly friction: number;
}

function lawOf(point: SurfacePoint, given: GivenLaw, context: BuildContext): PlaneLaw {
  const { area, mass, thickness, youngsModulus } = point;
  const weight = mass * Math.max(EARTH_GRAVITY, vec.norm(context.gravity));
  const derived = Math.max(weight / SINKING_SHARE, STIFFNESS_SHARE * youngsModulus * area) / thickness;
  const stiffness = given.stiffness === undefined ? derived : given.stiffness * area;
  if (stiffness === 0) {
    context.fail(`"${point.site.body.name}" has no mass to derive a stiffness from`, {
      key: "on",
      hint: "give the contact a `stiffness`",
    });
  }
  const damping = given.damping === undefined ? 2 * Math.sqrt(stiffness * mass) : given.damping * area;
  return { stiffness, damping, friction: given.friction, mass, weight };
}

function defaultNormal(context: BuildContext): Vector3 {
  const { gravity } = context;
  if (isZero(gravity))
    context.fail("without gravity, the plane needs a `normal`", { hint: "add one, towards the body" });
  return vec.unit(vec.neg(gravity));
}

function checkStart(points: readonly SurfacePoint[], plane: Plane, context: BuildContext): void {
  const depths = undeformed(points.map((point) => new PlaneTouch(point, plane).depth));
  const deepest = depths.reduce((a, b) => Math.max(a, b));
  const [{ site, thickness }] = points;
  if (deepest <= LARGEST_OVERLAP * thickness) return;
  const message = `"${site.body.name}" starts ${formatNumber(deepest)} m inside the plane`;
  const detail = { key: "on", hint: "check `point`, and that `normal` points towards the body" };
  if (deepest >= thickness / 2) context.fail(message, detail);
  context.warn(`${message}, which will throw it out`, detail);
}

export const plane = define("contact", {
  name: "plane",
  summary: "A body against an endless plane, with friction that truly sticks.",
  keys: {
    on: field.place("a rigid body with a shape, a beam, a particle, or one point of any body"),
    to: field.place("the rigid body that carries the plane; by default the ground").optional(),
    point: field.vector("a point of the plane; by default the origin", "m").optional(),
    normal: field.direction("of the plane, towards the body; by default against gravity").optional(),
    stiffness: field
      .number(
        "the pressure per depth, on the area that the body shows the plane as drawn, or on 1 m^2 for a point; " +
          "by default derived from the body",
        "N/m^3",
      )
      .positive()
      .optional(),
    damping: field.number("the pressure per speed; by default the critical one", "N*s/m^3").notNegative().optional(),
    friction: field.number("the coefficient of friction").notNegative().default(0),
  },
  create({ on, to, point, normal: givenNormal, ...given }, context: BuildContext): Contact {
    const carrier = to ? bodyOf(to) : context.ground;
    if (carrier === bodyOf(on)) context.fail(`"${carrier.name}" cannot touch its own plane`, { key: "on" });
    if (carrier !== context.ground && !carrier.center?.rotation) {
      context.fail(`"${carrier.name}" cannot carry a plane`, { key: "to", hint: "name a rigid body, or the ground" });
    }
    const normal = givenNormal ?? defaultNormal(context);
    requireInPlane(normal, context, "normal");
    const points = surfaceOf(on, normal, context);
    if (given.friction > 0 && points[0].site.flow) {
      context.fail("a plane has no friction on material that flows through its mesh", {
        key: "friction",
        hint: "leave out `friction`, or the beam's `transport_speed`",
      });
    }
    // The point under the body keeps the numbers small, and adds nothing to the size of the model.
    const { reference } = points[0].site;
    const foot = vec.sub(reference, vec.scale(vec.dot(vec.sub(reference, point ?? vec.ZERO), normal), normal));
    const surface = { origin: carrier.siteAt(foot), normal };
    checkStart(points, surface, context);
    for (const each of points) addPlanePoint(each, surface, lawOf(each, given, context), context);
    const reports = ["forceX", "forceY", "forceZ"].slice(0, context.dimension);
    return { force: () => vec.from(reports.map((report) => context.total(report, context.name))) };
  },
});
