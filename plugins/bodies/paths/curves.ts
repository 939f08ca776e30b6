import { type BuildContext, define, field, type Path, type PathPiece, vec, type Vector3 } from "../../../core/index.ts";
import { areParallel, distanceBetween, formatPoint } from "../../common/geometry.ts";
import { requireTurnAxis, TURN_AXIS } from "../../common/keys.ts";
import { endOf, lengthOf, meets, screw, startOf, straight } from "./pieces.ts";

const pathOf = (...pieces: PathPiece[]): Path => ({ pieces: () => pieces });

function segment(from: Vector3, to: Vector3, context: BuildContext, key: string): PathPiece {
  if (distanceBetween(from, to) > 0) return straight(from, to);
  const where = formatPoint(from, context.dimension);
  return context.fail(`the path has a piece of no length at ${where}`, { key, hint: "give two different points" });
}

function requireRadius(center: Vector3, start: Vector3, axis: Vector3, context: BuildContext): void {
  if (distanceBetween(center, start) > 0 && !areParallel(vec.unit(vec.sub(start, center)), axis)) return;
  context.fail("`start` lies on the axis, so the radius is zero", { key: "start", hint: "move it off the axis" });
}

const CIRCLE = { center: field.vector("a point on its axis", "m"), start: field.vector("its first point", "m") };

export const line = define("path", {
  name: "line",
  summary: "A straight line.",
  keys: { start: CIRCLE.start, end: field.vector("its last point", "m") },
  positional: ["start", "end"],
  create: ({ start, end }, context) => pathOf(segment(start, end, context, "end")),
});

export const polyline = define("path", {
  name: "polyline",
  summary: "Straight lines from point to point. It closes if the last point is the first.",
  keys: { points: field.list(field.vector("its corners, in order", "m")) },
  positional: ["points"],
  create({ points }, context) {
    const key = "points";
    if (points.length < 2) context.fail("a polyline needs at least two points", { key, hint: "add its other end" });
    return pathOf(...points.slice(1).map((point, i) => segment(points[i], point, context, key)));
  },
});

export const arc = define("path", {
  name: "arc",
  summary: "An arc of a circle. A whole turn closes it.",
  keys: { ...CIRCLE, angle: field.number("how far it runs, by the right-hand rule", "rad"), axis: TURN_AXIS },
  positional: ["center", "start", "angle", "axis"],
  create({ center, start, angle, axis }, context) {
    requireTurnAxis(axis, context);
    requireRadius(center, start, axis, context);
    if (angle === 0 || Math.abs(angle) > 2 * Math.PI * (1 + 1e-6)) {
      context.fail("an arc runs through more than nothing and at most a whole turn", {
        key: "angle",
        hint: "an angle without a unit is in radians: write 90 deg for a quarter turn",
      });
    }
    return pathOf(screw(center, start, axis, angle));
  },
});

export const helix = define("path", {
  name: "helix",
  summary: "A helix, as of a coil spring.",
  keys: {
    ...CIRCLE,
    pitch: field.number("how far it advances along the axis in one turn", "m").positive(),
    turns: field.number("how often it winds; negative for a left-handed helix"),
    axis: field.direction("the way that it advances").default(vec.Z),
  },
  positional: ["center", "start", "pitch", "turns", "axis"],
  create({ center, start, pitch, turns, axis }, context) {
    if (context.space === "planar") context.fail("a helix does not lie in a plane", { hint: "set space = spatial" });
    if (turns === 0) context.fail("a helix of no turns has no length", { key: "turns", hint: "write how many" });
    requireRadius(center, start, axis, context);
    return pathOf(screw(center, start, axis, 2 * Math.PI * turns, pitch * Math.abs(turns)));
  },
});

export const join = define("path", {
  name: "join",
  summary: "Paths end to end. A beam is welded where they meet at an angle.",
  keys: { paths: field.list(field.reference("each starts where the one before it ends", "path")) },
  positional: ["paths"],
  create: ({ paths }, context) => ({
    pieces(thickness) {
      const parts = paths.map((path) => path.pieces(thickness));
      const length = lengthOf(parts.flat());
      parts.slice(1).forEach(([after], i) => {
        const before = parts[i].at(-1)!;
        if (meets(before, after, length)) return;
        const [end, start] = [endOf(before), startOf(after)].map((p) => formatPoint(p.position, context.dimension));
        context.fail(`path ${i + 1} ends at ${end}, but path ${i + 2} starts at ${start}`, {
          key: "paths",
          hint: `start it at ${end}`,
        });
      });
      return parts.flat();
    },
  }),
});
