import { type BuildContext, gaussLegendre, mat, type Region, type Site, vec } from "../../../core/index.ts";
import { groupNamed } from "../gmsh/groups.ts";
import { REFERENCE_CELLS } from "./cells.ts";
import { drawnAt } from "./locator.ts";
import { type Part, POINTS, regionOf, regionOfCells, regionOfFaces, type SolidLike, type Weighted } from "./regions.ts";

/** The corners of the points, edges, faces or whole of a cell. */
function cornerSets({ solid }: SolidLike, dimension: number): readonly (readonly number[])[] {
  const { neighbours, faces } = REFERENCE_CELLS[solid.shape];
  const edges = neighbours.flatMap((ends, from) => ends.filter((to) => to > from).map((to) => [from, to]));
  return [neighbours.map((_, corner) => [corner]), edges, faces, [[...neighbours.keys()]]][dimension];
}

function pointsAlong({ solid }: SolidLike, { cell, corners }: Part): Weighted[] {
  const [from, to] = corners.map((corner) => REFERENCE_CELLS[solid.shape].corners[corner]);
  if (!to) return [{ cell, local: from, weight: 1 }];
  return gaussLegendre(POINTS).map(({ at, weight }) => {
    const local = vec.add(from, vec.scale(at, vec.sub(to, from)));
    const { jacobian } = drawnAt(solid.bases[cell.index], local);
    return { cell, local, weight: weight * vec.norm(mat.apply(jacobian, vec.sub(to, from))) };
  });
}

/** A physical group of the body's mesh file. One of a single point is a site. */
export function groupOf(body: SolidLike, name: string, context: BuildContext): Site | Region {
  const { cells, groups, vertices } = body.solid;
  const { dimension, parts } = groupNamed(body.name, groups, name, context, (of) => {
    const sets = cornerSets(body, of);
    return cells.flatMap((cell) => sets.map((corners) => ({ cell, corners })));
  });
  if (dimension === 3) {
    return regionOfCells(
      body,
      parts.map(({ cell }) => cell),
    );
  }
  if (dimension === 2) return regionOfFaces(body, parts);
  const [{ cell, corners }] = parts;
  if (dimension === 0 && parts.length === 1) return body.siteAt(vertices[cell.corners[corners[0]]]);
  return regionOf(body, parts, () => parts.flatMap((part) => pointsAlong(body, part)));
}
