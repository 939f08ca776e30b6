import { Depends, type Expr, isParameter, type Primitive, type Scalar } from "../expression/expr.ts";
import { Graph } from "../expression/graph.ts";
import { rebuild } from "../expression/scalar.ts";
import { isHistoryLeaf } from "./leaves.ts";
import { isFieldLeaf, NodalField, Node } from "./node.ts";
import { formulasOf, type Parts, partsLike } from "./parts.ts";
import { columnLeaf, historyInput, signalInput, type Template } from "./template.ts";

/** Numbers that stay in the formula, where they fold. Any other becomes an input of the kernel. */
const isStructural = (value: number): boolean => value === 0 || [0.5, 1, 2].includes(Math.abs(value));

/** A function of time is evaluated once a step, outside the kernel. Its multiples share that work. */
const isSignal = (node: Expr): boolean =>
  node.depends === Depends.Time && node.op !== "neg" && !(node.op === "mul" && typeof node.args[0] === "number");

const primitiveNumbers = new WeakMap<Primitive, number>();
let primitiveCount = 0;

function numberOf(primitive: Primitive): number {
  if (!primitiveNumbers.has(primitive)) primitiveNumbers.set(primitive, primitiveCount++);
  return primitiveNumbers.get(primitive)!;
}

export const sameNodes = (a: readonly Node[], b: readonly Node[]): boolean =>
  a === b || (a.length === b.length && a.every((node, i) => node === b[i]));

/** Splits a term's formulas into a structure, which like terms share, and what is the term's own. */
export class Trace {
  readonly key: string;
  readonly fields: NodalField[] = [];
  readonly groupOfField: number[] = [];
  /** The first field of each group. */
  readonly groups: NodalField[] = [];
  /** The columns before the shapes: each a plain number or a parameter. */
  readonly numbers: Scalar[] = [];
  /** The histories and functions of time. */
  readonly inputs: Expr[] = [];
  private readonly graph: Graph;
  private readonly parts: Parts;
  private readonly reportNames: readonly string[];
  private readonly columnOfValue = new Map<Scalar, number>();

  constructor(parts: Parts, reportNames: readonly string[]) {
    this.parts = parts;
    this.reportNames = reportNames;
    const graph = (this.graph = new Graph(formulasOf(parts), isSignal));
    let key = `${(Object.values(parts) as Scalar[][]).map((part) => part.length).join()} ${reportNames.join()}`;
    graph.nodes.forEach((node, i) => {
      if (isSignal(node)) key += ` s${this.inputs.push(node)}`;
      else if (node.leaf) key += ` ${this.describeLeaf(node)}`;
      else {
        key += ` ${node.primitive ? numberOf(node.primitive) : node.op}`;
        node.args.forEach((arg, k) => (key += this.describeLink(graph.links[3 * i + k], arg)));
      }
    });
    graph.roots.forEach((root, r) => (key += this.describeLink(graph.rootLinks[r], root)));
    this.key = key;
  }

  template(): Template {
    let columnCount = this.numbers.length;
    const fields = this.fields.map((field, f) => {
      const shapes = field.shapes ? columnCount : -1;
      columnCount += field.shapes?.length ?? 0;
      return { standIn: new NodalField([new Node(field.kind, field.size, -1)]), group: this.groupOfField[f], shapes };
    });
    const columns = this.numbers.map((_, column) => columnLeaf(column));
    const lift = (value: Scalar): Scalar =>
      typeof value === "number" && !isStructural(value) ? columns[this.columnOfValue.get(value)!] : value;
    const formulas = this.graph.map((node, args) => {
      const { leaf } = node;
      if (isSignal(node)) return signalInput(this.inputs.indexOf(node));
      if (!leaf) return rebuild(node, args.map(lift));
      if (isHistoryLeaf(leaf)) return historyInput(this.inputs.indexOf(node), leaf.updated);
      if (!isFieldLeaf(leaf)) return columns[this.columnOfValue.get(node)!];
      return fields[this.fields.indexOf(leaf.field)].standIn.leaves(leaf.order)[leaf.component];
    });
    return {
      key: this.key,
      groups: this.groups.map(({ nodes, size, kind }) => ({ count: nodes.length, size, kind })),
      fields,
      slotCount: this.inputs.length,
      columnCount,
      parts: partsLike(this.parts, formulas.map(lift)),
      reportNames: this.reportNames,
    };
  }

  private describeLink(link: number, value: Scalar): string {
    if (link >= 0) return `,${link}`;
    return isStructural(value as number) ? `=${value as number}` : `#${this.column(value)}`;
  }

  private describeLeaf(node: Expr): string {
    const leaf = node.leaf!;
    if (isParameter(leaf)) return `#${this.column(node)}`;
    if (isHistoryLeaf(leaf)) return `${leaf.updated}${this.inputs.push(node)}`;
    if (!isFieldLeaf(leaf)) throw new TypeError(`"${leaf.name}" has no value here, so a term cannot depend on it`);
    const known = this.fields.indexOf(leaf.field);
    return `${known < 0 ? this.addField(leaf.field) : known}.${leaf.order}.${leaf.component}`;
  }

  private addField(field: NodalField): string {
    const { nodes, shapes, size, kind } = field;
    let group = this.groups.findIndex((other) => !other.shapes === !shapes && sameNodes(other.nodes, nodes));
    if (group < 0) group = this.groups.push(field) - 1;
    this.groupOfField.push(group);
    this.fields.push(field);
    const algebra = kind === "rotation" || kind === "multiplier" ? kind : "vector";
    return `${algebra}${size}x${shapes?.length ?? 0}@${group}`;
  }

  private column(value: Scalar): number {
    let column = this.columnOfValue.get(value);
    if (column === undefined) this.columnOfValue.set(value, (column = this.numbers.push(value) - 1));
    return column;
  }
}
