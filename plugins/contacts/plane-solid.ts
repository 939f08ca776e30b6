import { type Body, interpolateReference, type Site, type SolidFace, vec, type Vector3 } from "../../core/index.ts";
import { nameOf, verticesOf } from "../bodies/gmsh/groups.ts";
import { REFERENCE_CELLS } from "../bodies/solid/cells.ts";
import { meanPoint } from "../common/places.ts";
import type { SurfacePoint } from "./plane-surface.ts";

/** By the corners of a face, the shares of a corner, of the middle of a side and of its middle. Exact for cubics. */
const SHARES: Readonly<Record<number, readonly number[]>> = { 3: [1 / 20, 2 / 15, 9 / 20], 4: [1 / 36, 1 / 9, 4 / 9] };

/** Each is the middle of some corners. Corners and sides are among them, so that an edge touches too. */
function spotsOn({ cell, corners }: SolidFace): (SolidFace & { share: number })[] {
  const [corner, side, middle] = SHARES[corners.length];
  return [
    ...corners.map((own) => ({ cell, corners: [own], share: corner })),
    ...corners.map((own, k) => ({ cell, corners: [own, corners.at(k - 1)!], share: side })),
    { cell, corners, share: middle },
  ];
}

/** The area of the faces at a point that lie as the one which looks most towards the plane: a box's rim is no stiffer. */
function areaAt(shares: readonly Vector3[], normal: Vector3): number {
  const facing = shares
    .map((share) => vec.unit(share))
    .reduce((a, b) => (vec.dot(b, normal) < vec.dot(a, normal) ? b : a));
  return shares.reduce((total, share) => total + Math.max(vec.dot(share, facing), 0), 0);
}

/** The points of a solid's outer faces. Its mass rests evenly on the area that it shows a plane with this normal. */
export function solidSurface(body: Body, normal: Vector3): SurfacePoint[] {
  const solid = body.solid!;
  const spots = new Map<string, { spot: SolidFace; shares: Vector3[] }>();
  let shown = 0;
  for (const face of solid.outerFaces) {
    const { points } = solid.pointsOn(face, 2);
    const area = vec.add(
      ...points.map(({ weight, drawn }) => vec.scale(weight, vec.unit(vec.cross(drawn.du, drawn.dv)))),
    );
    shown += Math.abs(vec.dot(area, normal)) / 2;
    for (const spot of spotsOn(face)) {
      const name = nameOf(verticesOf(spot));
      spots.set(name, { spot, shares: [...(spots.get(name)?.shares ?? []), vec.scale(spot.share, area)] });
    }
  }
  const thickness = body.whole!.integral!.measure() / shown;
  const { youngsModulus } = solid.material;
  return [...spots.values()].map(({ spot: { cell, corners }, shares }) => {
    const area = areaAt(shares, normal);
    const local = meanPoint(corners.map((corner) => REFERENCE_CELLS[solid.shape].corners[corner]));
    const basis = solid.bases[cell.index];
    const reference = vec.from(interpolateReference(basis.nodes, basis.at(local).shapes));
    const site: Site = { kind: "site", body, reference, position: solid.positionAt(cell, local) };
    return {
      site,
      radius: 0,
      area,
      mass: (body.mass * area) / shown,
      thickness,
      youngsModulus,
      allowedDepth: thickness / 10,
    };
  });
}
