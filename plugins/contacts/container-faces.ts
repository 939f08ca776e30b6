import { mat, type SolidFace, type SolidGeometry, vec, type Vector3 } from "../../core/index.ts";
import { combination } from "../elements/continuum/geometry.ts";
import type { WallPoint } from "./container-law.ts";
import type { Tank, Wall } from "./container-walls.ts";

export interface ContainedFace {
  readonly face: SolidFace;
  readonly nodes: ReturnType<SolidGeometry["pointsOn"]>["nodes"];
  readonly points: readonly { weight: number; shapes: { moved: readonly number[] }; data: WallPoint }[];
  /** The wall that it lies on at the start, if it is of a liquid. */
  readonly wetted: Wall | undefined;
  /** How far it starts beyond the walls that it does not wet. */
  readonly overlap: number;
}

/** Gauss points each way, which hold all of a cubic face. */
const POINTS = 4;
/** A face lies on a wall within these shares of its size, since cells only come close to a curve. */
const ON_FLAT = 1e-3;
const ON_CURVE = 0.05;
/** The cosine of the largest angle between the two. */
const ALIGNED = 0.9;
/** The outermost points of a free surface lie within this share of a face's size from the wall. */
const REACH = 0.25;

export function containFace(face: SolidFace, solid: SolidGeometry, tank: Tank): ContainedFace {
  const { liquid } = solid;
  const { nodes, points } = solid.pointsOn(face, POINTS);
  const size = Math.sqrt(points.reduce((area, { weight }) => area + weight, 0));
  const inTank = (point: Vector3): Vector3 => tank.drawnDirection(tank.armOf(point));
  const depthIn = (wall: Wall, point: Vector3): number => wall.depth(inTank(point)) as number;
  const liesOn = (wall: Wall): boolean =>
    points.every(({ drawn: { value, du, dv } }) => {
      const normal = mat.apply(tank.drawnAxes, wall.normalAt(inTank(value)) as Vector3);
      const isNear = Math.abs(depthIn(wall, value)) < (wall.normal ? ON_FLAT : ON_CURVE) * size;
      return isNear && vec.dot(normal, vec.unit(vec.cross(du, dv))) > ALIGNED;
    });
  const wetted = liquid && tank.walls.find(liesOn);
  const wets = tank.walls.map((wall) => Number(wall === wetted));
  const sunk = nodes.map((node) => liquid?.displacementOf(node) ?? vec.ZERO);
  const dry = tank.walls.filter((wall) => wall !== wetted);
  return {
    face,
    nodes,
    wetted,
    overlap: Math.max(...points.flatMap(({ drawn }) => dry.map((wall) => depthIn(wall, drawn.value)))),
    points: points.map(({ weight, shapes, drawn }) => {
      const start = vec.add(drawn.value, combination(sunk, shapes.value));
      const [du, dv] = (["du", "dv"] as const).map((name) => vec.add(drawn[name], combination(sunk, shapes[name])));
      const perArea = wetted ? liquid!.pressureAt(drawn.value) / vec.norm(vec.cross(drawn.du, drawn.dv)) : 0;
      const traction = tank.drawnDirection(vec.scale(perArea, vec.cross(du, dv)));
      const normal = (wetted?.normalAt(inTank(start)) ?? vec.X) as Vector3;
      const preload = vec.dot(traction, normal) / vec.dot(normal, normal);
      const data = {
        arm: tank.armOf(drawn.value),
        start: inTank(start),
        wets,
        offset: wetted ? depthIn(wetted, start) : 0,
        preload,
        skew: vec.sub(traction, vec.scale(preload, normal)),
        reach: liquid ? REACH * size : 0,
      };
      return { weight, shapes: { moved: shapes.value }, data };
    }),
  };
}
