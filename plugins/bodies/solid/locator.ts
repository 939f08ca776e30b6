import {
  interpolateReference,
  mat,
  type Matrix3,
  type SolidBasis,
  type SolidCell,
  type SolidMesh,
  vec,
  type Vector3,
} from "../../../core/index.ts";
import { clampInto, REFERENCE_CELLS } from "./cells.ts";

export interface Spot {
  readonly cell: SolidCell;
  readonly local: Vector3;
}

export interface Found extends Spot {
  readonly position: Vector3;
  readonly distance: number;
}

/** The undeformed position of a point of a cell, and its derivatives by the local coordinates as columns. */
export function drawnAt(basis: SolidBasis, local: Vector3): { position: Vector3; jacobian: Matrix3 } {
  const { shapes, gradients } = basis.at(local);
  const [position, du, dv, dw] = [shapes, ...gradients].map((list) =>
    vec.from(interpolateReference(basis.nodes, list)),
  );
  return { position, jacobian: mat.fromColumns(du, dv, dw) };
}

const ITERATIONS = 30;

/** Finds the cells at a point, through a grid of buckets that are about as large as a cell. */
export class Locator {
  private readonly mesh: SolidMesh;
  private readonly bases: readonly SolidBasis[];
  private readonly buckets = new Map<string, SolidCell[]>();
  private readonly pitch: Vector3;

  constructor(mesh: SolidMesh, bases: readonly SolidBasis[]) {
    this.mesh = mesh;
    this.bases = bases;
    const boxes = mesh.cells.map((cell) => this.boxAbout(cell));
    this.pitch = vec.from(
      [0, 1, 2].map((k) => {
        const widths = boxes.map(([low, high]) => high[k] - low[k]);
        const mean = widths.reduce((total, width) => total + width) / widths.length;
        // The largest cell of a graded mesh must not fill thousands of buckets.
        return widths.reduce((pitch, width) => Math.max(pitch, width / 8), mean);
      }),
    );
    boxes.forEach((box, index) => {
      const [low, high] = box.map((corner) => this.bucketOf(corner));
      for (let i = low[0]; i <= high[0]; i++) {
        for (let j = low[1]; j <= high[1]; j++) for (let k = low[2]; k <= high[2]; k++) this.file([i, j, k], index);
      }
    });
  }

  /** The points of nearby cells that come closest to a point, nearest first. There is always one. */
  near(point: Vector3): Found[] {
    const cells = this.buckets.get(this.bucketOf(point).join()) ?? [this.nearestCell(point)];
    return cells.map((cell) => this.inCell(cell, point)).toSorted((a, b) => a.distance - b.distance);
  }

  private file(bucket: readonly number[], index: number): void {
    const key = bucket.join();
    if (!this.buckets.has(key)) this.buckets.set(key, []);
    this.buckets.get(key)!.push(this.mesh.cells[index]);
  }

  private bucketOf(point: Vector3): number[] {
    return point.map((x, k) => Math.floor(x / this.pitch[k]));
  }

  /** About the corners and the control points of the edges, with a margin for faces that bulge. */
  private boxAbout(cell: SolidCell): Vector3[] {
    const points = REFERENCE_CELLS[this.mesh.shape].neighbours.flatMap((others, from) => {
      const corner = this.mesh.vertices[cell.corners[from]];
      return [corner, ...others.map((to) => vec.add(corner, vec.scale(1 / 3, cell.tangent(from, to))))];
    });
    const [low, high] = [Math.min, Math.max].map((pick) =>
      vec.from([0, 1, 2].map((k) => pick(...points.map((point) => point[k])))),
    );
    const margin = vec.scale(0.1, vec.sub(high, low));
    return [vec.sub(low, margin), vec.add(high, margin)];
  }

  private nearestCell(point: Vector3): SolidCell {
    const { cells, vertices } = this.mesh;
    const distances = cells.map(({ corners }) =>
      corners.reduce((total, vertex) => total + vec.norm(vec.sub(vertices[vertex], point)), 0),
    );
    return cells[distances.reduce((best, distance, k) => (distance < distances[best] ? k : best), 0)];
  }

  /** Newton's method, kept inside the cell. */
  private inCell(cell: SolidCell, point: Vector3): Found {
    const { shape } = this.mesh;
    let local = REFERENCE_CELLS[shape].middle;
    for (let iteration = 0; ; iteration++) {
      const { position, jacobian } = drawnAt(this.bases[cell.index], local);
      const miss = vec.sub(point, position);
      const next = clampInto(shape, vec.add(local, mat.apply(mat.inverse(jacobian), miss)));
      if (iteration === ITERATIONS || !(vec.norm(vec.sub(next, local)) > 1e-13)) {
        return { cell, local, position, distance: vec.norm(miss) };
      }
      local = next;
    }
  }
}
