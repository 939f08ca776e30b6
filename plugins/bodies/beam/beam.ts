import {
  type BeamElement,
  type BeamMesh,
  type BuildContext,
  type Damping,
  define,
  field,
  type PathPiece,
  vec,
  type Vector3,
} from "../../../core/index.ts";
import { DAMPING_KEYS, dampedBody } from "../../materials/damping.ts";
import { refuseGraded } from "../../materials/graded.ts";
import { withBeamTheory } from "../../materials/theory.ts";
import { usesSectionLaw } from "../../sections/law.ts";
import { areParallel, formatPoint, SAME_DIRECTION, snap } from "../../common/geometry.ts";
import { requireInPlane } from "../../common/keys.ts";
import { Pair } from "../../common/pair.ts";
import { VELOCITIES } from "../keys.ts";
import { Launch } from "../launch.ts";
import { endOf, lengthOf, meets, startOf } from "../paths/pieces.ts";
import { BeamBody } from "./beam-body.ts";
import { frame } from "./centreline.ts";
import { addDiagrams } from "./diagrams.ts";
import { giveInitialFields, INITIAL_FIELDS } from "./initial.ts";
import { countCells, meshesOf } from "./meshing.ts";

function firstUp(tangent: Vector3, up: Vector3 | undefined, context: BuildContext): Vector3 {
  if (up) requireInPlane(up, context, "up");
  if (context.space === "planar") return vec.perp(tangent);
  if (up && areParallel(up, tangent)) {
    context.fail("`up` points along the beam", { key: "up", hint: "give the direction of the section's height" });
  }
  return snap(vec.unit(vec.reject(up ?? (areParallel(tangent, vec.Y) ? vec.neg(vec.X) : vec.Y), tangent)));
}

function refuseReversals(pieces: readonly PathPiece[], context: BuildContext): void {
  pieces.slice(1).forEach((piece, i) => {
    const { position, tangent } = startOf(piece);
    if (vec.norm(vec.add(tangent, endOf(pieces[i]).tangent)) > SAME_DIRECTION) return;
    context.fail(`the path doubles back on itself at ${formatPoint(position, context.dimension)}`, {
      key: "path",
      hint: "check the order of its points, and the sign of each arc's angle",
    });
  });
}

function refuseDamping({ undamped, material }: BeamElement, damping: Damping | undefined, context: BuildContext): void {
  const ofBody = damping && (!("rayleigh" in damping) || damping.rayleigh.stiffness > 0);
  if (!undamped || !(ofBody || material.viscosity || material.retardation)) return;
  context.fail(undamped, {
    key: ofBody ? "damping" : "element",
    hint: "damp it with rayleigh { mass = … } alone, or use euler_bernoulli",
  });
}

function weldKinks(body: BeamBody, meshes: readonly BeamMesh[], context: BuildContext): void {
  let cellsSoFar = 0;
  meshes.forEach(({ cells, closed }, i) => {
    cellsSoFar += cells.length;
    const isLast = i === meshes.length - 1;
    if (closed || (isLast && !body.beam.closed)) return;
    const [end, start] = [body.siteIn(cellsSoFar - 1, 1), body.siteIn(isLast ? 0 : cellsSoFar, 0)];
    body.jumps.push(cellsSoFar);
    context.constrain(new Pair(end, start, context).welded);
  });
}

export const beam = define("body", {
  name: "beam",
  summary: "A beam, cable or belt along a path. It is welded at kinks, and closed if the path ends where it starts.",
  keys: {
    element: field.reference("its formulation, material and section", "element"),
    path: field.reference("its undeformed centre line", "path"),
    divisions: field.list(field.integer("the number of elements: in all, or for each piece of the path").positive()),
    up: field.direction("the section's height at the start, in space; y, or -x for a beam along y").optional(),
    rest: field.word("its stress-free shape; as drawn, except around pulleys", ["straight", "drawn"]).optional(),
    ...VELOCITIES,
    ...INITIAL_FIELDS,
    ...DAMPING_KEYS,
  },
  places: {
    start: { summary: "The cross-section at its start.", keys: {} },
    end: { summary: "The cross-section at its end.", keys: {} },
    at: {
      summary: "A cross-section, or a point that rides on one.",
      keys: {
        where: field.either(
          "a fraction of its length, or a point in world coordinates",
          field.number("the fraction").within({ min: 0, max: 1 }),
          field.vector("the point", "m"),
        ),
      },
      positional: ["where"],
    },
  },
  create({ element, path, divisions, up, rest, damping, ...start }, context) {
    if (element.family !== "beam") {
      return context.fail("a beam needs a beam element", { key: "element", hint: "`mbs list` shows them" });
    }
    if (start.initial_velocity && (start.velocity ?? start.angular_velocity)) {
      context.fail("`initial_velocity` is the whole velocity of each point", {
        key: "initial_velocity",
        hint: "add the rigid motion to it, and leave out `velocity` and `angular_velocity`",
      });
    }
    refuseDamping(element, damping, context);
    const pieces = path.pieces(element.section.at(0).height);
    refuseReversals(pieces, context);
    const framed = frame(pieces, firstUp(startOf(pieces[0]).tangent, up, context));
    const isLoop = meets(pieces.at(-1)!, pieces[0], lengthOf(pieces));
    const straightAtRest = rest ? rest === "straight" : (path.straightAtRest ?? false);
    const meshes = meshesOf(framed, countCells(pieces, divisions, context), isLoop, straightAtRest);

    const launch = new Launch(start, dampedBody({ damping }, context));
    const cells = withBeamTheory(element.material, launch.context, (body) =>
      meshes.flatMap((mesh) => {
        const motion = element.discretise(mesh, body);
        return mesh.cells.map((cell) => ({ cell, motion }));
      }),
    );
    if (element.section.coupling && !usesSectionLaw(element.section, context.name)) {
      context.fail(`this element cannot use a section with ${element.section.coupling}`, {
        key: "element",
        hint: "use timoshenko or euler_bernoulli",
      });
    }
    if (!usesSectionLaw(element.section, context.name)) refuseGraded(element.material, context);
    const body = new BeamBody(element, framed, cells, isLoop, context);
    weldKinks(body, meshes, context);
    addDiagrams(body, context);
    launch.start(body);
    giveInitialFields(body, start, context);
    return body;
  },
});
