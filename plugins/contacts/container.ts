import {
  add,
  type Body,
  type BuildContext,
  type Contact,
  define,
  field,
  mat,
  neg,
  type Scalar,
  type SolidGeometry,
  vec,
  type Vec3,
  type Vector3,
} from "../../core/index.ts";
import { formatNumber } from "../common/geometry.ts";
import { bodyOf } from "../common/places.ts";
import { type ContainedFace, containFace } from "./container-faces.ts";
import { FRICTION_HISTORY, reportNames, wallPhysics } from "./container-law.ts";
import { addLimits, warnOfSinking, warnOfSoftWalls } from "./container-limits.ts";
import { holdOnWall } from "./container-slip.ts";
import { Tank } from "./container-walls.ts";

export interface Container extends Contact {
  /** On its `on` side, about the centre of the tank. */
  moment(): Vec3;
  /** The push on the flat wall that looks this way as drawn, if there is one. */
  pushOn(outwards: Vector3): Scalar | undefined;
}

/** By default a liquid's walls are this many times as stiff as the liquid is over its depth. */
const WALL_SHARE = 4;
/** By default a solid sinks in by this share of its size under its weight on Earth. */
const SINKING_SHARE = 1e-5;
const EARTH_GRAVITY = 9.81;
/** A body that starts deeper in a wall than this share of its size has been drawn in the wrong place. */
const LARGEST_OVERLAP = 0.01;
/** One that later sinks in by this share is no longer held as by a rigid wall. */
const LARGEST_SINKING = 0.02;

/** The stiffness, and the mass that rests on it, per area. */
function bearingOf({ material: { density, youngsModulus }, liquid }: SolidGeometry, size: number): [number, number] {
  if (liquid) return [(WALL_SHARE * liquid.bulkModulus) / liquid.depth, density * liquid.depth];
  return [Math.max((density * EARTH_GRAVITY) / SINKING_SHARE, (1e-3 * youngsModulus) / size), density * size];
}

function checkSlip(solid: SolidGeometry, tank: Tank, friction: number, context: BuildContext): void {
  const hint = "leave out `slip`: the default walls have no friction either";
  if (friction > 0) context.fail("slip walls have no friction", { key: "friction", hint: "leave out one of the two" });
  if (!solid.liquid)
    context.fail("slip walls hold on to what touches them, so they need a liquid", { key: "slip", hint });
  if (!tank.rim) context.fail(`slip walls must be flat, and "${tank.name}" is a cylinder`, { key: "slip", hint });
}

function checkStart({ name }: Body, faces: readonly ContainedFace[], size: number, context: BuildContext): void {
  const overlap = faces.reduce((most, face) => Math.max(most, face.overlap), 0);
  if (overlap <= LARGEST_OVERLAP * size) return;
  context.fail(`"${name}" starts ${formatNumber(overlap)} m outside its container`, {
    key: "on",
    hint: "draw it inside the shape of `to`, or write volume = fill(tank, depth)",
  });
}

export const container = define("contact", {
  name: "container",
  summary: "A liquid or solid inside the shape of a rigid body: a box that is open at the top, or a closed cylinder.",
  source: "Zhang, Grossi and Shabana (2020)",
  keys: {
    on: field.place("a `solid` body"),
    to: field.place("the rigid body whose `shape` holds it"),
    stiffness: field.number("the pressure per depth; by default derived from the body", "N/m^3").positive().optional(),
    damping: field.number("the pressure per speed; by default the critical one", "N*s/m^3").notNegative().optional(),
    friction: field.number("the coefficient of friction").notNegative().default(0),
    slip: field.boolean("holds a liquid exactly on the flat walls that it wets, without friction").default(false),
  },
  create({ on, to, friction, slip, ...given }, context: BuildContext): Container {
    const body = bodyOf(on);
    const solid =
      (on.kind === "body" ? body.solid : undefined) ??
      context.fail("a container holds a whole `solid` body", { key: "on", hint: "name one, or use a plane contact" });
    const tank = new Tank(bodyOf(to), context);
    if (slip) checkSlip(solid, tank, friction, context);
    const size = Math.cbrt(body.whole!.integral!.measure());
    const faces = solid.outerFaces.map((face) => containFace(face, solid, tank));
    checkStart(body, faces, size, context);
    const [derived, mass] = bearingOf(solid, size);
    const stiffness = given.stiffness ?? derived;
    const damping = given.damping ?? 2 * Math.sqrt(stiffness * mass);
    const law = { stiffness, damping, friction, isExact: slip, vibrating: context.vibrating };
    const [physics, history] = [wallPhysics(tank, law), friction > 0 ? FRICTION_HISTORY : undefined];
    for (const { nodes, points } of faces) context.addIntegral({ fields: { moved: nodes }, points, history, physics });
    addLimits(solid, faces, tank, context);
    if (!solid.liquid) warnOfSinking(solid, tank, LARGEST_SINKING * size, context);
    else if (!slip) warnOfSoftWalls(solid, stiffness, context);

    const exact = slip ? tank.walls.map((wall) => holdOnWall(wall, faces, solid, tank, context)) : [];
    const total = (name: string, parts: readonly Vec3[]): Vec3 =>
      vec.add(
        vec.from(reportNames(name).map((report) => context.total(report, context.name))),
        mat.apply(tank.axes, vec.add(vec.ZERO, ...parts)),
      );
    return {
      force: () =>
        total(
          "force",
          exact.map(({ push }, w) => vec.scale(neg(push), tank.walls[w].normal!)),
        ),
      moment: () =>
        total(
          "moment",
          exact.map(({ moment }) => moment),
        ),
      pushOn(outwards) {
        const w = tank.walls.findIndex(
          ({ normal }) => normal && vec.dot(normal, tank.drawnDirection(outwards)) > 0.999,
        );
        return w < 0 ? undefined : add(context.total(`wall${w}`, context.name), exact[w]?.push ?? 0);
      },
    };
  },
});
