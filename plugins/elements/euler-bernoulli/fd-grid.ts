import {
  add,
  type BeamData,
  beamData,
  type BeamMesh,
  type BeamProps,
  type BuildContext,
  gaussLegendre,
  interpolate,
  mat,
  mul,
  type Node,
  parameter,
  type Scalar,
  sum,
  vec,
  type Vec3,
  type Vector3,
} from "../../../core/index.ts";
import { combine, differenceWeights, range, scaled, type Stencil } from "./fd-stencil.ts";

/** What the rest of the model does to an end. */
export interface EndUse {
  /** Whether a joint to the ground sets its deflection in every analysis. */
  readonly isHeld: boolean;
  /** The same for its angle. */
  readonly isClamped: boolean;
  /** The name of a declaration that holds or loads its angle. */
  readonly turnedBy: string | undefined;
}

/** An end, with the points counted inwards from it. */
export interface End {
  index(inwards: number): number;
  readonly angle: Node;
  /** The deflection of a point beyond that which it would have on the end's tangent. */
  offTangent(inwards: number): Stencil;
}

/** A quantity at each point. */
export type AtPoints = (i: number) => Stencil;

export interface Spin {
  readonly spin: number;
  readonly hub_radius: number;
}

const RULE = gaussLegendre(3);

/** The evenly spaced points of a straight planar beam, numbered from 0 to `n`. */
export class Grid {
  readonly n: number;
  readonly h: number;
  readonly body: BuildContext;
  readonly nodes: readonly Node[];
  readonly w: readonly Stencil[];
  readonly ends: readonly End[];
  readonly EI: readonly number[];
  readonly rhoA: readonly number[];
  readonly tangent: Vector3;
  readonly normal: Vector3;
  private readonly props: BeamProps & Spin;
  private readonly mesh: BeamMesh;

  constructor(props: BeamProps & Spin, mesh: BeamMesh, body: BuildContext) {
    const { cells, stations } = mesh;
    this.props = props;
    this.mesh = mesh;
    this.body = body;
    this.n = cells.length;
    this.h = cells[0].length;
    [this.tangent, this.normal] = [0, 1].map((k) => mat.column(stations[0].axes, k));
    this.nodes = stations.map(({ position }) => body.node("position", position));
    this.w = this.nodes.map((node) => new Map([[node, 1]]));
    this.ends = [this.endAt(0, 1), this.endAt(this.n, -1)];
    // At a step in the section, the two sides bend in series.
    const sides = range(0, this.n).map((i) => [this.dataAt(i - 1, 1), this.dataAt(i, 0)]);
    this.EI = sides.map(([before, after]) => 2 / (1 / before.EIz + 1 / after.EIz));
    this.rhoA = sides.map(([before, after]) => (before.rhoA + after.rhoA) / 2);
  }

  /** Beyond an end, that of the end. */
  dataAt(cell: number, u: number): BeamData<number> {
    const inside = Math.min(Math.max(cell, 0), this.n - 1);
    return beamData(this.props, this.mesh, this.mesh.cells[inside], inside === cell ? u : Number(cell > 0));
  }

  /** The length that the trapezoidal rule gives a point. */
  share(i: number): number {
    return i === 0 || i === this.n ? this.h / 2 : this.h;
  }

  /** The central difference at an inner point. */
  curvature(i: number): Stencil {
    return scaled(this.h ** -2, combine([1, -2, 1], this.w.slice(i - 1, i + 2)));
  }

  slope(cell: number): Stencil {
    return combine([-1 / this.h, 1 / this.h], this.w.slice(cell, cell + 2));
  }

  valueOf(stencil: Stencil): Scalar {
    const entries = [...stencil];
    const angles = entries.filter(([{ kind }]) => kind === "angle");
    return add(
      this.component(stencil, this.normal),
      sum(angles.map(([node, weight]) => mul(parameter(weight), node.displacement[0]))),
    );
  }

  /** The same sum of the displacements along the beam. */
  axialValueOf(stencil: Stencil): Scalar {
    return this.component(stencil, this.tangent);
  }

  /** The displacement in world axes, from its parts along and across the beam. */
  displacement(axial: Stencil, deflection: Stencil): Vec3 {
    return vec.add(vec.scale(this.axialValueOf(axial), this.tangent), vec.scale(this.valueOf(deflection), this.normal));
  }

  /** A derivative by length of the cubic through the values at the four points nearest to a place in a cell. */
  between(valueAt: AtPoints, cell: number, u: number, derivative: number): Stencil {
    const first = Math.max(0, Math.min(cell - 1, this.n - 3));
    const points = range(first, Math.min(first + 3, this.n));
    const offsets = points.map((i) => i - cell - u);
    return scaled(this.h ** -derivative, combine(differenceWeights(derivative, offsets), points.map(valueAt)));
  }

  /** A derivative by length of the deflection. */
  deflection(cell: number, u: number, derivative = 0): Stencil {
    return this.between((i) => this.w[i], cell, u, derivative);
  }

  /** The pull of the spinning mass in the middle of each cell, and half a cell beyond the tip, where it is negative. */
  centrifugalTensions(): number[] {
    const { spin, hub_radius: hub } = this.props;
    const pull = (cell: number, from: number): number =>
      RULE.reduce((total, { at, weight }) => {
        const u = from + at / 2;
        return total + (weight * this.h * this.dataAt(cell, u).rhoA * spin ** 2 * (hub + (cell + u) * this.h)) / 2;
      }, 0);
    const tensions = range(0, this.n).map(() => 0);
    if (spin === 0) return tensions;
    tensions[this.n] = -pull(this.n, 0);
    for (let cell = this.n - 1; cell >= 0; cell--) {
      tensions[cell] = tensions[cell + 1] + pull(cell + 1, 0) + pull(cell, 0.5);
    }
    return tensions;
  }

  private component(stencil: Stencil, direction: Vector3): Scalar {
    const entries = [...stencil].filter(([{ kind }]) => kind === "position");
    if (entries.length === 0) return 0;
    const [nodes, weights] = [entries.map(([node]) => node), entries.map(([, weight]) => weight)];
    return vec.dot(interpolate(nodes, weights), direction);
  }

  private endAt(point: number, direction: 1 | -1): End {
    const angle = this.body.node("angle");
    const index = (inwards: number): number => point + direction * inwards;
    const offTangent = (k: number): Stencil =>
      combine([1, -1, -direction * k * this.h], [this.w[index(k)], this.w[point], new Map([[angle, 1]])]);
    return { index, angle, offTangent };
  }
}

/** One way to write the bending of a grid. */
export interface Scheme {
  readonly fewestCells: number;
  /** The length whose mass a point has. */
  lengthOf(grid: Grid, i: number): number;
  /** The deflection that a spread load at a place in a cell works on. */
  bearing(grid: Grid, cell: number, u: number): Stencil;
  /** Adds its equations, and gives the moment at each point. `mirrors` asks for mirrored points beyond a support. */
  addBending(grid: Grid, uses: readonly EndUse[], mirrors: boolean): AtPoints;
  /** The cells before the tip in which it can take no moment. */
  readonly blindCells?: number;
}
