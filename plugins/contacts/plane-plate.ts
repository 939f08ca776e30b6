import { type BuildContext, gaussLobatto, parameter, type PlateGeometry, vec, type Vector3 } from "../../core/index.ts";
import { type Plane, type PlaneLaw, planePoint } from "./plane-point.ts";
import { type PlateSpot, poseOf, spotAt } from "./plate-points.ts";

/** Corners, middles of sides and middle, so that edges touch too, and an even load leaves a plate flat. */
const RULE = gaussLobatto(3);

/** Cells share the spots on their sides. */
export function spotsOf(plate: PlateGeometry): PlateSpot[] {
  const spots = new Map<string, PlateSpot>();
  for (const cell of plate.cells) {
    const [a, b, c, d] = cell.corners;
    const between = [[a], [a, d], [d], [a, b], [a, b, c, d], [d, c], [b], [b, c], [c]];
    between.forEach((vertices, k) => {
      const [u, v] = [RULE[Math.floor(k / 3)], RULE[k % 3]];
      const spot = spotAt(plate, cell, u.at, v.at, u.weight * v.weight);
      // A side that has shrunk to a pole has no normal, and stands for no area.
      if (new Set(vertices).size === 1 && cell.corners.filter((corner) => corner === vertices[0]).length > 1) return;
      const key = vertices.toSorted((i, j) => i - j).join();
      spots.set(key, { ...spot, area: spot.area + (spots.get(key)?.area ?? 0) });
    });
  }
  return [...spots.values()];
}

/** The point of a face that lies lowest along a normal, as drawn. */
export function lowestPoint({ thickness }: PlateGeometry, spots: readonly PlateSpot[], up: Vector3): Vector3 {
  const points = spots.map(({ position, normal }) =>
    vec.sub(position, vec.scale((Math.sign(vec.dot(normal, up)) * thickness) / 2, normal)),
  );
  return points.reduce((a, b) => (vec.dot(b, up) < vec.dot(a, up) ? b : a));
}

/** Adds both faces. `law` is per area. */
export function addPlateOnPlane(
  plate: PlateGeometry,
  spots: readonly PlateSpot[],
  plane: Plane,
  law: PlaneLaw,
  context: BuildContext,
): void {
  for (const spot of spots) {
    const { position, normal } = poseOf(plate, spot);
    const [stiffness, damping, mass, weight] = [law.stiffness, law.damping, law.mass, law.weight].map(
      (value) => value * spot.area,
    );
    for (const side of [-1, 1]) {
      const site = { position: vec.add(position, vec.scale(parameter((side * plate.thickness) / 2), normal)) };
      context.addTerm(planePoint({ site, radius: 0 }, plane, { ...law, stiffness, damping, mass, weight }, context));
    }
  }
}
