import { GROUND_PLACES, type Signature, type SourceLocation } from "../../core/index.ts";
import { remembered } from "../cache.ts";
import { analysisMember, finding, seriesMember, statistic } from "../expect/results.ts";
import { ALREADY_REPORTED, fail, mapAll, Mistake, trial } from "../report/mistake.ts";
import { counted, suggest } from "../report/suggest.ts";
import type { Argument, Expression, ExpressionOf, Word } from "../syntax/tree.ts";
import { conform, UNITLESS } from "../values/quantity.ts";
import {
  asConstant,
  asNumber,
  type List,
  type Located,
  mismatch,
  type Named,
  type Value,
  wholeNumber,
} from "../values/value.ts";
import { definitionOf, readProperties, scoped } from "./blocks.ts";
import type { Context } from "./context.ts";
import { locate } from "./evaluate.ts";
import { ambiguous, meaningOf, type Want } from "./names.ts";
import type { Binding, Scope } from "./scope.ts";

/** `.member` or `.member(args)`, and where it is asked for. */
export interface Access {
  readonly member: Word;
  readonly args: readonly Argument[] | undefined;
  readonly location: SourceLocation;
  readonly scope: Scope;
  readonly want: Want;
}

const AXES = ["x", "y", "z"];
const hasMembers = ({ category }: Binding): boolean => ["body", "part", "analysis"].includes(category);
const OWNER: Want = { accepts: hasMembers };
const FAMILY: Want = { accepts: ({ category }) => category === "family" };

export function wholeValue(node: Expression, scope: Scope, context: Context, subject: string): number {
  const located = locate(node, scope, context);
  conform(asNumber(located).measure, UNITLESS, node.location, subject);
  const number = asConstant(located, subject);
  const message = `${subject} must be a whole number, but this is ${number}`;
  return wholeNumber(number) ?? fail(node.location, message, "round it with round(…), floor(…) or ceil(…)");
}

function placeOn(body: string, places: Readonly<Record<string, Signature>>, access: Access, context: Context): Value {
  const { member, args = [], scope, location } = access;
  const names = Object.keys(places);
  const place = names.find((name) => name.toLowerCase() === member.text.toLowerCase());
  if (!place) return fail(member.location, `"${body}" has no place "${member.text}"`, suggest(member.text, names));
  const call = { name: place, location: member.location, args: scoped(args, scope), complete: true };
  return {
    is: "place",
    place: { is: "place", body, place, ...readProperties(places[place], call, context), location },
  };
}

function partMember(part: Binding, analysis: Binding | undefined, access: Access, context: Context): Value {
  const { member, location, want } = access;
  part.unfold!();
  const bindings = part.inner?.own(member.text);
  if (bindings) return withoutArguments(meaningOf(bindings, location, context, want, analysis), access);
  if (!part.inner || part.inner.incomplete) throw ALREADY_REPORTED;
  const hint = suggest(member.text, [...part.inner.names.keys()]);
  return fail(member.location, `the part "${part.name}" has no member "${member.text}"`, hint);
}

function withoutArguments(value: Value, { member, args }: Access): Value {
  return args ? fail(member.location, `"${member.text}" takes no arguments`, "leave out the brackets") : value;
}

function ownedMember(owner: Binding, { analysis }: Named, access: Access, context: Context): Value {
  if (owner.category === "part") return partMember(owner, analysis, access, context);
  if (owner.category === "analysis") return withoutArguments(analysisMember(owner, access, context), access);
  const definition = definitionOf(owner, context);
  return placeOn(owner.name, "places" in definition ? definition.places : {}, access, context);
}

function namedMember(target: Located<Named>, access: Access, context: Context): Value {
  const owners = target.value.bindings.filter(hasMembers);
  if (owners.length === 0) mismatch(target, "a body, a part, an analysis or a vector");
  const results = owners.map((owner) => trial(() => ownedMember(owner, target.value, access, context)));
  const fitting = owners.filter((_, i) => !(results[i] instanceof Mistake));
  if (fitting.length > 1) ambiguous(fitting, target.location);
  const result = results[fitting.length > 0 ? owners.indexOf(fitting[0]) : 0];
  if (result instanceof Mistake) throw result;
  return result;
}

function itemAt({ items }: List, index: number, what: string, location: SourceLocation): Value {
  const hint = items.length === 2 && index === 3 ? "in a planar model a vector has only x and y" : "indices start at 1";
  return items[index - 1] ?? fail(location, `there is no ${what} in a list of ${counted(items.length, "value")}`, hint);
}

export function evaluateMember(
  node: ExpressionOf<"member">,
  call: ExpressionOf<"call"> | undefined,
  scope: Scope,
  context: Context,
  want: Want,
): Value {
  const { member } = node;
  const access: Access = { member, args: call?.args, location: (call ?? node).location, scope, want };
  const axis = AXES.indexOf(member.text.toLowerCase());
  const target = locate(node.target, scope, context, axis < 0 ? OWNER : undefined);
  const { value, location } = target;
  if (value.is === "named") return namedMember({ value, location }, access, context);
  if (value.is === "place" && !value.place.place) return placeOn("ground", GROUND_PLACES, access, context);
  if (value.is === "stats") return withoutArguments(statistic(value.analysis, member, context), access);
  if (value.is === "list" && axis >= 0) {
    return withoutArguments(itemAt(value, axis + 1, member.text, member.location), access);
  }
  if (axis >= 0) mismatch(target, "a vector", value.is === "number" ? `leave out ".${member.text}"` : undefined);
  if (value.is === "list" || value.is === "number") return seriesMember(target, access, context);
  return mismatch(target, "a body, a part, an analysis or a vector");
}

function indexed(target: Located, index: number, location: SourceLocation, context: Context, want: Want): Value {
  const { value } = target;
  if (value.is === "list") return itemAt(value, index, `item ${index}`, location);
  if (value.is === "findings") return finding(value, index, location, context);
  const family = value.is === "named" && value.bindings.find(({ members }) => members);
  if (!family) return mismatch(target, "a list or an indexed name", "leave out the index");
  const bindings = family.members!.get(index);
  if (bindings) return meaningOf(bindings, location, context, want, value.analysis);
  return fail(location, `there is no "${family.name}[${index}]"`, indexRange(family));
}

const ranges = new WeakMap<Binding, string>();

/** Remembered, because a loop may ask for it on every turn. */
function indexRange(family: Binding): string {
  return remembered(ranges, family, () => {
    const indices = [...family.members!.keys()].sort((a, b) => a - b);
    const gaps = indices.at(-1)! - indices[0] >= indices.length ? ", with gaps" : "";
    return `its indices run from ${indices[0]} to ${indices.at(-1)}${gaps}`;
  });
}

export function evaluateIndex(node: ExpressionOf<"index">, scope: Scope, context: Context, want: Want): Value {
  const { location } = node;
  if (node.indices.length === 0) fail(location, "the index is missing", "write one, as in [1]");
  const indices = mapAll(node.indices, (index) => wholeValue(index, scope, context, "an index"));
  const step = (target: Located, index: number, i: number): Located => {
    return { value: indexed(target, index, location, context, i === indices.length - 1 ? want : FAMILY), location };
  };
  return indices.reduce(step, locate(node.target, scope, context, FAMILY)).value;
}
