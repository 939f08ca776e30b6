import { rate } from "../expression/calculus.ts";
import { type Expr, type Primitive, type Scalar, time } from "../expression/expr.ts";
import { Graph } from "../expression/graph.ts";
import { call, less, sub } from "../expression/scalar.ts";
import { type Cell, Tape } from "../expression/tape.ts";
import { isCellLeaf, type Setting } from "../terms/leaves.ts";
import { RunningIntegral } from "./running-integral.ts";

export interface Signal {
  readonly formula: Scalar;
  /** The first of three slots: its value and two derivatives. */
  readonly slot: number;
}

export interface Integrand {
  readonly formula: Scalar;
  readonly integral: Setting;
}

const isFalling = (value: Scalar): Scalar => less(rate(value), 0);

/** A formula whose value changes exactly where that of `node` has a kink or a jump. */
function switchOf(node: Expr): Scalar[] {
  // A short pulse could come and go within a step, so steps also end at the peak of whatever can make one.
  if (node.op === "less" || node.op === "lessOrEqual") return [node, isFalling(sub(node.args[0], node.args[1]))];
  if (node.primitive?.evaluate === Math.exp) return [isFalling(node.args[0])];
  if (node.op === "floor") return [node];
  if (node.op === "abs") return [less(node.args[0], 0)];
  if (!node.primitive?.piece) return [];
  const piece: Primitive = { name: "piece", evaluate: node.primitive.piece, partials: () => [0] };
  return [call(piece, node.args[0])];
}

/** The time, and all functions of it, which are evaluated once a step for the kernels to read. */
export class Clock {
  /** Write it, then call `update`. */
  time = 0;
  /** Set by `findKink`: the last time before the kink, and the first after it. */
  beforeKink = 0;
  afterKink = 0;
  /** The time as formulas read it, the time of the last commit, then each integral at that commit. */
  readonly memory: Float64Array;
  private readonly signals: readonly Signal[];
  private readonly slots: Float64Array;
  private readonly tape: Tape;
  private readonly integrals: RunningIntegral[];
  private readonly switchTape: Tape;
  private readonly committedSwitches: Float64Array;

  /** @internal */
  constructor(signals: readonly Signal[], integrands: readonly Integrand[], slots: Float64Array) {
    this.signals = signals;
    this.slots = slots;
    this.memory = new Float64Array(2 + integrands.length);
    const locate = (leaf: Expr): Cell => this.locate(leaf);
    const values = signals.map(({ formula }) => formula);
    const rates = rate(values);
    const formulas = [...values, ...rates, ...rate(rates)];
    this.tape = new Tape(formulas, locate);
    this.integrals = integrands.map(
      ({ formula, integral }) => new RunningIntegral(new Tape([formula], locate), this.memory, integral.value),
    );
    this.switchTape = new Tape(new Graph(formulas).nodes.flatMap(switchOf), locate);
    this.committedSwitches = new Float64Array(this.switchTape.results.length);
  }

  locate(node: Expr): Cell {
    if (node === time) return { array: this.memory, index: 0 };
    if (isCellLeaf(node.leaf!)) return node.leaf.cell;
    throw new TypeError(`"${node.leaf!.name}" has no value here`);
  }

  update(): void {
    const { signals, slots, integrals, memory } = this;
    for (let k = 0; k < integrals.length; k++) integrals[k].advance(this, 2 + k);
    memory[0] = this.time;
    const values = this.tape.run();
    for (let k = 0; k < signals.length; k++) {
      for (let order = 0; order < 3; order++) slots[signals[k].slot + order] = values[order * signals.length + k];
    }
  }

  commit(): void {
    this.memory[1] = this.time;
    for (let k = 0; k < this.integrals.length; k++) this.memory[2 + k] = this.integrals[k].value[0];
    this.committedSwitches.set(this.switchTape.run());
  }

  /**
   * Takes up the time and memory of a checkpoint, which stands at a commit. The settings must be restored first.
   * @internal
   */
  restore(now: number, memory: Float64Array): void {
    this.time = now;
    this.memory.set(memory);
    this.committedSwitches.set(this.switchTape.run());
  }

  rollBack(): void {
    this.time = this.memory[1];
    this.update();
  }

  /** Whether some function of time has a kink or a jump between the last commit and the last update. */
  get hasPassedKink(): boolean {
    const switches = this.switchTape.run();
    for (let k = 0; k < switches.length; k++) if (switches[k] !== this.committedSwitches[k]) return true;
    return false;
  }

  /** Narrows such a kink down to two neighbouring times, and leaves the clock at the earlier. */
  findKink(): void {
    let [before, after] = [this.memory[1], this.time];
    const resolution = Number.EPSILON * after;
    while (after - before > resolution) {
      this.time = (before + after) / 2;
      this.update();
      if (this.hasPassedKink) after = this.time;
      else before = this.time;
    }
    this.time = this.beforeKink = before;
    this.afterKink = after;
    this.update();
  }
}
