import { Depends, type Expr, type Leaf, leafOf } from "../expression/expr.ts";
import type { Cell } from "../expression/tape.ts";

export type UpdateTime = "step" | "tangent";

/** A remembered number, in one of the state's slots. */
export interface HistoryLeaf extends Leaf {
  readonly slot: number;
  readonly updated: UpdateTime;
}

/** A value that is kept outside the state: one of the clock's, an input, or a sum that an output reads. */
export interface CellLeaf extends Leaf {
  readonly cell: Cell;
  /** Brings the cell up to date. */
  readonly refresh?: () => void;
  /** For the force that holds a coordinate: the index of that. */
  readonly holds?: number;
}

export const isHistoryLeaf = (leaf: Leaf): leaf is HistoryLeaf => "updated" in leaf;
export const isCellLeaf = (leaf: Leaf): leaf is CellLeaf => "cell" in leaf;

/** A number that is set from outside the formulas, and stands still while a step is solved. */
export class Setting {
  readonly formula: Expr;
  readonly value = new Float64Array(1);

  constructor(name: string, initial: number, rate?: Leaf["rate"]) {
    const leaf: CellLeaf = { name, depends: Depends.Time, rate, cell: { array: this.value, index: 0 } };
    this.formula = leafOf(leaf);
    this.value[0] = initial;
  }
}

/** A number that only outputs may use. `measure` writes it into the first entry of its argument. */
export function probe(name: string, measure: (into: Float64Array) => void, holds?: number): Expr {
  const array = new Float64Array(1);
  const rate = (): never => {
    throw new TypeError(`the rate of ${name} is not known`);
  };
  const leaf: CellLeaf = {
    name,
    depends: Depends.State,
    rate,
    cell: { array, index: 0 },
    refresh: () => measure(array),
    holds,
  };
  return leafOf(leaf);
}
