import { type AnyDefinition, type FieldSpec, GROUND_PLACES, type Registry, type Signature } from "../../core/index.ts";
import { remembered } from "../cache.ts";
import { holdsValue, type Scope } from "../model/scope.ts";
import { wantOf } from "../model/specs.ts";
import type { Expression, ExpressionOf } from "../syntax/tree.ts";
import { entitiesIn, type Entity, type Outline, type Scoped } from "./outline.ts";
import { entryFor, kindsIn, typeOfKind } from "./schema.ts";

/** One declaration of a template. */
export interface Template {
  readonly parameters: readonly Entity[];
  readonly inner: Scope;
}

type Sought = "owners" | "types" | "templates";
type Answers = Partial<Record<Sought, unknown[]>>;

const MAX_DEPTH = 100;

export const isRecorded = ({ category }: Pick<Entity, "category">): boolean =>
  category === "output" || category === "part";
const hasMembers = ({ category }: Entity): boolean => ["body", "part", "analysis"].includes(category);
const isPlainValue = (entity: Entity): boolean => holdsValue(entity) && entity.category !== "output";
const firstFilled = <T>(...lists: (readonly T[])[]): readonly T[] => lists.find(({ length }) => length > 0) ?? [];

/** The expressions that this one may pass on as they are: a list's items, or the branches of `if(…)`. */
export function alternativesOf(node: Expression): readonly Expression[] | undefined {
  if (node.is === "group") return [node.inner];
  if (node.is === "list") return node.items;
  const isChoice = node.is === "call" && node.target.is === "name" && node.target.text.toLowerCase() === "if";
  return isChoice ? node.args.slice(1).map(({ value }) => value) : undefined;
}

/** What expressions refer to, by the rules of the compiler, but without their values. */
export class Meanings {
  readonly outline: Outline;
  readonly registry: Registry;
  private readonly followed = new Map<Entity, Answers>();
  private depth = 0;

  constructor(outline: Outline, registry: Registry) {
    this.outline = outline;
    this.registry = registry;
  }

  /** What a name or member means where a value for `spec` is wanted. */
  entitiesOf(
    node: ExpressionOf<"name" | "member">,
    scope: Scope,
    spec?: FieldSpec,
    all = this.candidates(node, scope),
  ): readonly Entity[] {
    const { accepts, isWord } = spec ? wantOf(spec, this.registry) : { accepts: undefined, isWord: undefined };
    const wanted = accepts ? all.filter(accepts) : [];
    if (wanted.length > 0) return wanted;
    if (node.is === "name" && isWord?.(node.text)) return all.filter((each) => this.holdsWord(each));
    const ofAnalysis = node.is === "member" && this.startsAtAnalysis(node, scope);
    return firstFilled(ofAnalysis ? all.filter(isRecorded) : [], all.filter(isPlainValue), all.filter(holdsValue), all);
  }

  /** Everything of this name that is in reach. */
  candidates(node: ExpressionOf<"name" | "member">, scope: Scope): readonly Entity[] {
    if (node.is === "name") return entitiesIn(scope.find(node.text));
    const { text } = node.member;
    return this.ownersOf(node.target, scope).flatMap((owner) =>
      owner.category === "analysis"
        ? entitiesIn(scope.find(text, isRecorded)).filter(isRecorded)
        : this.templatesOfPart(owner).flatMap(({ inner }) => entitiesIn(inner.names.get(text))),
    );
  }

  /** What stands before a dot. */
  holdersOf(node: ExpressionOf<"name" | "member">, scope: Scope, member = ""): readonly Entity[] {
    const all = this.candidates(node, scope);
    const owners = /^[xyz]$/i.test(member) ? [] : all.filter(hasMembers);
    const fitting = owners.filter((owner) => this.hasMember(owner, member, scope));
    return firstFilled(fitting, owners, this.entitiesOf(node, scope, undefined, all));
  }

  /** The bodies, parts and analyses that an expression may stand for. */
  ownersOf(node: Expression, scope: Scope): Entity[] {
    if (node.is === "index") return this.ownersOf(node.target, scope);
    if (node.is !== "name" && node.is !== "member") {
      return (alternativesOf(node) ?? []).flatMap((each) => this.ownersOf(each, scope));
    }
    const owners = this.holdersOf(node, scope).flatMap((entity) => {
      if (hasMembers(entity)) return [entity];
      return isPlainValue(entity)
        ? this.through(entity, "owners", (value) => this.ownersOf(value.node, value.scope))
        : [];
    });
    return [...new Set(owners)];
  }

  startsAtAnalysis(node: Expression, scope: Scope): boolean {
    if ("target" in node) return this.startsAtAnalysis(node.target, scope);
    return this.ownersOf(node, scope).some(({ category }) => category === "analysis");
  }

  /** The types that an expression may name, of the kinds that `spec` takes if there are any. */
  typesOf(node: Expression, scope: Scope, spec?: FieldSpec): AnyDefinition[] {
    const alternatives = alternativesOf(node);
    if (alternatives) return alternatives.flatMap((each) => this.typesOf(each, scope, spec));
    if (node.is === "block" || node.is === "call") return this.typesOf(node.target, scope, spec);
    if (node.is !== "name") return [];
    const named = this.registry.list().filter(({ name }) => name === node.text.toLowerCase());
    const held = entitiesIn(scope.find(node.text))
      .filter(isPlainValue)
      .flatMap((entity) => this.through(entity, "types", (value) => this.typesOf(value.node, value.scope, spec)));
    const fitting = named.filter(({ kind }) => kindsIn(spec).includes(kind));
    return [
      ...firstFilled(
        fitting,
        named.filter(({ kind }) => kind === "output" || kind === "function"),
        named,
        held,
      ),
    ];
  }

  typesOfDeclared(entity: Entity): AnyDefinition[] {
    return this.through(entity, "types", ({ node, scope }) => this.typesOf(node, scope, typeOfKind(entity.category)));
  }

  /** The places that may follow an expression and a dot. */
  placesOf(node: Expression, scope: Scope): Readonly<Record<string, Signature>> {
    if (node.is === "name" && node.text.toLowerCase() === "ground") return GROUND_PLACES;
    return Object.fromEntries(this.ownersOf(node, scope).flatMap((owner) => Object.entries(this.placesOn(owner))));
  }

  /** The keys that may follow an expression in brackets. */
  signatureOf(node: Expression, scope: Scope, spec?: FieldSpec): Signature | undefined {
    if (node.is === "member") return entryFor(this.placesOf(node.target, scope), node.member.text);
    return this.typesOf(node, scope, spec).at(0);
  }

  templatesOf(node: Expression, scope: Scope): Template[] {
    const alternatives = alternativesOf(node) ?? (node.is === "block" || node.is === "call" ? [node.target] : []);
    if (node.is !== "name" && node.is !== "member")
      return alternatives.flatMap((each) => this.templatesOf(each, scope));
    return this.templateNamed(node, scope).flatMap((entity) =>
      this.through(entity, "templates", (value) =>
        entity.category === "template" ? [this.templateAt(value)] : this.templatesOf(value.node, value.scope),
      ),
    );
  }

  /** A part may be called after its template, and still means the template after a colon. */
  templateNamed(node: ExpressionOf<"name" | "member">, scope: Scope): readonly Entity[] {
    const isTemplate = ({ category }: Pick<Entity, "category">): boolean => category === "template";
    const all = node.is === "name" ? entitiesIn(scope.find(node.text, isTemplate)) : this.candidates(node, scope);
    return firstFilled(all.filter(isTemplate), this.candidates(node, scope).filter(isPlainValue));
  }

  templatesOfPart(part: Entity): Template[] {
    return part.category === "part"
      ? this.through(part, "templates", ({ node, scope }) => this.templatesOf(node, scope))
      : [];
  }

  private templateAt({ node: name, scope: inner }: Scoped): Template {
    const parameters = this.outline.statements
      .flatMap(({ node }) => (node.is === "template" && node.name.location === name.location ? node.parameters : []))
      .flatMap((parameter) => entitiesIn(inner.names.get(parameter.name.text)).slice(0, 1));
    return { parameters: [...new Set(parameters)], inner };
  }

  private placesOn(owner: Entity): Readonly<Record<string, Signature>> {
    const types = owner.category === "body" ? this.typesOfDeclared(owner) : [];
    return Object.fromEntries(types.flatMap((type) => ("places" in type ? Object.entries(type.places) : [])));
  }

  private hasMember(owner: Entity, member: string, scope: Scope): boolean {
    if (owner.category === "body") return entryFor(this.placesOn(owner), member) !== undefined;
    if (owner.category === "analysis") return scope.find(member, isRecorded) !== undefined;
    return this.templatesOfPart(owner).some(({ inner }) => inner.names.has(member));
  }

  /** A let that is a number does not hide a word or a type of the same name. */
  private holdsWord(entity: Entity): boolean {
    const isNumeric = ({ node }: Scoped): boolean => ["number", "unit", "unary", "binary"].includes(node.is);
    return isPlainValue(entity) && !entity.values.some(isNumeric);
  }

  /** Follows an entity to its values, once in each question, so that a circle ends and shared lets cost no more. */
  private through<R>(entity: Entity, sought: Sought, follow: (value: Scoped) => readonly R[]): R[] {
    const answers = remembered(this.followed, entity, (): Answers => ({}));
    if (answers[sought] || this.depth >= MAX_DEPTH) return (answers[sought] ?? []) as R[];
    answers[sought] = [];
    this.depth++;
    const results = [...new Set(entity.values.flatMap(follow))];
    answers[sought] = results;
    if (--this.depth === 0) this.followed.clear();
    return results;
  }
}
