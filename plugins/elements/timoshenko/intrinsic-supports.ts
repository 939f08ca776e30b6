import { type BeamCell, type BeamMesh, type BuildContext, type Node, type Station } from "../../../core/index.ts";

/** A point of the beam, which has a velocity and an angular velocity. Their integrals are its pose. */
export interface Point {
  readonly station: Station;
  readonly position: Node;
  readonly turn: Node;
}

/** The points that give the strains of one place, and the length of beam that those strains stand for. */
export interface Support {
  readonly points: readonly Point[];
  /** The shares of the points in the cross-sections at both ends of that length, and in the axes of the strains. */
  readonly from: readonly number[];
  readonly to: readonly number[];
  readonly frame: readonly number[];
  readonly start: number;
  readonly length: number;
  /** Where the section is read. */
  readonly cell: BeamCell;
  readonly at: number;
}

export interface Supports {
  readonly supports: readonly Support[];
  /** The index of the support that covers a fraction of a cell. */
  indexAt(cell: BeamCell, u: number): number;
}

export const pointAt = (station: Station, body: BuildContext): Point => ({
  station,
  position: body.node("position", station.position),
  turn: body.node(body.space === "planar" ? "angle" : "rotation"),
});

/** Strains between the points, each from its two neighbours. */
export function staggered(mesh: BeamMesh, points: readonly Point[]): Supports {
  const supports = mesh.cells.map((cell) => ({
    points: cell.ends.map((index, end) => ({ ...points[index], station: cell.at(end) })),
    from: [1, 0],
    to: [0, 1],
    frame: [0.5, 0.5],
    start: cell.at(0).s,
    length: cell.length,
    cell,
    at: 0.5,
  }));
  return { supports, indexAt: ({ ends }) => ends[0] };
}

/**
 * Strains at the points, from three inside and two at the start. Those of the last point are set by its load: they
 * lead to a cross-section without mass, on which loads and joints act.
 */
export function central(mesh: BeamMesh, points: readonly Point[], body: BuildContext): Supports {
  if (mesh.closed) body.fail("the central stencil needs two ends", { key: "element", hint: "leave `stencil` out" });
  const { cells } = mesh;
  const chain = [...points, pointAt(mesh.stations.at(-1)!, body)];
  const supports = points.map(({ station }, i): Support => {
    const [before, after] = [i - 1, i].map((k) => (cells[k]?.length ?? 0) / 2);
    const isLast = i === cells.length;
    const shares =
      i === 0
        ? { from: [1, 0], to: [0.5, 0.5], frame: [1, 0] }
        : { from: [0.5, 0.5, 0], to: isLast ? [0, 0, 1] : [0, 0.5, 0.5], frame: [0, 1, 0] };
    const place = { cell: cells[i - Number(isLast)], at: Number(isLast) };
    const own = chain.slice(Math.max(i - 1, 0), i + 2);
    return { points: own, ...shares, ...place, start: station.s - before, length: before + after };
  });
  return { supports, indexAt: ({ ends }, u) => ends[u < 0.5 ? 0 : 1] };
}
