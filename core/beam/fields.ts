import { lagrange } from "../basis/polynomials.ts";
import type { QuadratureRule } from "../basis/quadrature.ts";
import type { Scalar } from "../expression/expr.ts";
import { add } from "../expression/scalar.ts";
import * as vec from "../expression/vector.ts";
import type { Vec3 } from "../expression/vector.ts";
import type { BuildContext } from "../plugin/context.ts";
import type { BeamCell, BeamMesh, Station } from "../plugin/kinds.ts";
import { interpolateCurrent, interpolateReference } from "../terms/interpolation.ts";
import type { Node } from "../terms/node.ts";
import type { Integral, Physics } from "../terms/physics.ts";
import { type BeamData, beamData, cellNodes } from "./cells.ts";
import type { BeamProps } from "./define-beam.ts";

/** A quantity along a beam: in each cell, the sum of some nodes times their shapes. No node may be a rotation. */
export interface BeamField {
  nodes(cell: BeamCell): readonly Node[];
  shapes(cell: BeamCell, u: number): readonly number[];
}

/** A point of a beam: its data, and each field as it is now and as it was drawn. A single number is component 0. */
export type BeamPoint<F extends string> = BeamData & Record<"now" | "drawn", Record<F, Vec3>>;

export interface BeamFields<F extends string> {
  /** Adds a physics per undeformed length. It is traced once for all who pass the same function. */
  integrate(rule: QuadratureRule, physics: (point: BeamPoint<F>) => Physics): void;
  /** The point at a fraction of a cell, for its site. */
  at(cell: BeamCell, u: number): BeamPoint<F>;
}

/** A polynomial in each cell, on new nodes, and its derivative by undeformed length. */
export function lagrangeField(mesh: BeamMesh, degree: number, make: (at: Station) => Node): [BeamField, BeamField] {
  const nodes = cellNodes(mesh, degree, make);
  return [
    { nodes, shapes: (cell, u) => lagrange(degree, u, cell.length) },
    { nodes, shapes: (cell, u) => lagrange(degree, u, cell.length, 1) },
  ];
}

type Pointwise = Integral<string, Record<string, number | readonly number[]>, never>["physics"];

/** The core knows a physics by its function, so each keeps one adapter. */
const adapters = new WeakMap<object, Pointwise>();

const drawnKey = (name: string): string => `drawn ${name}`;

function each<F extends string, T>(names: readonly F[], valueOf: (name: F) => T): Record<F, T> {
  return Object.fromEntries(names.map((name) => [name, valueOf(name)])) as Record<F, T>;
}

function adapterOf<F extends string>(physics: (point: BeamPoint<F>) => Physics): Pointwise {
  const adapter: Pointwise = (changes, data) => {
    const names = Object.keys(changes) as F[];
    const drawn = each(names, (name) => vec.from(data[drawnKey(name)] as readonly Scalar[]));
    const now = each(names, (name) => vec.from(changes[name].map((change, k) => add(drawn[name][k], change))));
    return physics({ ...(data as unknown as BeamData), now, drawn });
  };
  if (!adapters.has(physics)) adapters.set(physics, adapter);
  return adapters.get(physics)!;
}

/** Lets one function of a point serve both the integrals of a mesh and its sites. */
export function beamFields<F extends string>(
  mesh: BeamMesh,
  body: BuildContext,
  props: BeamProps,
  fields: Readonly<Record<F, BeamField>>,
): BeamFields<F> {
  const names = Object.keys(fields) as F[];
  const nodesOf = (cell: BeamCell): Record<F, readonly Node[]> => each(names, (name) => fields[name].nodes(cell));
  const shapesAt = (cell: BeamCell, u: number): Record<F, readonly number[]> =>
    each(names, (name) => fields[name].shapes(cell, u));
  const unfit = names.find((name) =>
    fields[name].nodes(mesh.cells[0]).some(({ kind, size }) => kind === "rotation" || size > 3),
  );
  if (unfit) throw new TypeError(`the field "${unfit}" has rotations or more than three components: use addIntegral`);
  return {
    integrate(rule, physics) {
      for (const cell of mesh.cells) {
        const nodes = nodesOf(cell);
        const points = rule.map(({ at, weight }) => {
          const shapes = shapesAt(cell, at);
          const data: Record<string, number | number[]> = beamData(props, mesh, cell, at);
          for (const name of names) data[drawnKey(name)] = drawnValue(nodes[name], shapes[name]);
          return { weight: weight * cell.length, shapes, data };
        });
        body.addIntegral({ fields: nodes, points, physics: adapterOf(physics) });
      }
    },
    at(cell, u) {
      const [nodes, shapes] = [nodesOf(cell), shapesAt(cell, u)];
      return {
        ...beamData(props, mesh, cell, u),
        now: each(names, (name) => interpolateCurrent(nodes[name], shapes[name])),
        drawn: each(names, (name) => vec.from(drawnValue(nodes[name], shapes[name]))),
      };
    },
  };
}

/** Without components where it is always zero, so that it folds away. */
const drawnValue = (nodes: readonly Node[], shapes: readonly number[]): number[] =>
  nodes.some(({ kind }) => kind === "position" || kind === "direction") ? interpolateReference(nodes, shapes) : [];
