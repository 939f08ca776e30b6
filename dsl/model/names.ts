import { arcLength, type SourceLocation, time } from "../../core/index.ts";
import { recorded } from "../expect/results.ts";
import { ALREADY_REPORTED, fail } from "../report/mistake.ts";
import { listed } from "../report/suggest.ts";
import type { Word } from "../syntax/tree.ts";
import { LENGTH, TIME } from "../units/dimension.ts";
import { BARE, Certainty, quantity, type Quantity } from "../values/quantity.ts";
import { condition, describeBinding, list, type Located, type Named, type Value, vector } from "../values/value.ts";
import type { Context } from "./context.ts";
import { evaluate } from "./evaluate.ts";
import { paramValue } from "./params.ts";
import { type Binding, holdsValue, type Scope } from "./scope.ts";

/** What the place of an expression asks for. It decides between things that share a name. */
export interface Want {
  readonly accepts?: (binding: Binding) => boolean;
  /** Whether a name is a word or a type here, whatever else it names in the model. */
  readonly isWord?: (name: string) => boolean;
  /** Whether a call of this name is a type here, and no function. Left out where no type may stand. */
  readonly isType?: (name: string) => boolean;
}

export const ANYTHING: Want = {};

const CONSTANTS = new Map<string, Value>([
  ["pi", quantity(Math.PI, { ...BARE, flavour: "angle" })],
  ["π", quantity(Math.PI, { ...BARE, flavour: "angle" })],
  ["true", condition(1)],
  ["false", condition(0)],
  ["ground", { is: "place", place: { is: "place", body: "ground", values: {} } }],
]);

export function builtIn(name: string, context: Context): Value | undefined {
  if (name === "t") return quantity(time, { ...BARE, dimension: TIME });
  if (name === "s") return quantity(arcLength, { ...BARE, dimension: LENGTH });
  if (name !== "x" && name !== "y" && name !== "z") return CONSTANTS.get(name.toLowerCase());
  const axes = name !== "z" && context.isPlanar() ? ["x", "y"] : ["x", "y", "z"];
  return {
    ...vector(
      axes.map((axis) => Number(axis === name)),
      BARE,
    ),
    word: name,
  };
}

const throughName = (number: Quantity): Quantity =>
  number.measure.certainty === Certainty.Literal
    ? quantity(number.value, { ...number.measure, certainty: Certainty.Named })
    : number;

/** A value as a name keeps it. Its items lose their places, so that a misuse is marked at the use. */
function kept(value: Value): Value {
  if (value.is === "number") return throughName(value);
  return value.is === "list" && !value.word ? list(value.items.map(kept)) : value;
}

/** The value of a param, let or output that is used at `location`. */
export function valueOf(binding: Binding, location: SourceLocation, context: Context): Value {
  binding.used ||= location !== binding.location;
  if (typeof binding.state === "object") return binding.state;
  return context.once(binding, binding.name, location, () => {
    const isParam = binding.category === "param";
    return kept(isParam ? paramValue(binding, context) : evaluate(binding.expression!, binding.scope, context));
  });
}

export function ambiguous(bindings: readonly Binding[], location: SourceLocation): never {
  const meanings = bindings.map((binding) => `${describeBinding(binding)} of line ${binding.location.line}`);
  return fail(location, `this could mean ${listed(meanings)}`, "rename one of them");
}

function chooseValue(values: readonly Binding[], location: SourceLocation, context: Context, want: Want): Value {
  const output = values.find(({ category }) => category === "output");
  const other = values.find((binding) => binding !== output);
  const value = valueOf(other ?? output!, location, context);
  if (!output || !other || want.accepts || output.state === "busy") return value;
  // `output tip = tip` records the let, so both mean the same.
  const alias = output.expression!.is === "name" && output.name.endsWith(output.expression!.text);
  return alias || (value.is !== "number" && value.is !== "list") ? value : ambiguous(values, location);
}

/** What these bindings of one name mean here. With an analysis, an output means its recorded values. */
export function meaningOf(
  bindings: readonly Binding[],
  location: SourceLocation,
  context: Context,
  want: Want,
  analysis?: Binding,
): Value {
  if (bindings.some(({ category }) => category === "broken")) throw ALREADY_REPORTED;
  const values = bindings.filter(holdsValue);
  const things = bindings.filter((binding) => !holdsValue(binding));
  const wanted = want.accepts ? things.filter(want.accepts) : [];
  if (wanted.length > 0 || values.length === 0) {
    const rival = values.find(({ category, state }) => category !== "output" && state !== "busy");
    const rivalIs = rival && valueOf(rival, location, context).is;
    if (rivalIs === "named" || rivalIs === "place") ambiguous([wanted[0], rival!], location);
    return { is: "named", bindings: wanted.length > 0 ? wanted : things, analysis };
  }
  const output = analysis && values.find(({ category }) => category === "output");
  return output ? recorded(analysis, output, location, context) : chooseValue(values, location, context, want);
}

function isWordlike(value: Value): boolean {
  if (value.is === "list") return value.word !== undefined || value.items.every(isWordlike);
  return value.is !== "number" && value.is !== "condition";
}

export function resolveName(name: Word, scope: Scope, context: Context, want: Want): Value {
  const { text, location } = name;
  const bindings = scope.find(text);
  const word: Value = { is: "word", text, location, scope };
  if (want.isWord?.(text) && !bindings?.some((each) => each.category === "broken" || want.accepts?.(each))) {
    const holder = bindings?.find((each) => holdsValue(each) && each.category !== "output" && each.state !== "busy");
    const held = holder && valueOf(holder, location, context);
    return held && isWordlike(held) ? held : word;
  }
  return bindings ? meaningOf(bindings, location, context, want) : (builtIn(text, context) ?? word);
}

/** The last part of the name that a declaration was written with. */
export const ownName = ({ bindings }: Named): string => bindings[0].name.replace(/^.*\./, "");

/** All that an indexed name holds, in the order of the indices; nothing if the value is no such name. */
export function familyItems({ value, location }: Located, context: Context, want: Want): Located[] | undefined {
  if (value.is !== "named" || !value.bindings.every(({ members }) => members)) return undefined;
  return [...value.bindings[0].members!]
    .sort(([a], [b]) => a - b)
    .map(([, bindings]) => ({ value: meaningOf(bindings, location, context, want, value.analysis), location }));
}
