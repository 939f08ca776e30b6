import {
  type BuildContext,
  less,
  mat,
  max,
  mul,
  type Scalar,
  type SolidGeometry,
  sub,
  vec,
  type Vec3,
} from "../../core/index.ts";
import type { ContainedFace } from "./container-faces.ts";
import type { Tank } from "./container-walls.ts";

/** The slope at the crest of the highest standing wave. */
const STEEPEST = Math.PI / 4;
/** The ripples of a mesh add to the slope, so a run goes on until this one. */
const OVERTURNING = (75 * Math.PI) / 180;

/** Warns where a face of the free surface is steep against both the tank and gravity, and stops near overturning. */
function watchSurface(solid: SolidGeometry, faces: readonly ContainedFace[], tank: Tank, context: BuildContext): void {
  const { up } = solid.fill!;
  const tankUp = mat.apply(tank.axes, tank.drawnDirection(up));
  const level = (area: Vec3): Scalar => max(vec.dot(area, up), vec.dot(area, tankUp));
  const free = faces.filter(({ wetted }) => !wetted).map(({ face }) => face);
  solid.integralOver(free, 2).add(context, ({ area }) => ({
    reports: { overturned: sub(mul(Math.cos(OVERTURNING), vec.norm(area!)), level(area!)) },
  }));
  context.addGuard({
    report: "overturned",
    message: "the free surface is about to overturn, so the wave would break",
    hint: "a mesh that moves with the liquid cannot represent breaking or splashing; the results until then are kept",
  });
  for (const { cell, corners } of free) {
    const [a, b, c, d = a] = corners.map((corner) => solid.unknowns[cell.corners[corner]].nodes[0].current);
    const area = vec.cross(vec.sub(c, a), vec.sub(d, b));
    context.warnIf(
      less(level(area), mul(Math.cos(STEEPEST), vec.norm(area))),
      "the free surface became steeper than 45 degrees, where a real wave starts to break",
      "breaking cannot be represented, so trust the results only while the waves are lower",
    );
  }
}

/** Stops a run that goes beyond what a mesh in a container can represent. */
export function addLimits(
  solid: SolidGeometry,
  faces: readonly ContainedFace[],
  tank: Tank,
  context: BuildContext,
): void {
  context.addGuard({
    report: "overRim",
    message: "the contents of a container pass its rim",
    hint: "spilling cannot be represented; make the box taller, or fill it less",
  });
  if (solid.liquid && solid.fill) watchSurface(solid, faces, tank, context);
}
