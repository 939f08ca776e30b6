import type { FieldSpec, Signature } from "../../core/index.ts";
import type { Scope } from "../model/scope.ts";
import type { Argument, Expression, ExpressionOf, Statement, Word } from "../syntax/tree.ts";
import { FUNCTIONS } from "../values/functions.ts";
import { alternativesOf, type Meanings } from "./meanings.ts";
import { entitiesIn, type Entity } from "./outline.ts";
import { fieldOf, HEADER, typeOfKind } from "./schema.ts";

/** A word that declares or uses a name. It has no entities if it is built in or unknown. */
export interface Reference {
  readonly word: Word;
  readonly entities: readonly Entity[];
}

type Application = ExpressionOf<"call" | "block">;

const argumentsOf = (node: Application): readonly Argument[] => (node.is === "call" ? node.args : node.properties);
const isApplication = (node: Expression): node is Application =>
  (node.is === "call" || node.is === "block") && !alternativesOf(node);

class Collector {
  readonly references: Reference[] = [];
  private readonly meanings: Meanings;

  constructor(meanings: Meanings) {
    this.meanings = meanings;
  }

  /** Lets each parameter of a template stand for the arguments that it is given. */
  passArguments(node: Expression, scope: Scope): void {
    if (!isApplication(node)) return;
    const templates = this.meanings.templatesOf(node, scope);
    argumentsOf(node).forEach(({ key, value }, position) => {
      const entities = templates.flatMap(({ parameters }) =>
        parameters.filter(({ name }, i) => (key ? name === key.text : i === position)),
      );
      for (const parameter of entities) parameter.values.push({ node: value, scope });
      if (key && templates.length > 0) this.references.push({ word: key, entities });
    });
    this.passArguments(node.target, scope);
  }

  statement(node: Statement, scope: Scope): void {
    const values = (...nodes: (Expression | undefined)[]): void => {
      for (const each of nodes) if (each) this.value(each, scope);
    };
    if ("indices" in node) values(...node.indices);
    if ("value" in node) values(node.value);
    if (node.is === "model") this.arguments(node.properties, scope, HEADER);
    else if (node.is === "declaration") this.type(node.type, scope, typeOfKind(node.kind.text));
    else if (node.is === "part") this.template(node.template, scope);
    else if (node.is === "expect") values(node.claim, node.tolerance);
    else if (node.is === "for") values(node.from, node.to);
    else if (node.is === "if") values(node.condition);
    else if (node.is === "assignment") {
      const params = entitiesIn(this.meanings.outline.root.names.get(node.name.text));
      this.references.push({
        word: node.name,
        entities: params.filter(({ category }) => category === "param" || category === "let"),
      });
    } else if (node.is === "template") {
      const inner = this.meanings.outline.entities
        .flatMap(({ category, values: own }) => (category === "template" ? own : []))
        .find((each) => each.node.location === node.name.location)!.scope;
      for (const { fallback } of node.parameters) if (fallback) this.value(fallback, inner);
    }
  }

  private value(node: Expression, scope: Scope, spec?: FieldSpec): void {
    const alternatives = alternativesOf(node);
    if (alternatives) {
      if (node.is === "call" && node.args.length > 0) this.value(node.args[0].value, scope);
      for (const each of alternatives) this.value(each, scope, spec);
    } else if (node.is === "name" || node.is === "member")
      this.named(node, scope, this.meanings.entitiesOf(node, scope, spec));
    else if (node.is === "call" || node.is === "block") this.type(node, scope, spec);
    else if (node.is === "index") {
      this.value(node.target, scope, spec);
      for (const index of node.indices) this.value(index, scope);
    } else if (node.is === "unit") this.value(node.target, scope);
    else if (node.is === "unary") this.value(node.operand, scope);
    else if (node.is === "binary") {
      let link: Expression = node;
      for (; link.is === "binary"; link = link.left) this.value(link.right, scope);
      this.value(link, scope);
    }
  }

  private named(node: ExpressionOf<"name" | "member">, scope: Scope, entities: readonly Entity[]): void {
    this.references.push({ word: node.is === "name" ? node : node.member, entities });
    if (node.is === "member") this.holder(node.target, scope, node.member.text);
  }

  private holder(node: Expression, scope: Scope, member: string): void {
    if (node.is === "name" || node.is === "member")
      this.named(node, scope, this.meanings.holdersOf(node, scope, member));
    else if (node.is !== "index") this.value(node, scope);
    else {
      this.holder(node.target, scope, member);
      for (const index of node.indices) this.value(index, scope);
    }
  }

  /** A type, function or place with its arguments. */
  private type(node: Expression, scope: Scope, spec?: FieldSpec): void {
    if (isApplication(node)) {
      this.type(node.target, scope, spec);
      this.arguments(argumentsOf(node), scope, this.meanings.signatureOf(node.target, scope, spec));
    } else if (node.is !== "name") this.value(node, scope, spec);
    else {
      const word = node.text.toLowerCase();
      const isKnown =
        FUNCTIONS.has(word) || word === "table" || this.meanings.registry.list().some(({ name }) => name === word);
      const holders = this.meanings
        .candidates(node, scope)
        .filter(({ category }) => ["let", "param", "template"].includes(category))
        .filter(({ values }) => !isKnown || (!FUNCTIONS.has(word) && values.some((each) => each.node.is === "name")));
      this.named(node, scope, holders);
    }
  }

  private template(node: Expression, scope: Scope): void {
    if (node.is === "name" || node.is === "member") this.named(node, scope, this.meanings.templateNamed(node, scope));
    else if (!isApplication(node)) this.value(node, scope);
    else {
      this.template(node.target, scope);
      this.arguments(argumentsOf(node), scope, undefined);
    }
  }

  private arguments(args: readonly Argument[], scope: Scope, signature: Signature | undefined): void {
    args.forEach(({ key, value }, i) =>
      this.value(value, scope, signature && fieldOf(signature, key?.text ?? i)?.spec),
    );
  }
}

/** Every word of a model and its includes that is a name, in an order that the spelling of names does not change. */
export function referencesOf(meanings: Meanings): Reference[] {
  const { statements, entities } = meanings.outline;
  const collector = new Collector(meanings);
  for (const { node, scope } of statements) {
    if (node.is === "part") collector.passArguments(node.template, scope);
    if (node.is === "value") collector.passArguments(node.value, scope);
  }
  for (const { node, scope } of statements) collector.statement(node, scope);
  const declarations = entities.flatMap((entity) => entity.sites.map(({ word }) => ({ word, entities: [entity] })));
  return [...collector.references, ...declarations];
}
