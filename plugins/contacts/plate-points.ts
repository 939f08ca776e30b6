import {
  interpolate,
  interpolateReference,
  parameter,
  type PlateCell,
  type PlateGeometry,
  vec,
  type Vec3,
  type Vector3,
} from "../../core/index.ts";

/** A point of a plate's mid-surface, as drawn. */
export interface PlateSpot {
  readonly cell: PlateCell;
  readonly shapes: Readonly<Record<"value" | "du" | "dv", readonly number[]>>;
  readonly position: Vector3;
  readonly du: Vector3;
  readonly dv: Vector3;
  readonly normal: Vector3;
  /** That which it stands for. */
  readonly area: number;
}

/** `share` is the part of the cell that it stands for. */
export function spotAt(plate: PlateGeometry, cell: PlateCell, u: number, v: number, share: number): PlateSpot {
  const surface = plate.midSurface(cell);
  const shapes = surface.shapes(u, v);
  const [position, du, dv] = [shapes.value, shapes.du, shapes.dv].map((each) =>
    vec.from(interpolateReference(surface.nodes, each)),
  );
  const area = vec.cross(du, dv);
  return { cell, shapes, position, du, dv, normal: vec.unit(area), area: share * vec.norm(area) };
}

/** Where a spot is now, and its unit normal. Much cheaper to make than a site. */
export function poseOf(plate: PlateGeometry, spot: PlateSpot): Record<"position" | "normal", Vec3> {
  const { nodes } = plate.midSurface(spot.cell);
  const now = (drawn: Vector3, shapes: readonly number[]): Vec3 =>
    vec.add(vec.from(drawn.map(parameter)), interpolate(nodes, shapes));
  const { value, du, dv } = spot.shapes;
  return { position: now(spot.position, value), normal: vec.unit(vec.cross(now(spot.du, du), now(spot.dv, dv))) };
}
