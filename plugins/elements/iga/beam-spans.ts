import {
  type BeamCell,
  type BeamMesh,
  type BuildContext,
  gaussLegendre,
  lagrange,
  mat,
  type Matrix3,
  type Node,
  nurbsBasis,
  type QuadratureRule,
  vec,
  type Vector3,
} from "../../../core/index.ts";
import type { Place } from "../../sections/law.ts";
import { rotationNode } from "../rods/kinematics.ts";
import { LagrangeCell, type Sampled } from "../timoshenko/cell.ts";
import { projectionStrains } from "./beam-projection.ts";
import { type Integration, loneRules, type PatchRules, patchRules } from "./beam-rules.ts";
import { type Patch, patchesOf, patchLocator } from "./patch.ts";

/** The shapes of an element at a fraction of its parameter, and their derivatives by that fraction. */
type Basis = (u: number) => readonly (readonly number[])[];

function remembered<T>(valueAt: (u: number) => T): (u: number) => T {
  const known = new Map<number, T>();
  return (u) => known.get(u) ?? known.set(u, valueAt(u)).get(u)!;
}

/** An element on any basis. Its cell runs by fractions of the parameter, which need not be those of its length. */
export class Span extends LagrangeCell {
  readonly basis: Basis;
  /** Its length per length of the true path. */
  readonly stretch: number;

  constructor(cell: BeamCell, positions: readonly Node[], rotations: readonly Node[], basis: Basis) {
    super({ ...cell, at: remembered((u) => cell.at(u)) }, positions, rotations);
    this.basis = remembered(basis);
    const lengths = gaussLegendre(positions.length).map(({ at, weight }) => weight * vec.norm(this.along(at)));
    this.stretch = lengths.reduce((sum, length) => sum + length) / cell.length;
  }

  override shapes(u: number): number[] {
    return [...this.basis(u)[0]];
  }

  override geometry(u: number): { length: number; axes: Matrix3; slopes: number[] } {
    const along = this.along(u);
    const [length, tangent] = [vec.norm(along), vec.unit(along)];
    const side = vec.unit(vec.cross(tangent, mat.column(this.cell.at(u).axes, 1)));
    const slopes = this.basis(u)[1].map((slope) => slope / length);
    return { length, slopes, axes: mat.fromColumns(tangent, vec.cross(side, tangent), side) };
  }

  /** The points of a rule, weighted by their shares of the cell's length. */
  places(rule: QuadratureRule): Place[] {
    const { cell, stretch } = this;
    return rule.map(({ at, weight }) => ({ at, weight: (weight * vec.norm(this.along(at))) / cell.length, stretch }));
  }

  private along(u: number): Vector3 {
    const [origin, slopes] = [this.positions[0].reference, this.basis(u)[1]];
    return vec.add(...this.positions.map(({ reference }, a) => vec.scale(slopes[a], vec.sub(reference, origin))));
  }
}

/** The elements of a patch. Each has the control points of the one before it, moved on by one. */
export interface Row extends PatchRules {
  readonly spans: readonly Span[];
  /** At each point of each element, if its strains are projected. */
  readonly enhanced?: readonly (readonly Sampled[])[];
}

export interface Spot {
  readonly row: number;
  readonly span: number;
  readonly u: number;
}

export interface SpanMesh {
  readonly rows: readonly Row[];
  locate(cell: BeamCell, fraction: number): Spot;
}

/** Positions and rotations for the control points of each patch. Neighbours share those at their ends. */
function controlNodes(nets: readonly (readonly Vector3[])[], closed: boolean, body: BuildContext): Node[][][] {
  const make = (point: Vector3): Node[] => [body.node("position", point), rotationNode(body)];
  const start = make(nets[0][0]);
  let end = start;
  return nets.map((points, i) => {
    const pairs = [end, ...points.slice(1, -1).map(make)];
    end = closed && i === nets.length - 1 ? start : make(points.at(-1)!);
    return [0, 1].map((kind) => [...pairs, end].map((pair) => pair[kind]));
  });
}

export function lagrangeMesh(mesh: BeamMesh, degree: number, integration: Integration, body: BuildContext): SpanMesh {
  const nets = mesh.cells.map((cell) => Array.from({ length: degree + 1 }, (_, a) => cell.at(a / degree).position));
  const basis: Basis = (u) => [lagrange(degree, u, 1), lagrange(degree, u, 1, 1)];
  return {
    rows: controlNodes(nets, mesh.closed, body).map(([positions, rotations], i) => ({
      ...loneRules(integration, degree),
      spans: [new Span(mesh.cells[i], positions, rotations, basis)],
    })),
    locate: ({ ends: [row] }, u) => ({ row, span: 0, u }),
  };
}

function spanOf(patch: Patch, element: number, positions: readonly Node[], rotations: readonly Node[]): Span {
  const { curve, breaks } = patch;
  const [from, to] = breaks.slice(element, element + 2);
  const parameterOf = (u: number): number => (1 - u) * from + u * to;
  const cell: BeamCell = {
    ends: [element, element + 1],
    length: patch.lengthAt(to) - patch.lengthAt(from),
    at: (u) => patch.stationAt(parameterOf(u)),
  };
  const own = (nodes: readonly Node[]): Node[] => nodes.slice(element, element + curve.degree + 1);
  return new Span(cell, own(positions), own(rotations), (u) => {
    const [shapes, slopes] = nurbsBasis(curve, parameterOf(u), 1, element + curve.degree).derivatives;
    return [shapes, slopes.map((slope) => slope * (to - from))];
  });
}

export function splineMesh(mesh: BeamMesh, degree: number, integration: Integration, body: BuildContext): SpanMesh {
  const patches = patchesOf(mesh, degree);
  const nets = patches.map(({ curve }) => curve.points);
  const find = patchLocator(patches);
  return {
    rows: controlNodes(nets, mesh.closed, body).map(([positions, rotations], i) => {
      const { breaks } = patches[i];
      const spans = breaks.slice(1).map((_, element) => spanOf(patches[i], element, positions, rotations));
      const enhanced =
        integration === "projected" && spans.length > 1 ? projectionStrains(spans, breaks, body) : undefined;
      return { ...patchRules(integration, degree, spans.length, body), spans, enhanced };
    }),
    locate(cell, fraction) {
      const { patch, element, parameter } = find(cell, fraction);
      const [from, to] = patches[patch].breaks.slice(element, element + 2);
      return { row: patch, span: element, u: (parameter - from) / (to - from) };
    },
  };
}
