import { ALREADY_REPORTED, fail } from "../report/mistake.ts";
import { suggest } from "../report/suggest.ts";
import type { Body, Expression } from "../syntax/tree.ts";
import { mismatch } from "../values/value.ts";
import { matchKeys, scoped, type Use } from "./blocks.ts";
import type { Context } from "./context.ts";
import { enter, spoil } from "./declare.ts";
import { locate } from "./evaluate.ts";
import type { Surroundings } from "./expand.ts";
import { type Binding, Scope } from "./scope.ts";

const MAX_PART_DEPTH = 64;

const isTemplate = ({ category }: Binding): boolean => category === "template";

function templateOf(node: Expression, scope: Scope, context: Context): { template: Binding; use: Use } {
  if (node.is === "block" || (node.is === "call" && !(node.target.is === "name" && node.target.text === "if"))) {
    const { template, use } = context.nested(node.location, () => templateOf(node.target, scope, context));
    const args = [...use.args, ...scoped(node.is === "call" ? node.args : node.properties, scope)];
    return { template, use: { ...use, args, complete: use.complete && (node.is === "call" || node.complete) } };
  }
  // A part may be called after its template, and then hides it from the parts inside.
  const direct = node.is === "name" ? scope.find(node.text, isTemplate)?.find(isTemplate) : undefined;
  const template = direct ?? heldTemplate(node, scope, context);
  return { template, use: { name: template.name, location: node.location, args: [], complete: true } };
}

function heldTemplate(node: Expression, scope: Scope, context: Context): Binding {
  const located = locate(node, scope, context, { accepts: isTemplate });
  const { value } = located;
  if (value.is === "word" && !scope.isIncomplete()) {
    const hint = suggest(value.text, scope.visible(isTemplate)) ?? `declare it: template ${value.text}() { … }`;
    fail(value.location, `unknown template "${value.text}"`, hint);
  }
  return (value.is === "named" && value.bindings.find(isTemplate)) || mismatch(located, "a template");
}

function checkDepth(template: Binding, { templates }: Surroundings, use: Use): void {
  if (template.state === "unsound") throw ALREADY_REPORTED;
  if (templates.length < MAX_PART_DEPTH) return;
  template.state = "unsound";
  if (!templates.includes(template))
    fail(use.location, `parts may be nested ${MAX_PART_DEPTH} deep`, "use fewer levels");
  const circle = [...templates.slice(templates.lastIndexOf(template)), template].map(({ name }) => name).join(" → ");
  const hint = `stop it with an if, within ${MAX_PART_DEPTH} levels`;
  fail(use.location, `the template "${template.name}" contains itself: ${circle}`, hint);
}

/** Gives a part its scope, with the template's parameters in it, and returns what is to be written out there. */
export function openPart(part: Binding, where: Surroundings, context: Context): { body: Body; where: Surroundings } {
  const { template, use } = templateOf(part.expression!, part.scope, context);
  checkDepth(template, where, use);
  const { parameters, body } = template.template!;
  const keys = parameters.map(({ name }) => name.text);
  const required = keys.filter((_, i) => !parameters[i].fallback);
  const { given, mistake } = matchKeys(use, { keys, positional: keys, required, example: () => "…" });
  context.report.add(mistake?.diagnostics ?? []);
  const scope = new Scope(template.scope, `${part.name}.`);
  for (const { name, fallback } of parameters) {
    const arg = given.get(name.text) ?? (fallback && !mistake ? { value: fallback, scope } : undefined);
    if (!arg) {
      spoil(scope, name);
      continue;
    }
    const { text, location } = name;
    const binding = {
      category: "let",
      name: scope.prefix + text,
      location,
      scope: arg.scope,
      expression: arg.value,
      used: true,
    };
    enter(scope, text, [], binding);
    where.contents.push(binding);
  }
  part.inner = scope;
  return { body, where: { ...where, scope, within: "template", templates: [...where.templates, template] } };
}
