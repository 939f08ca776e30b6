import {
  type Body,
  type BuildContext,
  mat,
  type Physics,
  type Region,
  type RegionIntegral,
  type Scalar,
  type Site,
  type SolidCell,
  type SolidFace,
  type SolidGeometry,
  vec,
  type Vec3,
  type Vector3,
} from "../../../core/index.ts";
import { cellRule, REFERENCE_CELLS } from "./cells.ts";
import { spansOf } from "./faces.ts";
import { drawnAt, type Spot } from "./locator.ts";

export type SolidLike = Body & { readonly solid: SolidGeometry };
/** Some corners of a cell: a point, an edge, a face or all of it. */
export type Part = SolidFace;
export type Weighted = Spot & { readonly weight: number };

/** Gauss points each way. They integrate the product of two shapes. */
export const POINTS = 4;

/** `points` are for loads that need a site each. */
export function regionOf(
  body: SolidLike,
  parts: readonly Part[],
  points: () => Weighted[],
  integral?: RegionIntegral,
): Region {
  const { solid } = body;
  // Its points and the slopes between them say all about how a region turns. An angle more would hold its shear.
  const bare = ({ cell, corners }: Part): [number, () => Site][] =>
    corners.map((corner) => [
      cell.corners[corner],
      (): Site => bareSite(solid.siteAt(cell, REFERENCE_CELLS[solid.shape].corners[corner])),
    ]);
  let bySite: Map<Site, Vector3[]> | undefined;
  const held = (): Map<Site, Vector3[]> => {
    if (bySite) return bySite;
    if (solid.collocation) {
      const spots = solid.collocation.filter((spot) => parts.some((part) => liesIn(part, spot)));
      return (bySite = new Map(spots.map(({ cell, local }) => [bareSite(solid.siteAt(cell, local)), []])));
    }
    const sites = new Map(parts.flatMap(bare));
    return (bySite = new Map([...spansOf(solid, parts)].map(([vertex, span]) => [sites.get(vertex)!(), span])));
  };
  return {
    kind: "region",
    body,
    samples: () => points().map(({ cell, local, weight }) => ({ site: solid.siteAt(cell, local), weight })),
    nodes: () => [...held().keys()],
    tangentsAt: solid.collocation ? undefined : (node): Vector3[] => held().get(node)!,
    integral,
  };
}

/** Whether a point of a brick has each local coordinate that all the corners of a part share. */
function liesIn({ cell, corners }: Part, spot: Spot): boolean {
  const ends = corners.map((corner) => REFERENCE_CELLS.hexahedron.corners[corner]);
  return cell === spot.cell && spot.local.every((x, k) => ends.some((end) => end[k] === x || end[k] !== ends[0][k]));
}

const bareSites = new WeakMap<Site, Site>();

/** Made once, so that joints which share a vertex know it. */
function bareSite(site: Site): Site {
  if (!bareSites.has(site)) bareSites.set(site, { ...site, rotation: undefined });
  return bareSites.get(site)!;
}

export function regionOfFaces(body: SolidLike, faces: readonly SolidFace[]): Region {
  const { solid } = body;
  const points = (): Weighted[] =>
    faces.flatMap((face) => solid.pointsOn(face, POINTS).points.map((point) => ({ ...point, cell: face.cell })));
  return regionOf(body, faces, points, solid.integralOver(faces));
}

export function regionOfCells(body: SolidLike, cells: readonly SolidCell[]): Region {
  const { shape, bases } = body.solid;
  const rule = cellRule(shape, POINTS);
  const weights = new Map<number, number[]>();
  const weightsOf = ({ index }: SolidCell): number[] => {
    const basis = bases[index];
    if (!weights.has(basis.likeness)) {
      const volumes = rule.map(({ local, weight }) => weight * mat.determinant(drawnAt(basis, local).jacobian));
      weights.set(basis.likeness, volumes);
    }
    return weights.get(basis.likeness)!;
  };
  const pointsIn = (cell: SolidCell): Weighted[] => weightsOf(cell).map((weight, p) => ({ ...rule[p], cell, weight }));
  const add: RegionIntegral["add"] = (context: BuildContext, pointwise) => {
    const physics = ({ moved }: { moved: Vec3 }, { drawn }: { drawn: readonly Scalar[] }): Physics =>
      pointwise({ position: vec.add(vec.from(drawn), moved), volume: 1 });
    for (const cell of cells) {
      const basis = bases[cell.index];
      const points = pointsIn(cell).map(({ local, weight }) => ({
        weight,
        shapes: { moved: basis.at(local).shapes },
        data: { drawn: drawnAt(basis, local).position },
      }));
      context.addIntegral({ fields: { moved: basis.nodes }, points, physics });
    }
  };
  const measure = (): number => cells.flatMap(weightsOf).reduce((total, weight) => total + weight, 0);
  const parts = cells.map((cell) => ({ cell, corners: [...cell.corners.keys()] }));
  return regionOf(body, parts, () => cells.flatMap(pointsIn), { measure, add });
}
