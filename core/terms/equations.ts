import { rate } from "../expression/calculus.ts";
import { type Expr, type Scalar, variable } from "../expression/expr.ts";
import { Graph } from "../expression/graph.ts";
import { add, mul, neg, sub, sum } from "../expression/scalar.ts";
import * as vec from "../expression/vector.ts";
import type { Vec3 } from "../expression/vector.ts";
import { isFieldLeaf, type NodalField } from "./node.ts";
import type { Template } from "./template.ts";

/** One component of one field: a row and a column of a term's pointwise tangent. */
export interface Direction {
  readonly field: number;
  readonly component: number;
}

/** The tangent is the sum of the derivatives by position, velocity and acceleration, each times one of these. */
export const COEFFICIENTS: readonly Expr[] = ["position", "velocity", "acceleration", "drift"].map(variable);

interface MassPoint {
  readonly mass: Scalar;
  readonly position: Vec3;
  readonly velocity: Vec3;
  readonly acceleration: Vec3;
}

const unitMotion = (size: number, component: number): number[] =>
  Array.from({ length: size }, (_, k) => Number(k === component));

const dependsOnVelocity = (formula: Scalar): boolean =>
  new Graph([formula]).leaves.some(({ leaf }) => isFieldLeaf(leaf!) && leaf.order === 1);

/** Derives from a template what its kernels compute at one point. */
export class Equations {
  readonly directions: readonly Direction[];
  private readonly template: Template;
  private readonly masses: readonly MassPoint[];
  private readonly holdsSpeed: readonly boolean[];
  private knownForces: Scalar[] | undefined;

  constructor(template: Template) {
    this.template = template;
    this.directions = template.fields.flatMap(({ standIn }, field) =>
      Array.from({ length: standIn.size }, (_, component) => ({ field, component })),
    );
    this.masses = massPointsOf(template);
    this.holdsSpeed = template.parts.conditions.map(dependsOnVelocity);
  }

  /** By direction: inertia plus resistance minus load, or for a multiplier its condition. */
  residual(): Scalar[] {
    const conditions = this.byRow(this.template.parts.conditions);
    return this.forces().map((force, d) => add(force, conditions[d]));
  }

  /** By direction, the conditions at position (0), velocity (1) or acceleration (2) level. */
  conditions(level: number): Scalar[] {
    return this.byRow(
      this.template.parts.conditions.map((condition, c) => {
        const order = level - Number(this.holdsSpeed[c]);
        return order < 0 ? 0 : order === 0 ? condition : order === 1 ? rate(condition) : rate(rate(condition));
      }),
    );
  }

  /** Whether the tangent is sure to be symmetric: it comes from energies and conditions of the positions, and from constant masses. */
  get isSymmetric(): boolean {
    const { fields, parts } = this.template;
    const [strainEnergy, potential, kineticEnergy, dissipation] = parts.scalars;
    const energies = new Graph([strainEnergy, potential, ...parts.conditions]);
    const inertia = new Graph([
      kineticEnergy,
      dissipation,
      ...this.masses.flatMap(({ mass, velocity }) => [mass, ...velocity]),
    ]);
    const uses = (graph: Graph, order: number): boolean =>
      graph.leaves.some(({ leaf }) => isFieldLeaf(leaf!) && leaf.order === order);
    return (
      parts.forceValues.length + parts.flowingMasses.length === 0 &&
      fields.every(({ standIn }) => standIn.kind !== "rotation") &&
      [...energies.nodes, ...inertia.nodes].every(({ op }) => op !== "withSlope") &&
      !uses(energies, 1) &&
      !uses(inertia, 0)
    );
  }

  /** By row and column. Constraint rows and columns are not multiplied by the coefficients. */
  tangent(): Scalar[][] {
    const { conditions } = this.template.parts;
    const forces = this.forces();
    const graph = new Graph([...forces, ...conditions]);
    const [byPosition, byVelocity, byAcceleration, drift] = COEFFICIENTS;
    const columns = this.directions.map((direction) => {
      const [K, C, M] = [0, 1, 2].map((order) => this.derivatives(graph, direction, order));
      const isMultiplier = this.standInOf(direction).kind === "multiplier";
      const rows = this.byRow(
        this.holdsSpeed.map((speed, c) => {
          const r = forces.length + c;
          return speed ? add(C[r], mul(drift, K[r])) : K[r];
        }),
      );
      return rows.map((row, r) =>
        add(row, mul(isMultiplier ? 1 : byPosition, K[r]), mul(byVelocity, C[r]), mul(byAcceleration, M[r])),
      );
    });
    return this.directions.map((_, row) => columns.map((column) => column[row]));
  }

  /** The term's own reports and those that the core makes, without any that are always zero. */
  reports(): Map<string, Scalar> {
    const { parts, reportNames } = this.template;
    const [strainEnergy, , kineticEnergy] = parts.scalars;
    const overMasses = (value: (point: MassPoint) => Scalar): Scalar =>
      sum(this.masses.map((point) => mul(point.mass, value(point))));
    const reports = new Map<string, Scalar>([
      ["strainEnergy", strainEnergy],
      ["potential", this.potential()],
      [
        "kineticEnergy",
        add(
          kineticEnergy,
          overMasses(({ velocity }) => mul(0.5, vec.dot(velocity, velocity))),
        ),
      ],
      ["mass", overMasses(() => 1)],
      ...["massX", "massY", "massZ"].map((name, k) => [name, overMasses(({ position }) => position[k])] as const),
    ]);
    reportNames.forEach((name, r) => reports.set(name, add(reports.get(name) ?? 0, parts.reports[r])));
    return new Map([...reports].filter(([, value]) => value !== 0));
  }

  private potential(): Scalar {
    const { scalars, gravity } = this.template.parts;
    return sub(
      scalars[1],
      sum(this.masses.map(({ mass, position }) => mul(mass, vec.dot(vec.from(gravity), position)))),
    );
  }

  private forces(): Scalar[] {
    if (this.knownForces) return this.knownForces;
    const { scalars, forceValues, forceVelocities, multipliers, conditions } = this.template.parts;
    const [strainEnergy, , kineticEnergy, dissipation] = scalars;
    const weighted = (wantSpeed: boolean): [Scalar, Scalar][] =>
      conditions.flatMap((condition, c) => (this.holdsSpeed[c] === wantSpeed ? [[condition, multipliers[c]]] : []));
    const byPosition = gradientOf([[sub(add(strainEnergy, this.potential()), kineticEnergy), 1], ...weighted(false)]);
    const byVelocity = gradientOf([
      [dissipation, 1],
      ...forceVelocities.map((velocity, k) => [velocity, neg(forceValues[k])] as const),
      ...weighted(true),
      ...this.masses.flatMap(({ mass, position, acceleration }) =>
        rate(position).map((velocity, k) => [velocity, mul(mass, acceleration[k])] as const),
      ),
    ]);
    const momenta = gradientOf([[kineticEnergy, 1]]);
    return (this.knownForces = this.template.fields.flatMap(({ standIn }): Scalar[] => {
      if (standIn.kind === "multiplier") return [0];
      const [coordinates, velocities] = [standIn.leaves(0), standIn.leaves(1)];
      const momentum = velocities.map(momenta);
      // Lagrange's equations gain this term for velocities that are taken in turning axes.
      const gyroscopic = standIn.kind === "rotation" ? vec.cross(vec.from(velocities), vec.from(momentum)) : vec.ZERO;
      return rate(momentum).map((inertia, k) => {
        const change = standIn.changeUnder(unitMotion(standIn.size, k));
        const resistance = sum(coordinates.map((coordinate, j) => mul(byPosition(coordinate), change[j])));
        return add(inertia, gyroscopic[k] ?? 0, resistance, byVelocity(velocities[k]));
      });
    }));
  }

  private derivatives(graph: Graph, direction: Direction, order: number): Scalar[] {
    const standIn = this.standInOf(direction);
    const motion = unitMotion(standIn.size, direction.component);
    const change = order === 0 ? standIn.changeUnder(motion) : motion;
    return graph.forward(({ leaf }) =>
      isFieldLeaf(leaf!) && leaf.field === standIn && leaf.order === order ? change[leaf.component] : 0,
    );
  }

  private standInOf({ field }: Direction): NodalField {
    return this.template.fields[field].standIn;
  }

  /** Spreads one value for each condition over the directions of their multipliers. */
  private byRow(values: readonly Scalar[]): Scalar[] {
    const { multipliers } = this.template.parts;
    return this.directions.map((direction) =>
      sum(values.filter((_, c) => multipliers[c] === this.standInOf(direction).leaves(0)[0])),
    );
  }
}

function gradientOf(terms: readonly (readonly [formula: Scalar, weight: Scalar])[]): (leaf: Expr) => Scalar {
  const gradient = new Graph(terms.map(([formula]) => formula)).reverse(terms.map(([, weight]) => weight));
  return (leaf) => gradient.get(leaf) ?? 0;
}

function massPointsOf({ parts: { masses, flowingMasses } }: Template): MassPoint[] {
  const points: MassPoint[] = [];
  for (let k = 0; k < masses.length; k += 4) {
    const position = vec.from(masses.slice(k + 1, k + 4));
    const velocity = rate(position);
    points.push({ mass: masses[k], position, velocity, acceleration: rate(velocity) });
  }
  for (let k = 0; k < flowingMasses.length; k += 10) {
    const [position, velocity, acceleration] = [1, 4, 7].map((at) => vec.from(flowingMasses.slice(k + at, k + at + 3)));
    points.push({ mass: flowingMasses[k], position, velocity, acceleration });
  }
  return points;
}
