import { rate } from "../expression/calculus.ts";
import { type Expr, type Scalar, variable } from "../expression/expr.ts";
import * as mat from "../expression/matrix.ts";
import type { Mat3, Matrix3 } from "../expression/matrix.ts";
import * as vec from "../expression/vector.ts";
import type { Vec3, Vector3 } from "../expression/vector.ts";
import type { Body } from "../plugin/body.ts";
import type { CellShape, Likeness, Pen, PointFields } from "../plugin/drawing.ts";
import type { State } from "../system/state.ts";
import { Dissection, type Source, type Structure, Structures } from "./structure.ts";

/** The formulas of some points, without their graph. */
export interface Patch {
  readonly structure: Structure;
  readonly numbers: Float64Array;
  readonly sources: readonly number[];
  /** Indices into the `others` of the sketch. */
  readonly others: readonly number[];
  /** The fields of a point, in the order of the results. */
  readonly names: readonly string[];
  readonly points: readonly number[];
  /** The same count of numbers for each point, or none. */
  readonly data: readonly number[];
  /** The rotation from the part whose formulas these are, if that is another. */
  readonly turn?: Float64Array;
}

/** The first of some parts that are alike. Its sources are given by their place among its nodes. */
interface Model {
  readonly patch: Patch;
  readonly sources: readonly { readonly place: number; readonly order: number }[];
  readonly axes: Matrix3;
}

/** Up to this many bodies are drawn in full detail. */
const FEW_BODIES = 20;

function componentsOf(value: Scalar | Vec3 | Mat3): readonly Scalar[] {
  if (!Array.isArray(value)) return [value as Scalar];
  if (!Array.isArray(value[0])) return value as Vec3;
  const [x, y, z] = value as unknown as Mat3;
  return [x[0], y[1], z[2], x[1], y[2], x[2]];
}

/** Takes down what bodies draw. */
export class Sketch implements Pen {
  readonly detail: number;
  readonly reference: number[] = [];
  readonly cells = { shapes: [] as CellShape[], points: [] as number[], ends: [] as number[], bodies: [] as number[] };
  readonly patches: Patch[] = [];
  /** The number of components of each field. */
  readonly sizes = new Map([["displacement", 3]]);
  readonly others = new Map<Expr, number>();
  private readonly state: State;
  private readonly structures = new Structures();
  private readonly models = new Map<string, Model>();
  private body = 0;

  constructor(bodies: readonly Body[], state: State) {
    this.detail = Math.min(1, FEW_BODIES / bodies.length);
    this.state = state;
    for (const body of bodies) {
      if (body.draw) body.draw(this);
      else if (body.center) this.mark(body.center.reference, body.center.position);
      this.models.clear();
      this.body++;
    }
  }

  point(reference: Vector3): number {
    return this.reference.push(...reference) / 3 - 1;
  }

  cell(shape: CellShape, points: readonly number[]): void {
    const { cells } = this;
    cells.shapes.push(shape);
    cells.ends.push(cells.points.push(...points));
    cells.bodies.push(this.body);
  }

  describe(points: readonly number[], fields: () => readonly PointFields[], like?: Likeness): void {
    const model = like && this.models.get(like.key);
    if (model) {
      const sources = model.sources.map(({ place, order }) => this.state.locate(like.nodes[place], order, 0));
      const turn = Float64Array.from(mat.product(like.axes, mat.transpose(model.axes)).flat());
      this.patches.push({ ...model.patch, sources, points, turn });
      return;
    }
    const all = fields();
    if (all.length !== points.length) throw new RangeError("a drawing must give fields for each of its points");
    const used = this.add(points, all, [], []);
    if (!like?.nodes.every(({ kind, size }) => size === 3 && kind !== "other")) return;
    const sources = used.map(({ node, order }) => ({ place: like.nodes.indexOf(node), order }));
    const patch = this.patches.at(-1)!;
    if (sources.every(({ place }) => place >= 0)) this.models.set(like.key, { patch, sources, axes: like.axes });
  }

  describeAll(
    points: readonly number[],
    data: readonly (readonly number[])[],
    fields: (data: readonly Scalar[]) => PointFields,
  ): void {
    if (data.length !== points.length) throw new RangeError("a drawing must give data for each of its points");
    const variables = data[0].map(() => variable("data"));
    this.add(points, [fields(variables)], variables, data.flat());
  }

  private mark(reference: Vector3, position: Vec3): void {
    const points = [this.point(reference)];
    this.cell("vertex", points);
    this.describe(points, () => [{ displacement: vec.sub(position, reference) }]);
  }

  private add(points: readonly number[], all: readonly PointFields[], variables: Expr[], data: number[]): Source[] {
    const names = [...new Set(["displacement", "velocity", ...Object.keys(all[0])])].filter(
      (name) => name === "velocity" || all[0][name] !== undefined,
    );
    const formulas = all.flatMap((fields) =>
      names.flatMap((name) => this.sized(name, fields[name] ?? rate(fields.displacement))),
    );
    const dissection = new Dissection(formulas, variables, this.structures.codeOf);
    const { others } = this;
    this.patches.push({
      structure: this.structures.of(dissection),
      numbers: Float64Array.from(dissection.numbers),
      sources: dissection.sources.map(({ node, order }) => this.state.locate(node, order, 0)),
      others: dissection.others.map((leaf) => others.get(leaf) ?? others.set(leaf, others.size).size - 1),
      names,
      points,
      data,
    });
    return dissection.sources;
  }

  private sized(name: string, value: Scalar | Vec3 | Mat3): readonly Scalar[] {
    const components = componentsOf(value);
    const size = this.sizes.get(name) ?? components.length;
    if (size !== components.length) throw new RangeError(`the field "${name}" has ${size} components elsewhere`);
    this.sizes.set(name, size);
    return components;
  }
}
