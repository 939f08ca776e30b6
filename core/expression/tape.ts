import type { Expr, Op, Primitive, Scalar } from "./expr.ts";
import { isParameter } from "./expr.ts";
import { Graph } from "./graph.ts";

/** Where the value of a leaf is found when a tape runs. */
export interface Cell {
  readonly array: Float64Array;
  readonly index: number;
}

// Mathematical functions are called by name where V8 inlines them, because a call through a variable boxes its result.
const CODES: readonly (Op | "sin" | "cos" | "exp" | "atan2")[] = [
  "add",
  "sub",
  "mul",
  "div",
  "neg",
  "sqrt",
  "abs",
  "floor",
  "less",
  "lessOrEqual",
  "equal",
  "select",
  "withSlope",
  "sin",
  "cos",
  "exp",
  "atan2",
  "call",
];

function codeOf({ op, primitive }: Expr): number {
  const inlined = (["sin", "cos", "exp", "atan2"] as const).find((name) => Math[name] === primitive?.evaluate);
  return CODES.indexOf(inlined ?? op);
}

/** The plain evaluator of formulas: for outputs and functions of time, and the reference for compiled kernels. */
export class Tape {
  readonly results: Float64Array;
  private readonly values: Float64Array;
  private readonly resultSlots: number[];
  private readonly inputs: (Cell & { slot: number })[] = [];
  private readonly primitives: Primitive[] = [];
  /** Five entries a step: its code, the slot of its result, and those of three arguments. */
  private readonly steps: Int32Array;

  constructor(formulas: readonly Scalar[], locate: (leaf: Expr) => Cell) {
    const graph = new Graph(formulas);
    const values = graph.nodes.map(({ leaf }) => (leaf && isParameter(leaf) ? leaf.value : 0));
    const slotOf = (link: number, value: Scalar | undefined): number =>
      link >= 0 ? link : typeof value === "number" ? values.push(value) - 1 : 0;
    const steps: number[] = [];
    graph.nodes.forEach((node, slot) => {
      if (!node.leaf) {
        const [a, b, c] = [0, 1, 2].map((k) => slotOf(graph.links[3 * slot + k], node.args[k]));
        steps.push(codeOf(node), slot, a, b, node.primitive ? this.primitives.push(node.primitive) - 1 : c);
      } else if (!isParameter(node.leaf)) {
        const { array, index } = locate(node);
        this.inputs.push({ array, index, slot });
      }
    });
    this.resultSlots = graph.rootLinks.map((link, r) => slotOf(link, formulas[r]));
    this.steps = Int32Array.from(steps);
    this.values = Float64Array.from(values);
    this.results = new Float64Array(formulas.length);
  }

  run(): Float64Array {
    const { values, inputs, results, resultSlots } = this;
    for (let i = 0; i < inputs.length; i++) values[inputs[i].slot] = inputs[i].array[inputs[i].index];
    this.runSteps();
    for (let i = 0; i < results.length; i++) results[i] = values[resultSlots[i]];
    return results;
  }

  // prettier-ignore
  private runSteps(): void {
    const { values, steps } = this;
    for (let i = 0; i < steps.length; i += 5) {
      const to = steps[i + 1];
      const a = values[steps[i + 2]];
      const b = values[steps[i + 3]];
      switch (steps[i]) {
        case 0: values[to] = a + b; break;
        case 1: values[to] = a - b; break;
        case 2: values[to] = a * b; break;
        case 3: values[to] = a / b; break;
        case 4: values[to] = -a; break;
        case 5: values[to] = Math.sqrt(a); break;
        case 6: values[to] = Math.abs(a); break;
        case 7: values[to] = Math.floor(a); break;
        case 8: values[to] = a < b ? 1 : 0; break;
        case 9: values[to] = a <= b ? 1 : 0; break;
        case 10: values[to] = a === b ? 1 : 0; break;
        case 11: values[to] = a === 0 ? values[steps[i + 4]] : b; break;
        case 12: values[to] = a; break;
        case 13: values[to] = Math.sin(a); break;
        case 14: values[to] = Math.cos(a); break;
        case 15: values[to] = Math.exp(a); break;
        case 16: values[to] = Math.atan2(a, b); break;
        default: values[to] = this.primitives[steps[i + 4]].evaluate(a, b);
      }
    }
  }
}
