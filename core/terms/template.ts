import { Depends, type Expr, type Leaf, leafOf, type Scalar } from "../expression/expr.ts";
import type { InvariantStructure } from "./invariants.ts";
import type { UpdateTime } from "./leaves.ts";
import type { NodalField, NodeKind } from "./node.ts";
import type { Parts } from "./parts.ts";

/** Nodes that one or more fields of a term interpolate. */
export interface Group {
  readonly count: number;
  readonly size: number;
  readonly kind: NodeKind;
}

export interface TemplateField {
  /** Stands for the field in the template's formulas. */
  readonly standIn: NodalField;
  readonly group: number;
  /** The column of its first shape value, or -1 if it is one node as it is. */
  readonly shapes: number;
}

/** The structure that the terms of a batch share. They differ in their nodes, their slots and their columns of numbers. */
export interface Template {
  /** Equal for templates that compile to the same kernels. */
  readonly key: string;
  readonly groups: readonly Group[];
  readonly fields: readonly TemplateField[];
  readonly slotCount: number;
  readonly columnCount: number;
  readonly parts: Parts;
  readonly reportNames: readonly string[];
  /** For an invariant form, which has no formulas. */
  readonly invariants?: InvariantStructure;
}

/** One of the numbers of a term's point. A point's history is such a number, which the update rewrites. */
export interface ColumnLeaf extends Leaf {
  readonly column: number;
}

/** A number in the state: a history, or a function of time, whose two derivatives follow it there. */
export interface InputLeaf extends Leaf {
  readonly input: number;
  readonly offset: number;
  readonly updatedAt?: UpdateTime;
}

export const isColumnLeaf = (leaf: Leaf): leaf is ColumnLeaf => "column" in leaf;
export const isInputLeaf = (leaf: Leaf): leaf is InputLeaf => "input" in leaf;

export function columnLeaf(column: number): Expr {
  const leaf: ColumnLeaf = { name: "column", depends: Depends.Data, column };
  return leafOf(leaf);
}

export function historyInput(input: number, updatedAt: UpdateTime): Expr {
  const leaf: InputLeaf = { name: "history", depends: Depends.State, input, offset: 0, updatedAt };
  return leafOf(leaf);
}

export function signalInput(input: number, offset = 0): Expr {
  const next = offset < 2 ? signalInput(input, offset + 1) : 0;
  const leaf: InputLeaf = { name: "signal", depends: Depends.Time, input, offset, rate: () => next };
  return leafOf(leaf);
}

/** The histories that a template updates at this time, and their next values. */
export function updatesOf({ parts }: Template, when: UpdateTime): { histories: Expr[]; next: Scalar[] } {
  const isDue = (history: Scalar): boolean => {
    const leaf = typeof history === "number" ? undefined : history.leaf;
    if (leaf && isColumnLeaf(leaf)) return when === "step";
    if (leaf && isInputLeaf(leaf) && leaf.updatedAt) return leaf.updatedAt === when;
    throw new TypeError("only a history can be updated");
  };
  const { histories, nextHistories } = parts;
  return { histories: histories.filter(isDue) as Expr[], next: nextHistories.filter((_, k) => isDue(histories[k])) };
}
