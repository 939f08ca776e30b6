import { type Expr, parameter, type ParameterLeaf, type Scalar } from "../expression/expr.ts";
import { mul, sum } from "../expression/scalar.ts";
import * as vec from "../expression/vector.ts";
import type { Vec3 } from "../expression/vector.ts";
import type { BatchPlan, Blueprint, Owner } from "../system/blueprint.ts";
import { type InvariantForm, invariantNumbers, invariantTemplate } from "../terms/invariants.ts";
import { isHistoryLeaf } from "../terms/leaves.ts";
import { NodalField, type Node } from "../terms/node.ts";
import { partsOf } from "../terms/parts.ts";
import type { Integral, Physics } from "../terms/physics.ts";
import { sameNodes, Trace } from "../terms/trace.ts";

export type AnyIntegral = Integral<string, Record<string, number | readonly number[]>, string>;
type Point = AnyIntegral["points"][number];
type Reader = (point: Point, integral: AnyIntegral) => number;

/** A pointwise physics, traced once, with the way to each of its nodes and numbers in any element that uses it. */
interface TracedIntegral {
  readonly trace: Trace;
  readonly slots: readonly number[];
  readonly nodeSources: ReadonlyMap<NodalField, (integral: AnyIntegral) => readonly Node[]>;
  readonly readers: readonly Reader[];
  /** Elements that pass the same list of points share one table. */
  readonly tables: WeakMap<object, Float64Array>;
  readonly first: AnyIntegral;
  readonly batches: Map<number, BatchPlan>;
}

const numberIn = (column: Scalar): number =>
  typeof column === "number" ? column : (column.leaf as ParameterLeaf).value;

function checkFinite(numbers: ArrayLike<number>): void {
  for (let k = 0; k < numbers.length; k++) {
    if (!Number.isFinite(numbers[k])) throw new RangeError("one of its numbers is missing, infinite or not a number");
  }
}

const haveSameLayout = (a: AnyIntegral, b: AnyIntegral): boolean =>
  Object.keys(a.fields).every((name) => {
    const [first, second] = [a.fields[name], b.fields[name]];
    return first.length === second?.length && first[0].size === second[0].size && first[0].kind === second[0].kind;
  });

/** Traces terms and files each in the batch of its structure. */
export class TermCollector {
  private readonly blueprint: Blueprint;
  private readonly gravity: Vec3;
  private readonly traced = new Map<unknown, (TracedIntegral & { phase: unknown })[]>();
  private readonly forms = new Map<InvariantForm, Map<number, Float64Array>>();

  constructor(blueprint: Blueprint, gravity: Vec3) {
    this.blueprint = blueprint;
    this.gravity = gravity;
  }

  /** Gives the term's batch and its number there. */
  addTerm(physics: Physics, owner: Owner): [BatchPlan, number] {
    const trace = this.trace(physics);
    const numbers = [...trace.numbers.map(numberIn), ...trace.fields.flatMap(({ shapes }) => shapes ?? []), 1];
    checkFinite(numbers);
    const batch = this.blueprint.batch(trace.key, 1, owner.phase, () => trace.template());
    const nodes = trace.groups.flatMap((group) => group.nodes);
    return [batch, batch.items.push({ owner, nodes, slots: this.slotsOf(trace), numbers }) - 1];
  }

  addIntegral(integral: AnyIntegral, owner: Owner): void {
    const { points } = integral;
    if (points.length === 0) return;
    const known = this.traced.get(integral.physics) ?? [];
    this.traced.set(integral.physics, known);
    let traced = known.find(({ first, phase }) => phase === owner.phase && haveSameLayout(first, integral));
    if (!traced) known.push((traced = { ...this.traceIntegral(integral), phase: owner.phase }));
    const { trace, slots, nodeSources, batches } = traced;
    const nodesOf = (field: NodalField): readonly Node[] => nodeSources.get(field)?.(integral) ?? field.nodes;
    trace.fields.forEach((field, f) => {
      if (sameNodes(nodesOf(field), nodesOf(trace.groups[trace.groupOfField[f]]))) return;
      throw new TypeError("fields that share their nodes in one element must share them in all");
    });
    if (!batches.has(points.length)) {
      batches.set(
        points.length,
        this.blueprint.batch(trace.key, points.length, owner.phase, () => trace.template()),
      );
    }
    const nodes = trace.groups.flatMap(nodesOf);
    batches.get(points.length)!.items.push({ owner, nodes, slots, numbers: tableOf(traced, integral) });
  }

  addInvariants(nodes: readonly Node[], form: InvariantForm, retardation: number, owner: Owner): void {
    const tables = this.forms.get(form) ?? new Map<number, Float64Array>();
    this.forms.set(form, tables);
    if (!tables.has(retardation)) {
      tables.set(retardation, invariantNumbers(nodes, form, retardation));
      checkFinite(tables.get(retardation)!);
    }
    const template = invariantTemplate(nodes, retardation !== 0);
    const batch = this.blueprint.batch(template.key, 1, owner.phase, () => template);
    batch.items.push({ owner, nodes, slots: [], numbers: tables.get(retardation)! });
  }

  private trace(physics: Physics): Trace {
    return new Trace(partsOf(physics, this.gravity), Object.keys(physics.reports ?? {}));
  }

  private slotsOf({ inputs }: Trace): number[] {
    return inputs.map((input) =>
      input.leaf && isHistoryLeaf(input.leaf) ? input.leaf.slot : this.blueprint.signal(input),
    );
  }

  private traceIntegral(integral: AnyIntegral): TracedIntegral {
    const nodeSources = new Map<NodalField, (integral: AnyIntegral) => readonly Node[]>();
    const shapeNames = new Map<NodalField, string>();
    const readerOf = new Map<Scalar, Reader>();
    const column = (reader: Reader): Expr => {
      const leaf = parameter(NaN);
      readerOf.set(leaf, reader);
      return leaf;
    };
    const fieldOf = (nodes: readonly Node[], name: string): readonly Scalar[] => {
      if (nodes[0].kind !== "rotation") {
        const field = new NodalField(nodes, integral.points[0].shapes[name]);
        nodeSources.set(field, ({ fields }) => fields[name]);
        shapeNames.set(field, name);
        return field.size > 3 ? field.leaves(0) : vec.from(field.leaves(0));
      }
      // A quaternion is not linear in its unknowns, so each node enters the formulas on its own.
      const terms = nodes.map((node, a) => {
        const field = new NodalField([node]);
        nodeSources.set(field, ({ fields }) => [fields[name][a]]);
        const shape = column(({ shapes }) => shapes[name][a]);
        return field.leaves(0).map((component) => mul(shape, component));
      });
      return [0, 1, 2, 3].map((c) => sum(terms.map((term) => term[c])));
    };
    const dataOf = (value: number | readonly number[], name: string): Scalar | Scalar[] =>
      typeof value === "number"
        ? column(({ data }) => data[name] as number)
        : value.map((_, k) => column(({ data }) => (data[name] as readonly number[])[k]));

    const trace = this.trace(
      integral.physics(
        mapValues(integral.fields, fieldOf) as Record<string, Vec3>,
        mapValues(integral.points[0].data, dataOf) as never,
        mapValues(integral.history ?? {}, (_, name) => column((_point, { history }) => history![name])),
      ),
    );
    const readers = [
      ...trace.numbers.map((number): Reader => readerOf.get(number) ?? (() => numberIn(number))),
      ...trace.fields.flatMap((field) =>
        (field.shapes ?? []).map((shape, a): Reader => {
          const name = shapeNames.get(field);
          return name === undefined ? () => shape : ({ shapes }) => shapes[name][a];
        }),
      ),
      ({ weight }: Point): number => weight,
    ];
    const slots = this.slotsOf(trace);
    return { trace, slots, nodeSources, readers, tables: new WeakMap(), first: integral, batches: new Map() };
  }
}

function tableOf({ readers, tables }: TracedIntegral, integral: AnyIntegral): Float64Array {
  const { points } = integral;
  let table = integral.history ? undefined : tables.get(points);
  if (table) return table;
  tables.set(points, (table = new Float64Array(points.length * readers.length)));
  for (let p = 0, k = 0; p < points.length; p++) for (const read of readers) table[k++] = read(points[p], integral);
  checkFinite(table);
  return table;
}

function mapValues<A, B>(record: Readonly<Record<string, A>>, map: (value: A, name: string) => B): Record<string, B> {
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name, map(value, name)]));
}
