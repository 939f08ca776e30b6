import type { Expr, Scalar } from "../expression/expr.ts";
import { Graph } from "../expression/graph.ts";
import { Tape } from "../expression/tape.ts";
import { SolverError } from "../model/diagnostic.ts";
import type { OutputDeclaration } from "../model/model.ts";
import type { OutputInfo } from "../model/results.ts";
import type { Gauge, Gauges } from "../system/gauges.ts";
import type { State } from "../system/state.ts";
import { isCellLeaf } from "../terms/leaves.ts";
import { isFieldLeaf } from "../terms/node.ts";
import type { System } from "../system/system.ts";

/** A change of slope at no load that is a smaller share of the slope than this is round-off. */
const KINK = 1e-5;

/** One component of the call of an output function. */
export interface Measured {
  readonly variable: Expr;
  readonly formula: Scalar;
  readonly isEnergy: boolean;
}

const componentsOf = ({ value }: OutputDeclaration): readonly Scalar[] =>
  Array.isArray(value) ? value : [value as Scalar];

/** Evaluates the outputs of a model into a row: first what the output functions measure, then the formulas of that. */
export class Outputs {
  readonly infos: readonly OutputInfo[];
  /** The abscissa, then the components of each output. */
  readonly row: Float64Array;
  private readonly owners: readonly OutputDeclaration[];
  private readonly measured: readonly Measured[];
  private readonly gauge: Gauge;
  private readonly readings: Float64Array;
  private readonly formulas: Tape;

  constructor(outputs: readonly OutputDeclaration[], measured: readonly Measured[], system: System, gauges: Gauges) {
    this.infos = outputs.map(({ name, unit, value }) => ({
      name,
      unit,
      ...(Array.isArray(value) && { size: value.length }),
    }));
    this.owners = outputs.flatMap((output) => componentsOf(output).map(() => output));
    this.measured = measured;
    this.gauge = gauges.gauge(measured.map(({ formula }) => formula));
    this.readings = new Float64Array(measured.length);
    const indices = new Map(measured.map(({ variable }, index) => [variable, index]));
    this.formulas = new Tape(outputs.flatMap(componentsOf), (leaf) =>
      indices.has(leaf) ? { array: this.readings, index: indices.get(leaf)! } : system.clock.locate(leaf),
    );
    this.row = new Float64Array(1 + this.owners.length);
  }

  get readsRates(): boolean {
    return new Graph(this.measured.map(({ formula }) => formula)).leaves.some(({ leaf }) =>
      isFieldLeaf(leaf!)
        ? leaf.order > 0 || leaf.field.kind === "multiplier"
        : isCellLeaf(leaf!) && leaf.holds !== undefined,
    );
  }

  /** The abscissa must already be in the row. */
  evaluate(): void {
    this.readings.set(this.gauge.read());
    this.finish();
  }

  /** Extrapolates from small factors on either side of zero to the factor that stands in the row as its abscissa. */
  evaluateLinear(place: (factor: number) => void, smallFactor: number): void {
    const [behind, start, halfway, ahead] = [-smallFactor, 0, smallFactor / 2, smallFactor].map((factor) => {
      place(factor);
      return this.gauge.read().slice();
    });
    const reach = this.row[0] / smallFactor;
    this.measured.forEach(({ isEnergy }, k) => {
      const [slope, bend] = [(ahead[k] - behind[k]) / 2, (ahead[k] + behind[k]) / 2 - start[k]];
      // A principal or von Mises stress has a kink at no load, so only the loaded side tells its slope.
      const loadedSlope = 4 * halfway[k] - ahead[k] - 3 * start[k];
      const hasKink = Math.abs(loadedSlope - slope) > Math.abs(bend) / 2 && Math.abs(bend) > KINK * Math.abs(slope);
      this.readings[k] = start[k] + reach * (isEnergy ? slope + reach * bend : hasKink ? loadedSlope : slope);
    });
    place(this.row[0]);
    this.finish();
  }

  /** The names of the outputs that read the force of one of these multipliers or held coordinates. */
  reading(unknowns: ReadonlySet<number>, state: State): string[] {
    const isAmong = ({ leaf }: Expr): boolean => {
      if (isFieldLeaf(leaf!))
        return leaf.field.kind === "multiplier" && unknowns.has(state.indexOf(leaf.field.nodes[0]));
      return isCellLeaf(leaf!) && unknowns.has(leaf.holds ?? -1);
    };
    const tainted = new Set(
      this.measured.filter(({ formula }) => new Graph([formula]).leaves.some(isAmong)).map(({ variable }) => variable),
    );
    const outputs = [...new Set(this.owners)];
    return outputs
      .filter((output) => new Graph(componentsOf(output)).leaves.some((leaf) => tainted.has(leaf)))
      .map(({ name }) => name);
  }

  private finish(): void {
    const values = this.formulas.run();
    for (let k = 0; k < values.length; k++) {
      if (!Number.isFinite(values[k])) this.refuse(this.owners[k]);
      // Adding zero turns -0 into 0.
      this.row[1 + k] = values[k] + 0;
    }
  }

  private refuse({ name, location }: OutputDeclaration): never {
    throw new SolverError(
      `the output "${name}" is not a finite number at the sample for ${this.row[0]}`,
      "look for a division by zero or the root of a negative number, and guard it with if(condition, value, 0)",
      location,
    );
  }
}
