import {
  type Body,
  type BuildContext,
  type Contact,
  define,
  field,
  type Place,
  undeformed,
  vec,
  type Vector3,
} from "../../core/index.ts";
import { formatNumber, isZero } from "../common/geometry.ts";
import { requireInPlane } from "../common/keys.ts";
import { bodyOf } from "../common/places.ts";
import { totalForce } from "./normal.ts";
import { addPlateOnPlane, lowestPoint, spotsOf } from "./plane-plate.ts";
import { type Plane, type PlaneLaw, planePoint, PlaneTouch } from "./plane-point.ts";
import { type Feeler, type SurfacePoint, surfaceOf } from "./plane-surface.ts";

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

function lawOf(
  name: string,
  point: Omit<SurfacePoint, keyof Feeler>,
  given: GivenLaw,
  context: BuildContext,
): PlaneLaw {
  const { area, mass, thickness, youngsModulus, allowedDepth } = point;
  const weight = mass * Math.max(EARTH_GRAVITY, vec.norm(context.gravity));
  const derived = Math.max(weight / SINKING_SHARE, STIFFNESS_SHARE * youngsModulus * area) / thickness;
  const stiffness = given.stiffness === undefined ? derived : given.stiffness * area;
  if (stiffness === 0) {
    context.fail(`"${name}" has no mass to derive a stiffness from`, {
      key: "on",
      hint: "give the contact a `stiffness`",
    });
  }
  const damping = given.damping === undefined ? 2 * Math.sqrt(stiffness * mass) : given.damping * area;
  return { stiffness, damping, friction: given.friction, mass, weight, allowedDepth };
}

function defaultNormal(context: BuildContext): Vector3 {
  const { gravity } = context;
  if (isZero(gravity))
    context.fail("without gravity, the plane needs a `normal`", { hint: "add one, towards the body" });
  return vec.unit(vec.neg(gravity));
}

function checkStart(name: string, deepest: number, thickness: number, context: BuildContext): void {
  if (deepest <= LARGEST_OVERLAP * thickness) return;
  const message = `"${name}" starts ${formatNumber(deepest)} m inside the plane`;
  const detail = { key: "on", hint: "check `point`, and that `normal` points towards the body" };
  if (deepest >= thickness / 2) context.fail(message, detail);
  context.warn(`${message}, which will throw it out`, detail);
}

type PlaneUnder = (point: Vector3) => Plane;

function addPoints(on: Place, normal: Vector3, planeUnder: PlaneUnder, given: GivenLaw, context: BuildContext): void {
  const points = surfaceOf(on, normal, context);
  const [{ site, thickness }] = points;
  if (given.friction > 0 && site.flow) {
    context.fail("a plane has no friction on material that flows through its mesh", {
      key: "friction",
      hint: "leave out `friction`, or the beam's `transport_speed`",
    });
  }
  const [{ name }, surface] = [site.body, planeUnder(site.reference)];
  const depths = undeformed(points.map((point) => new PlaneTouch(point, surface).depth));
  checkStart(
    name,
    depths.reduce((a, b) => Math.max(a, b)),
    thickness,
    context,
  );
  for (const each of points) context.addTerm(planePoint(each, surface, lawOf(name, each, given, context), context));
}

function addPlate(body: Body, normal: Vector3, planeUnder: PlaneUnder, given: GivenLaw, context: BuildContext): void {
  const plate = body.plate!;
  const { thickness, material } = plate;
  const spots = spotsOf(plate);
  const lowest = lowestPoint(plate, spots, normal);
  const surface = planeUnder(lowest);
  checkStart(body.name, vec.dot(vec.sub(surface.origin.reference, lowest), normal), thickness, context);
  const { density, youngsModulus } = material;
  const unitArea = { area: 1, mass: density * thickness, thickness, youngsModulus, allowedDepth: thickness };
  addPlateOnPlane(plate, spots, surface, lawOf(body.name, unitArea, given, context), context);
}

export const plane = define("contact", {
  name: "plane",
  summary: "A body against an endless plane, with friction that truly sticks.",
  keys: {
    on: field.place("a rigid body with a shape, a beam, a plate, a solid, a particle, or one point of any body"),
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
    // The point under the body keeps the numbers small, and adds nothing to the size of the model.
    const planeUnder = (reference: Vector3): Plane => {
      const height = vec.dot(vec.sub(reference, point ?? vec.ZERO), normal);
      return { origin: carrier.siteAt(vec.sub(reference, vec.scale(height, normal))), normal };
    };
    if (on.kind !== "site" && bodyOf(on).plate) addPlate(bodyOf(on), normal, planeUnder, given, context);
    else addPoints(on, normal, planeUnder, given, context);
    return totalForce(context);
  },
});
