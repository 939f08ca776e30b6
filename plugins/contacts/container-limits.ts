import {
  type BuildContext,
  less,
  mat,
  max,
  mul,
  parameter,
  type Scalar,
  type SolidGeometry,
  sub,
  vec,
  type Vec3,
} from "../../core/index.ts";
import { formatNumber } from "../common/geometry.ts";
import type { ContainedFace } from "./container-faces.ts";
import type { Tank } from "./container-walls.ts";

/** The slope at the crest of the highest standing wave. */
const STEEPEST = Math.PI / 4;
/** The ripples of a mesh add to the slope, so a run goes on until this one. */
const OVERTURNING = (75 * Math.PI) / 180;
/** Walls that are less stiff than this many times the weight per volume of a liquid slow its waves visibly. */
const SOFTEST_WALL = 100;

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

/** The walls bear the pressure of a liquid at rest without giving way, so its depth in them would not tell. */
export function warnOfSoftWalls({ material }: SolidGeometry, stiffness: number, context: BuildContext): void {
  const least = SOFTEST_WALL * material.density * vec.norm(context.gravity);
  if (stiffness >= least) return;
  context.warn("the walls are so soft that they give way to the waves, and slow them", {
    key: "stiffness",
    hint: `give a \`stiffness\` of at least ${formatNumber(least)} N/m^3, or leave out both it and \`bulk_modulus\``,
  });
}

/** Watches the vertices of a solid's surface. */
export function warnOfSinking(solid: SolidGeometry, tank: Tank, allowedDepth: number, context: BuildContext): void {
  const vertices = solid.outerFaces.flatMap(({ cell, corners }) => corners.map((corner) => cell.corners[corner]));
  for (const vertex of new Set(vertices)) {
    const { reference, displacement } = solid.unknowns[vertex].nodes[0];
    const point = tank.locate(vec.from(tank.armOf(reference).map(parameter)), vec.from(displacement));
    const depth = tank.walls.map((wall) => wall.depth(point)).reduce((a, b) => max(a, b));
    context.warnIf(
      less(parameter(allowedDepth), depth),
      `the contact "${context.name}" is penetrated by over ${formatNumber(allowedDepth)} m, too deep for a part of that size`,
      "raise its `stiffness`",
    );
  }
}
