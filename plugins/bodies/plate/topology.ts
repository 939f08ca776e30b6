import { type PlateCell, type PlateMesh, vec, type Vector3 } from "../../../core/index.ts";

/** The fractions of a cell's corners. */
export const CORNERS = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
] as const;

export interface Spot {
  readonly cell: PlateCell;
  readonly u: number;
  readonly v: number;
}

/** The side of a cell from one of its corners to the next. */
export interface Side {
  readonly cell: PlateCell;
  readonly corner: number;
}

const ROUND_OFF = 1e-9;
/** Of the cells whose middles are nearest to a point, so many are searched for it first. */
const CANDIDATES = 12;

export const endsOf = ({ cell, corner }: Side): number[] => [cell.corners[corner], cell.corners[(corner + 1) % 4]];

export function spotOn({ cell, corner }: Side, fraction: number): Spot {
  const [from, to] = [CORNERS[corner], CORNERS[(corner + 1) % 4]];
  return { cell, u: from[0] + fraction * (to[0] - from[0]), v: from[1] + fraction * (to[1] - from[1]) };
}

/** The parts of a vector along two others, by least squares. */
export function partsAlong(vector: Vector3, a: Vector3, b: Vector3): [number, number] {
  const normal = vec.cross(a, b);
  const size = vec.dot(normal, normal);
  return [vec.dot(vec.cross(vector, b), normal) / size, vec.dot(vec.cross(a, vector), normal) / size];
}

function nearestIn(cell: PlateCell, point: Vector3): Spot & { distance: number } {
  const inside = (x: number): number => (x < ROUND_OFF ? 0 : x > 1 - ROUND_OFF ? 1 : x);
  let [u, v] = [0.5, 0.5];
  for (let iteration = 0, change = 1; iteration < 40 && change > 1e-14; iteration++) {
    const { position, du, dv } = cell.at(u, v);
    const [byU, byV] = partsAlong(vec.sub(point, position), du, dv);
    if (!Number.isFinite(byU + byV)) break;
    const next = [inside(u + byU), inside(v + byV)];
    change = Math.hypot(next[0] - u, next[1] - v);
    [u, v] = next;
  }
  return { cell, u, v, distance: vec.norm(vec.sub(point, cell.at(u, v).position)) };
}

/** Which cells of a mesh meet, and where points lie among them. */
export class Topology {
  private readonly mesh: PlateMesh;
  /** For each vertex, the sides that start there. */
  private readonly sidesFrom: Side[][];
  private middles: Vector3[] | undefined;

  constructor(mesh: PlateMesh) {
    this.mesh = mesh;
    this.sidesFrom = mesh.vertices.map(() => []);
    for (const cell of mesh.cells)
      cell.corners.forEach((vertex, corner) => this.sidesFrom[vertex].push({ cell, corner }));
  }

  /** The vertex at a spot, if there is one. */
  vertexAt(spot: Spot): number | undefined {
    const found = this.sideAt(spot);
    if (!found) return undefined;
    const [from, to] = endsOf(found.side);
    return found.fraction === 0 || from === to ? from : found.fraction === 1 ? to : undefined;
  }

  /** A vertex, in each cell that it belongs to. */
  spotsOf(vertex: number): Spot[] {
    return this.sidesFrom[vertex].map((side) => spotOn(side, 0));
  }

  /** The same point in each cell that it belongs to. */
  sharing(spot: Spot): Spot[] {
    const vertex = this.vertexAt(spot);
    if (vertex !== undefined) return this.spotsOf(vertex);
    const found = this.sideAt(spot);
    const opposite = found && this.opposite(found.side);
    return opposite ? [spot, spotOn(opposite, 1 - found.fraction)] : [spot];
  }

  /**
   * The cells whose middles give a smooth quantity at a spot, each with its share: its own, and the next each way.
   * At the boundary the one behind is taken, so the quantity is extrapolated.
   */
  middlesAbout({ cell, u, v }: Spot): { cell: PlateCell; share: number }[] {
    const others = (["du", "dv"] as const).flatMap((along, k) => {
      const offset = [u, v][k] - 0.5;
      const lengthOf = (of: PlateCell): number => vec.norm(of.at(0.5, 0.5)[along]);
      const found = (offset < 0 ? [-1, 1] : [1, -1]).flatMap((way) => {
        const corner = (2 + k - way) % 4;
        const next = this.opposite({ cell, corner });
        if (next?.corner !== (corner + 2) % 4) return [];
        return [{ cell: next.cell, share: (2 * way * offset) / (1 + lengthOf(next.cell) / lengthOf(cell)) }];
      });
      return found.slice(0, 1);
    });
    const own = { cell, share: others.reduce((rest, { share }) => rest - share, 1) };
    return [own, ...others].filter(({ share }) => Math.abs(share) > ROUND_OFF);
  }

  /** The nearest point of the mid-surface. One within `enough` ends the search. */
  nearest(point: Vector3, enough: number): Spot {
    const { cells } = this.mesh;
    this.middles ??= cells.map((cell) => cell.at(0.5, 0.5).position);
    const distances = this.middles.map(([x, y, z]) => (x - point[0]) ** 2 + (y - point[1]) ** 2 + (z - point[2]) ** 2);
    const byDistance = [...cells].sort((a, b) => distances[a.index] - distances[b.index]);
    let best = nearestIn(byDistance[0], point);
    for (let k = 1; k < cells.length && (k < CANDIDATES || best.distance > enough); k++) {
      const found = nearestIn(byDistance[k], point);
      if (found.distance < best.distance) best = found;
    }
    return best;
  }

  /** The sides that belong to one cell only. */
  boundary(): Side[] {
    return this.sidesFrom.flat().filter((side) => !this.opposite(side));
  }

  /** The sides along a chain of neighbouring vertices. */
  sidesAlong(chain: readonly number[]): Side[] {
    return chain.slice(1).map((to, k) => this.sideFrom(chain[k], to) ?? this.sideFrom(to, chain[k])!);
  }

  /** The chains of vertices that lead straight along the mesh from one vertex to another, shortest first. */
  linesBetween(from: number, to: number): number[][] {
    const lines = this.neighbours(from).map((second) => {
      const line = [from, second];
      while (line.at(-1) !== to && line.length <= this.mesh.vertices.length) {
        const behind = this.sidesFrom[line.at(-2)!].flatMap(({ cell }) => cell.corners);
        const ahead = this.neighbours(line.at(-1)!).filter((vertex) => !behind.includes(vertex));
        if (ahead.length !== 1 || ahead[0] === from) break;
        line.push(ahead[0]);
      }
      return line;
    });
    return lines.filter((line) => line.at(-1) === to).sort((a, b) => a.length - b.length);
  }

  private neighbours(vertex: number): number[] {
    const next = this.sidesFrom[vertex].flatMap(({ cell, corner }) =>
      [1, 3].map((k) => cell.corners[(corner + k) % 4]),
    );
    return [...new Set(next)].filter((other) => other !== vertex);
  }

  private sideFrom(from: number, to: number): Side | undefined {
    return this.sidesFrom[from].find((side) => endsOf(side)[1] === to);
  }

  private opposite(side: Side): Side | undefined {
    const [from, to] = endsOf(side);
    return from === to ? side : this.sideFrom(to, from);
  }

  private sideAt({ cell, u, v }: Spot): { side: Side; fraction: number } | undefined {
    const corner = [v === 0, u === 1, v === 1, u === 0].indexOf(true);
    return corner < 0 ? undefined : { side: { cell, corner }, fraction: [u, v, 1 - u, 1 - v][corner] };
  }
}
