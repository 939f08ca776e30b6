import { Expr, type Scalar } from "./expr.ts";
import { div, less, neg, plus, rebuild, select, times } from "./scalar.ts";

let visits = 0;

/** The operations behind some formulas, each after its arguments. Sorted once, it serves many passes. */
export class Graph {
  readonly roots: readonly Scalar[];
  readonly nodes: Expr[] = [];
  /** Three entries a node: the index of each argument, or -1 for a plain number or none. */
  readonly links: number[] = [];
  /** The index of each root, or -1 for a plain number. */
  readonly rootLinks: number[];
  private readonly knownPartials: (readonly Scalar[] | undefined)[] = [];

  /** The graph does not look inside a node for which `isOpaque` holds. */
  constructor(roots: readonly Scalar[], isOpaque?: (node: Expr) => boolean) {
    this.roots = roots;
    const visit = ++visits;
    const pending: Expr[] = [];
    for (const root of roots) {
      if (root instanceof Expr) pending.push(root);
      else if (typeof root !== "number") throw new TypeError(`expected a number or a formula, but got ${String(root)}`);
      while (pending.length > 0) this.advance(pending, visit, isOpaque);
    }
    this.rootLinks = roots.map((root) => (typeof root === "number" ? -1 : root.order));
  }

  get leaves(): Expr[] {
    return this.nodes.filter((node) => node.op === "leaf");
  }

  /** The roots, with each node for which `replace` gives a value exchanged for it. */
  map(replace: (node: Expr, args: readonly Scalar[]) => Scalar | undefined): Scalar[] {
    const values: Scalar[] = [];
    this.nodes.forEach((node, i) => {
      const args = node.args.map((arg, k) => (this.links[3 * i + k] < 0 ? arg : values[this.links[3 * i + k]]));
      values.push(replace(node, args) ?? (args.every((arg, k) => arg === node.args[k]) ? node : rebuild(node, args)));
    });
    return this.rootLinks.map((link, r) => (link < 0 ? this.roots[r] : values[link]));
  }

  /** Forward mode: the change of each root, given the change of each leaf. */
  forward(seed: (leaf: Expr) => Scalar): Scalar[] {
    const changes: Scalar[] = [];
    const changeAt = (link: number): Scalar => (link < 0 ? 0 : changes[link]);
    this.nodes.forEach((node, i) => {
      const a = changeAt(this.links[3 * i]);
      const b = changeAt(this.links[3 * i + 1]);
      if (node.op === "leaf") changes.push(seed(node));
      else if (node.op === "select") changes.push(select(node.args[0], b, changeAt(this.links[3 * i + 2])));
      else if (a === 0 && b === 0) changes.push(0);
      else {
        const [byA, byB = 0] = this.partials(i);
        changes.push(plus(a === 0 ? 0 : times(byA, a), b === 0 ? 0 : times(byB, b)));
      }
    });
    return this.rootLinks.map(changeAt);
  }

  /** Reverse mode: the derivative of the weighted sum of the roots by each leaf, with the weights held constant. */
  reverse(weights: readonly Scalar[]): Map<Expr, Scalar> {
    const adjoints: Scalar[] = this.nodes.map(() => 0);
    const accumulate = (link: number, value: Scalar): void => {
      if (link >= 0) adjoints[link] = guardedSum(adjoints[link], value);
    };
    this.rootLinks.forEach((link, r) => accumulate(link, weights[r]));
    const gradient = new Map<Expr, Scalar>();
    for (let i = this.nodes.length - 1; i >= 0; i--) {
      const node = this.nodes[i];
      const adjoint = adjoints[i];
      if (adjoint === 0) continue;
      if (node.op === "leaf") gradient.set(node, adjoint);
      else if (node.op === "select") {
        accumulate(this.links[3 * i + 1], select(node.args[0], adjoint, 0));
        accumulate(this.links[3 * i + 2], select(node.args[0], 0, adjoint));
      } else {
        this.partials(i).forEach((partial, k) => accumulate(this.links[3 * i + k], guardedProduct(adjoint, partial)));
      }
    }
    return gradient;
  }

  private advance(pending: Expr[], visit: number, isOpaque?: (node: Expr) => boolean): void {
    const node = pending[pending.length - 1];
    if (node.visit === visit) return void pending.pop();
    const args = isOpaque?.(node) ? [] : node.args;
    const waiting = pending.length;
    for (let k = args.length - 1; k >= 0; k--) {
      const arg = args[k];
      if (typeof arg !== "number" && arg.visit !== visit) pending.push(arg);
    }
    if (pending.length > waiting) return;
    pending.pop();
    node.visit = visit;
    node.order = this.nodes.push(node) - 1;
    for (let k = 0; k < 3; k++) {
      const arg = k < args.length ? args[k] : 0;
      this.links.push(typeof arg === "number" ? -1 : arg.order);
    }
  }

  private partials(i: number): readonly Scalar[] {
    return (this.knownPartials[i] ??= partialsOf(this.nodes[i]));
  }
}

function partialsOf(node: Expr): readonly Scalar[] {
  const [a, b] = node.args;
  switch (node.op) {
    case "add":
      return [1, 1];
    case "sub":
      return [1, -1];
    case "mul":
      return [b, a];
    case "div": {
      const inverse = div(1, b);
      return [inverse, neg(times(node, inverse))];
    }
    case "neg":
      return [-1];
    case "sqrt":
      return [times(0.5, div(1, node))];
    case "abs":
      return [select(less(a, 0), -1, 1)];
    case "withSlope":
      return [0, 1];
    case "call":
      return node.primitive!.partials(node, ...node.args);
    default:
      return [0, 0];
  }
}

const isGuarded = (value: Scalar): value is Expr =>
  typeof value !== "number" && value.op === "select" && (value.args[1] === 0 || value.args[2] === 0);

/** Multiplies inside a branch, so that a NaN slope in the branch that is not taken never meets the zero. */
function guardedProduct(adjoint: Scalar, partial: Scalar): Scalar {
  if (adjoint === 0) return 0;
  if (!isGuarded(adjoint)) return times(adjoint, partial);
  return select(adjoint.args[0], guardedProduct(adjoint.args[1], partial), guardedProduct(adjoint.args[2], partial));
}

function guardedSum(a: Scalar, b: Scalar): Scalar {
  if (!isGuarded(a) || !isGuarded(b) || a.args[0] !== b.args[0]) return plus(a, b);
  return select(a.args[0], guardedSum(a.args[1], b.args[1]), guardedSum(a.args[2], b.args[2]));
}
