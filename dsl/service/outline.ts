import { remembered } from "../cache.ts";
import { type Binding, Scope } from "../model/scope.ts";
import { Report } from "../report/mistake.ts";
import { type SourceFile, Sources } from "../sources.ts";
import type { Body, Expression, Span, Statement, StatementOf, Word } from "../syntax/tree.ts";
import type { ServiceOptions } from "./types.ts";

export interface Scoped<N = Expression> {
  readonly node: N;
  readonly scope: Scope;
}

/** A name as it is written: all of its indices, and both branches of an `if`, are one entity. */
export interface Entity extends Binding {
  /** Each place that declares it, with the text that does. */
  readonly sites: { readonly word: Word; readonly statement: Span }[];
  /** What it may stand for: its value or type, the list of its loop, or the arguments for a parameter. */
  readonly values: Scoped[];
}

export const entitiesIn = (bindings: readonly Binding[] | undefined): readonly Entity[] =>
  (bindings ?? []) as readonly Entity[];

/** A param in one branch and a let in the other are the same name to its users. */
const groupOf = (category: string): string => (category === "param" ? "let" : category);

/** The names and scopes of a model and its includes. Nothing is evaluated, so every branch and template is seen. */
export class Outline {
  readonly root = new Scope();
  readonly sources: Sources;
  readonly entities: Entity[] = [];
  readonly statements: Scoped<Statement>[] = [];
  readonly includes: { readonly path: Word; readonly file: SourceFile }[] = [];
  private readonly report = new Report();
  private readonly blocks: Scoped<Span>[] = [];
  private readonly included = new Map<Scope, Set<SourceFile>>();

  constructor(text: string, { file, files }: ServiceOptions) {
    this.sources = new Sources(text, file, files, this.report);
    this.read(this.sources.main.statements, this.root, [this.sources.main]);
  }

  /** Whether all of the text could be read and parsed. */
  get isWhole(): boolean {
    return this.report.sorted([]).length === 0;
  }

  scopeAt(offset: number): Scope {
    const { path } = this.sources.main;
    const text = this.sources.texts.get(path)!;
    const holds = ({ location, start, end }: Span): boolean =>
      location.file === path &&
      start < offset &&
      (offset < end || (text[end - 1] !== "}" && text.slice(end, offset).trim() === ""));
    return this.blocks.findLast(({ node }) => holds(node))?.scope ?? this.root;
  }

  private read(body: Body, scope: Scope, trail: readonly SourceFile[]): void {
    for (const node of body) {
      this.statements.push({ node, scope });
      if (node.is === "value" || node.is === "declaration" || node.is === "part") this.declareNamed(node, scope);
      else if (node.is === "if") this.read([...node.body, ...node.otherwise], scope, trail);
      else if (node.is === "include") this.include(node.path, scope, trail);
      else if ("body" in node) {
        const inner = new Scope(scope, node.is === "for" ? undefined : "");
        this.blocks.push({ node, scope: inner });
        if (node.is === "for") this.declare(inner, "let", node.name, node, node.to ? undefined : node.from, scope);
        if (node.is === "template") this.declareTemplate(node, scope, inner);
        this.read(node.body, inner, trail);
      }
    }
  }

  private declareNamed(node: StatementOf<"value" | "declaration" | "part">, scope: Scope): void {
    const category = node.is === "value" ? node.role : node.is === "part" ? "part" : node.kind.text.toLowerCase();
    const home = category === "let" && node.indices.length === 0 ? scope : scope.namespace;
    const value = node.is === "value" ? node.value : node.is === "part" ? node.template : node.type;
    this.declare(home, category, node.name, node, value, scope);
  }

  private declareTemplate(node: StatementOf<"template">, scope: Scope, inner: Scope): void {
    const template = this.declare(scope, "template", node.name, node);
    // Each branch of an `if` may declare its own.
    template.values.push({ node: { is: "name", ...node.name }, scope: inner });
    for (const { name, fallback } of node.parameters) {
      this.declare(inner, "let", name, { ...name, end: (fallback ?? name).end }, fallback);
    }
  }

  private declare(
    home: Scope,
    category: string,
    word: Word,
    statement: Span,
    value?: Expression,
    scope = home,
  ): Entity {
    const namesakes = remembered(home.names, word.text, () => []);
    let entity = entitiesIn(namesakes).find((each) => groupOf(each.category) === groupOf(category));
    if (!entity) {
      entity = { category, name: word.text, location: word.location, scope: home, sites: [], values: [] };
      namesakes.push(entity);
      this.entities.push(entity);
    }
    entity.sites.push({ word, statement });
    if (value) entity.values.push({ node: value, scope });
    return entity;
  }

  private include(path: Word, scope: Scope, trail: readonly SourceFile[]): void {
    const file = this.report.attempt(() => this.sources.include(path));
    if (!file) return;
    this.includes.push({ path, file });
    const done = remembered(this.included, scope, () => new Set<SourceFile>());
    if (done.has(file) || trail.includes(file)) return;
    done.add(file);
    this.read(file.statements, scope, [...trail, file]);
  }
}
