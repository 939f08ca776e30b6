import { mul } from "../../core/index.ts";
import { remembered } from "../cache.ts";
import { fail, mapAll } from "../report/mistake.ts";
import { nearest } from "../report/suggest.ts";
import type { Expression, ExpressionOf, Word } from "../syntax/tree.ts";
import { PURE, sameDimension } from "../units/dimension.ts";
import { type Factor, factorsOf } from "../units/parse.ts";
import { UNITS } from "../units/table.ts";
import { BINARY, finite, UNARY } from "../values/operators.ts";
import { describeMeasure, isBare, product, quantity, writtenUnit } from "../values/quantity.ts";
import { list, type Located, mapNumbers, numbersIn, type Value } from "../values/value.ts";
import { evaluateCall } from "./calls.ts";
import type { Context } from "./context.ts";
import { evaluateIndex, evaluateMember } from "./members.ts";
import { ANYTHING, resolveName, type Want } from "./names.ts";
import { holdsValue, type Scope } from "./scope.ts";

const MAX_LIST_WEIGHT = 1_000_000;
const MAX_LIST_DEPTH = 16;

export function evaluate(node: Expression, scope: Scope, context: Context, want = ANYTHING): Value {
  if (node.is === "number") return finite(quantity(node.value), node.location);
  return context.nested(node.location, () => {
    switch (node.is) {
      case "text":
        return { is: "text", text: node.text, file: node.location.file };
      case "name":
        return resolveName(node, scope, context, want);
      case "group":
        return evaluate(node.inner, scope, context, want);
      case "list":
        return evaluateList(node, scope, context, want);
      case "unit":
        return evaluateUnit(node, scope, context);
      case "unary":
        return UNARY[node.operator.text](locate(node.operand, scope, context));
      case "binary":
        return evaluateChain(node, scope, context);
      case "member":
        return evaluateMember(node, undefined, scope, context, want);
      case "index":
        return evaluateIndex(node, scope, context, want);
      default:
        return evaluateCall(node, scope, context, want);
    }
  });
}

export function locate(node: Expression, scope: Scope, context: Context, want?: Want): Located {
  return { value: evaluate(node, scope, context, want), location: node.location };
}

function evaluateList({ items, location }: ExpressionOf<"list">, scope: Scope, context: Context, want: Want): Value {
  const values = mapAll(items, (item) => evaluate(item, scope, context, want));
  const result = list(
    values,
    items.map((item) => item.location),
  );
  if (result.weight <= MAX_LIST_WEIGHT && result.depth <= MAX_LIST_DEPTH) return result;
  return fail(location, `a list may hold ${MAX_LIST_WEIGHT} values, nested ${MAX_LIST_DEPTH} deep`, "make it smaller");
}

const factors = new WeakMap<Word, readonly Factor[]>();

/** Fails where a factor of a unit could be a name, as the L of `2 m*L` could. */
function checkFactors({ target, unit }: ExpressionOf<"unit">, scope: Scope): void {
  for (const { name, offset } of remembered(factors, unit, () => factorsOf(unit.text) ?? [])) {
    const isUnit = UNITS.has(name);
    if (offset === 0 && isUnit) continue;
    const isName = name === "t" || scope.find(name, (each) => holdsValue(each) && each.category !== "output");
    if (!isName && !/^([xyz]|pi)$/.test(name)) continue;
    const number = target.is === "number" ? String(target.value) : "[…]";
    const before = `${number} ${unit.text.slice(0, offset)}`.replace(/([*/·⋅])(\(?)$/, " $1 $2");
    const rest = unit.text.slice(offset);
    const asName = `${before}${offset === 0 ? "* " : ""}${rest}`;
    if (!isUnit) fail(unit.location, `"${name}" is a name, not a unit`, `write ${asName}`);
    const hint = `write ${asName} for the name, or ${before}(1 ${name})${rest.slice(name.length)} for the unit`;
    fail(unit.location, `in "${unit.text}", "${name}" could be a unit or a name`, hint);
  }
}

function evaluateUnit(node: ExpressionOf<"unit">, scope: Scope, context: Context): Value {
  checkFactors(node, scope);
  const { factor, measure } = writtenUnit(node.unit.text, node.unit.location);
  const target = locate(node.target, scope, context);
  const clash = numbersIn(target).find((each) => !isBare(each.measure) && each.measure.dimension.some(Boolean));
  if (clash) {
    const message = `this holds ${describeMeasure(clash.measure)} already, and is given a second unit`;
    fail(node.location, message, "put a unit either on each item or after the bracket");
  }
  const scaled = mapNumbers(target.value, (number) => {
    const isPlain = number.measure.dimension.every((exponent) => exponent === 0);
    return isPlain ? quantity(mul(factor, number.value), measure) : product(number, quantity(factor, measure));
  });
  return finite(scaled, node.location);
}

/** Comparing a type with a near miss of one is legal, but always false. */
function warnOfSlip(left: Located, right: Located, context: Context): void {
  if (left.value.is !== "word" || right.value.is !== "word") return;
  const types = context.registry.list().map(({ name }) => name);
  const unknown = [left.value, right.value].filter(({ text }) => !types.includes(text.toLowerCase()));
  const match = unknown.length === 1 && nearest(unknown[0].text, types);
  if (!match) return;
  const { text, location } = unknown[0];
  const message = `"${text}" is compared with a type, but is not one`;
  context.report.add([{ severity: "warning", message, hint: `did you mean "${match}"?`, location }]);
}

/** A unit binds tighter than any operator. Fails where that is seldom meant, and no dimension would show it. */
function checkReach({ operator, left, right, location }: ExpressionOf<"binary">, first: Value): void {
  if (operator.text === "^" && left.is === "unit") {
    const { text } = left.unit;
    fail(location, "this power could be meant for the unit or for the value", `write (2 ${text})^3 or 2 ${text}^3`);
  }
  if (operator.text !== "/" || first.is !== "number" || !isBare(first.measure)) return;
  if (right.is !== "unit" || right.target.is !== "number") return;
  const { factor, measure } = writtenUnit(right.unit.text, right.unit.location);
  const [number, unit] = [right.target.value, right.unit.text];
  if (factor === 1 || number === 1 || !sameDimension(measure.dimension, PURE)) return;
  const hint = `write … / ${number} * 1 ${unit} for a result in ${unit}, or … / (${number} ${unit}) to divide by it`;
  fail(location, `"${unit}" could be meant for the divisor or for the quotient`, hint);
}

function applyOperator(node: ExpressionOf<"binary">, left: Located, right: Located, context: Context): Located {
  const { operator, location } = node;
  checkReach(node, left.value);
  if (operator.text.endsWith("=")) warnOfSlip(left, right, context);
  const value = BINARY[operator.text](left, right, { location, isPlanar: context.isPlanar });
  return { value: finite(value, location), location };
}

const decides = (operator: string, value: Value): boolean =>
  value.is === "condition" && ((operator === "and" && value.value === 0) || (operator === "or" && value.value === 1));

/** Walks `a + b + c + …` in a loop, so that a long sum needs no deep stack. */
function evaluateChain(last: ExpressionOf<"binary">, scope: Scope, context: Context): Value {
  const links = [last];
  for (let { left } = last; left.is === "binary"; { left } = left) links.push(left);
  links.reverse();
  if (last.operator.text === "and" || last.operator.text === "or") {
    const step = (left: Located, link: ExpressionOf<"binary">): Located =>
      decides(link.operator.text, left.value)
        ? left
        : applyOperator(link, left, locate(link.right, scope, context), context);
    return links.reduce(step, locate(links[0].left, scope, context)).value;
  }
  const nodes = [links[0].left, ...links.map(({ right }) => right)];
  const operands = mapAll(nodes, (node) => locate(node, scope, context));
  if (!last.operator.text.endsWith("=")) mapAll(operands, refuseWord);
  return links.reduce((left, link, i) => applyOperator(link, left, operands[i + 1], context), operands[0]).value;
}

function refuseWord(operand: Located): void {
  if (operand.value.is === "word") numbersIn(operand);
}
