import { ModelError } from "../core/index.ts";
import { parseExpression, parseModel } from "../dsl/syntax/parse.ts";

/**
 * A value of a model. A number is in SI, and a string is one expression of the language, such as `"2 mm"` or
 * `"rope.end"`. `{ text }` is text, such as the name of a file, and `{ type, keys }` a type written in place.
 */
export type Written =
  | number
  | boolean
  | string
  | readonly Written[]
  | { readonly text: string }
  | { readonly type: string; readonly keys?: WrittenKeys };

/** A key whose value is undefined is left out. */
export type WrittenKeys = Readonly<Record<string, Written | undefined>>;

function refuse(place: string, message: string, hint?: string): never {
  throw new ModelError([{ severity: "error", message: `in ${place}: ${message}`, hint }]);
}

/** The language has no escapes, so text takes the kind of quotation mark that it does not hold. */
export function quote(text: string, place: string): string {
  if (!/["“”\r\n]/.test(text)) return `"${text}"`;
  if (!/['‘’\r\n]/.test(text)) return `'${text}'`;
  return refuse(place, "text cannot hold a line break, or both kinds of quotation mark");
}

/** A string that is one expression and no more, so that it cannot change what stands around it. */
function expression(text: string, place: string): string {
  const [mistake] = parseExpression(text, place).diagnostics;
  if (mistake) refuse(place, `${JSON.stringify(text)} is no expression: ${mistake.message}`, mistake.hint);
  const { comments, tokens } = parseModel(text, place);
  if (comments.length > 0) refuse(place, `${JSON.stringify(text)} holds a comment`, "remove it");
  return text.slice(tokens[0].startOffset).trim();
}

/** A name, which may have an index, as in `link[2]`. */
export function name(text: string): string {
  const isName = /^[\p{L}_][\p{L}\p{M}\p{N}_]*(\[[-\d, ]+\])?$/u.test(text);
  return isName ? text : refuse("a name", `${JSON.stringify(text)} is not one`, "use letters, digits and underscores");
}

export function block(keys: WrittenKeys, place: string): string {
  const properties = Object.entries(keys).flatMap(([key, value]) =>
    value === undefined ? [] : [`${name(key)} = ${write(value, `${key} of ${place}`)}`],
  );
  return `{ ${properties.join("; ")} }`;
}

/** A value as model text. Throws a `ModelError` that names `place` if it has none. */
export function write(value: Written, place: string): string {
  if (typeof value === "string") return expression(value, place);
  if (typeof value === "boolean" || Number.isFinite(value)) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map((item: Written) => write(item, place)).join(", ")}]`;
  if (typeof value !== "object" || value === null) return refuse(place, `${String(value)} is no value for a model`);
  if ("text" in value) return quote(value.text, place);
  if ("type" in value) return `${name(value.type)} ${block(value.keys ?? {}, place)}`;
  return refuse(place, "an object must be { text } or { type, keys }");
}
