import { Depends, Expr, isParameter, type Primitive, type Scalar, variable } from "../expression/expr.ts";
import { Graph } from "../expression/graph.ts";
import { type Cell, Tape } from "../expression/tape.ts";
import { isFieldLeaf, type NodalField, type Node } from "../terms/node.ts";
import { turnBack } from "./turning.ts";

/** The coordinates, velocities or accelerations of a node. */
export interface Source {
  readonly node: Node;
  readonly order: number;
}

/** Splits formulas into a signature, which like formulas share, and the numbers and leaves that are their own. */
export class Dissection {
  readonly graph: Graph;
  readonly signature: number[] = [];
  /** Every plain number and parameter, in the order met, and the shapes of each field. */
  readonly numbers: number[] = [];
  readonly sources: Source[] = [];
  /** The leaves that are no unknowns: time, inputs and histories. */
  readonly others: Expr[] = [];
  /** Four entries for each part of a field's leaf: its place in the graph, its source, component and shape. */
  readonly gathering: number[] = [];
  /** For each place in the graph, and then each root, where its numbers start. */
  readonly starts: number[] = [];
  readonly data: readonly Expr[];
  private readonly shapesOf = new Map<NodalField, number>();
  private readonly sourcesOf = [0, 1, 2].map(() => new Map<Node, number>());

  /** `data` are the variables that differ from point to point. */
  constructor(formulas: readonly Scalar[], data: readonly Expr[], codeOf: (op: string | Primitive) => number) {
    const { nodes, links, rootLinks } = (this.graph = new Graph(formulas));
    const { signature, numbers } = this;
    this.data = data;
    nodes.forEach((node, i) => {
      this.starts.push(numbers.length);
      signature.push(node.leaf ? -2 - this.addLeaf(node, i) : codeOf(node.primitive ?? node.op));
      for (let k = 0; k < node.args.length; k++) this.addLink(links[3 * i + k], node.args[k]);
    });
    rootLinks.forEach((link, r) => {
      this.starts.push(numbers.length);
      this.addLink(link, formulas[r]);
    });
    signature.push(nodes.length, formulas.length, numbers.length, data.length);
    for (const entry of this.gathering) signature.push(entry);
  }

  private addLink(link: number, value: Scalar): void {
    this.signature.push(link);
    if (link < 0) this.numbers.push(value as number);
  }

  /** Returns a code for the kind of leaf. */
  private addLeaf(expr: Expr, place: number): number {
    const leaf = expr.leaf!;
    if (isParameter(leaf)) {
      this.numbers.push(leaf.value);
      return 0;
    }
    if (!isFieldLeaf(leaf)) {
      if (!this.data.includes(expr)) this.others.push(expr);
      return 3 + this.data.indexOf(expr);
    }
    const { field, order, component } = leaf;
    let start = this.shapesOf.get(field);
    if (start === undefined) {
      this.shapesOf.set(field, (start = this.numbers.length));
      this.numbers.push(...(field.shapes ?? [1]));
    }
    const known = this.sourcesOf[order];
    field.nodes.forEach((node, a) => {
      if (!known.has(node)) known.set(node, this.sources.push({ node, order }) - 1);
      this.gathering.push(place, known.get(node)!, component, start + a);
    });
    return 1;
  }
}

/** Evaluates all formulas of one signature: first what their points share, then the rest for each point. */
export class Structure {
  readonly signature: Int32Array;
  /** Write these before `prepare`, and `data` before each run of `ofPoint`. */
  readonly numbers: Float64Array;
  readonly others: Float64Array;
  readonly data: Float64Array;
  readonly ofPoint: Tape;
  private readonly shared: Tape;
  private readonly fields: Float64Array;
  private readonly gathering: Int32Array;
  /** Room for the sources when they are turned, and where each starts in it. */
  private readonly turned: Float64Array;
  private readonly turnedSources: readonly number[];
  /** Where the vector of each source starts in it: a quaternion has a scalar first, which no turn changes. */
  private readonly vectorStarts: readonly number[];

  constructor({ graph, signature, numbers, sources, others, gathering, starts, data }: Dissection) {
    this.signature = Int32Array.from(signature);
    this.numbers = new Float64Array(numbers.length);
    this.others = new Float64Array(others.length);
    this.data = new Float64Array(data.length);
    this.turned = new Float64Array(4 * sources.length);
    this.turnedSources = sources.map((_, k) => 4 * k);
    this.vectorStarts = sources.map(({ node, order }) => Number(node.kind === "rotation" && order === 0));
    const fieldPlaces = new Map([...new Set(gathering.filter((_, k) => k % 4 === 0))].map((place, k) => [place, k]));
    this.fields = new Float64Array(fieldPlaces.size);
    this.gathering = Int32Array.from(gathering, (entry, k) => (k % 4 === 0 ? fieldPlaces.get(entry)! : entry));

    const cells = new Map<Expr, Cell>();
    const input = (array: Float64Array, index: number): Expr => {
      const leaf = variable("input");
      cells.set(leaf, { array, index });
      return leaf;
    };
    const leafAt = (node: Expr, i: number): Expr => {
      if (fieldPlaces.has(i)) return input(this.fields, fieldPlaces.get(i)!);
      if (isParameter(node.leaf!)) return input(this.numbers, starts[i]);
      return data.includes(node) ? input(this.data, data.indexOf(node)) : input(this.others, others.indexOf(node));
    };
    const handedOver = new Map<Expr, Expr>();
    const copies: Expr[] = [];
    const argument = (link: number, column: number, isOfPoint: boolean): Expr => {
      if (link < 0) return input(this.numbers, column);
      const copy = copies[link];
      if (!isOfPoint || graph.nodes[link].depends & Depends.Free) return copy;
      if (!handedOver.has(copy)) handedOver.set(copy, variable("shared"));
      return handedOver.get(copy)!;
    };
    graph.nodes.forEach((node, i) => {
      let column = starts[i];
      const args = node.args.map((_, k) => {
        const link = graph.links[3 * i + k];
        return argument(link, link < 0 ? column++ : -1, (node.depends & Depends.Free) !== 0);
      });
      copies.push(node.leaf ? leafAt(node, i) : new Expr(node.op, args, undefined, node.primitive));
    });
    const roots = graph.rootLinks.map((link, r) => argument(link, starts[copies.length + r], true));
    this.shared = new Tape([...handedOver.keys()], (leaf) => cells.get(leaf)!);
    [...handedOver.values()].forEach((leaf, index) => cells.set(leaf, { array: this.shared.results, index }));
    this.ofPoint = new Tape(roots, (leaf) => cells.get(leaf)!);
  }

  /** `sources` are where those of the formulas start in the state. With `turn`, they are turned back by it. */
  prepare(state: Float64Array, sources: readonly number[], turn?: Float64Array): void {
    if (turn) {
      sources.forEach((source, k) => {
        const start = this.vectorStarts[k];
        this.turned[4 * k] = state[source];
        turnBack(turn, state, source + start, this.turned, 4 * k + start);
      });
      return this.prepare(this.turned, this.turnedSources);
    }
    const { fields, gathering, numbers } = this;
    fields.fill(0);
    for (let k = 0; k < gathering.length; k += 4) {
      fields[gathering[k]] += numbers[gathering[k + 3]] * state[sources[gathering[k + 1]] + gathering[k + 2]];
    }
    this.shared.run();
  }
}

/** Keeps one structure for each signature. */
export class Structures {
  private readonly byHash = new Map<number, Structure[]>();
  private readonly codes = new Map<string | Primitive, number>();

  readonly codeOf = (op: string | Primitive): number =>
    this.codes.get(op) ?? this.codes.set(op, this.codes.size).size - 1;

  of(dissection: Dissection): Structure {
    const { signature } = dissection;
    const hash = signature.reduce((sum, entry) => (Math.imul(sum, 31) + entry) | 0, 0);
    const known = this.byHash.get(hash) ?? [];
    const isSame = ({ signature: other }: Structure): boolean =>
      other.length === signature.length && signature.every((entry, k) => entry === other[k]);
    const found = known.find(isSame);
    if (found) return found;
    const structure = new Structure(dissection);
    this.byHash.set(hash, [...known, structure]);
    return structure;
  }
}
