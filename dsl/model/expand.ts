import { DECLARED_KINDS, type SourceLocation } from "../../core/index.ts";
import { ALREADY_REPORTED, fail, mapAll } from "../report/mistake.ts";
import { nearest, suggest } from "../report/suggest.ts";
import { isPackageName, type SourceFile } from "../sources.ts";
import { STATEMENT_KEYWORDS } from "../syntax/tokens.ts";
import type { Body, Statement, StatementOf } from "../syntax/tree.ts";
import { quantity } from "../values/quantity.ts";
import { asCondition, mismatch, type Value } from "../values/value.ts";
import type { Context } from "./context.ts";
import { enter, holdsInclude, namesOf, spoil, wholeName } from "./declare.ts";
import { locate } from "./evaluate.ts";
import { wholeValue } from "./members.ts";
import { ANYTHING, familyItems } from "./names.ts";
import { openPart } from "./parts.ts";
import { type Binding, Scope } from "./scope.ts";

const MAX_REPEATS = 200_000;
const MAX_INCLUDE_DEPTH = 64;

export interface ScopedExpect {
  readonly statement: StatementOf<"expect">;
  readonly scope: Scope;
}

/** What a model holds, in the order written, although loops and parts are written out whenever they are needed. */
export type Contents = (Binding | ScopedExpect | Contents)[];

/** Where statements are being written out. */
export interface Surroundings {
  readonly scope: Scope;
  readonly contents: Contents;
  readonly within: "file" | "if" | "for" | "template" | "case";
  /** The includes and templates that led here, outermost first. */
  readonly files: readonly SourceFile[];
  readonly templates: readonly Binding[];
}

type Naming = StatementOf<"value" | "declaration" | "part">;
type Task = () => void;

/** Writes out includes, loops, choices and parts, and enters every name. It evaluates only what it needs for that. */
export class Expander {
  readonly headers: StatementOf<"model" | "broken">[] = [];
  readonly cases: StatementOf<"case">[] = [];
  private readonly context: Context;
  private readonly included = new WeakMap<Scope, Set<SourceFile>>();
  private repeats = 0;

  constructor(context: Context) {
    this.context = context;
  }

  /** Enters the plain names of these statements, and returns the work that is left. */
  declare(body: Body, where: Surroundings): Task[] {
    return body.flatMap((statement) => this.guarded(statement, where, () => this.declareOne(statement, where)) ?? []);
  }

  expand(body: Body, where: Surroundings): void {
    for (const task of this.declare(body, where)) task();
  }

  private guarded(statement: Statement, { scope }: Surroundings, work: () => Task[]): Task[] | undefined {
    const { location } = statement;
    const tasks = this.context.report.attempt(() => this.context.nested(location, work));
    if (tasks) return tasks;
    for (const text of namesOf(statement)) spoil(scope.namespace, { text, location });
    if (holdsInclude(statement)) scope.namespace.incomplete = true;
    return undefined;
  }

  /** Work that is done once: in its turn, or earlier if something needs it. */
  private defer(statement: Statement, outer: Surroundings, work: (where: Surroundings) => void): Task {
    const where = { ...outer, contents: [] };
    outer.contents.push(where.contents);
    let started = false;
    return () => {
      if (started) return;
      started = true;
      this.guarded(statement, where, () => (work(where), []));
    };
  }

  private promised(statement: Statement, where: Surroundings, work: (where: Surroundings) => void): Task[] {
    const task = this.defer(statement, where, work);
    for (const name of namesOf(statement)) where.scope.promise(name, task);
    return [task];
  }

  private declareOne(statement: Statement, where: Surroundings): Task[] {
    checkPosition(statement, where);
    const { scope } = where;
    switch (statement.is) {
      case "value":
      case "declaration":
      case "part":
        if (statement.indices.length === 0) return this.declareName(statement, [], where);
        return this.promised(statement, where, (inner) => {
          const indices = mapAll(statement.indices, (index) => wholeValue(index, scope, this.context, "an index"));
          for (const task of this.declareName(statement, indices, inner)) task();
        });
      case "for":
        return this.promised(statement, where, (inner) => this.repeat(statement, inner));
      case "if":
        return this.promised(statement, where, (inner) => this.choose(statement, inner));
      case "include":
        return this.include(statement, where);
      default:
        this.note(statement, where);
        return [];
    }
  }

  private note(statement: Statement, { scope, contents }: Surroundings): void {
    if (statement.is === "expect") contents.push({ statement, scope });
    else if (statement.is === "model") this.headers.push(statement);
    else if (statement.is === "case") this.cases.push(statement);
    else if (statement.is === "template") {
      const { text: name, location } = statement.name;
      enter(scope, name, [], { category: "template", name, location, scope, template: statement });
    } else if (statement.is === "use" && !isPackageName(statement.name.text)) {
      const hint = 'write the name of an installed package, as in "limber-rail"; load a local file with --plugin';
      fail(statement.name.location, `"${statement.name.text}" is not the name of a package`, hint);
    } else if (statement.is === "broken") {
      const keyword = nearest(statement.keyword, ["model", "include"]) ?? statement.keyword;
      if (keyword === "model") this.headers.push(statement);
      if (keyword === "include" || keyword === "use") scope.namespace.incomplete = true;
      throw ALREADY_REPORTED;
    }
  }

  private declareName(statement: Naming, indices: number[], where: Surroundings): Task[] {
    const { scope } = where;
    const { text, location } = statement.name;
    const category = categoryOf(statement);
    const home = category === "let" && indices.length === 0 ? scope : scope.namespace;
    const expression =
      statement.is === "value" ? statement.value : statement.is === "part" ? statement.template : statement.type;
    const binding: Binding = { category, name: wholeName(home, text, indices), location, scope, expression };
    if (category === "body" && binding.name.toLowerCase() === "ground") {
      fail(location, 'every model has a "ground" already', "give this body another name");
    }
    enter(home, text, indices, binding);
    if (category !== "part") return (where.contents.push(binding), []);
    binding.unfold = this.defer(statement, where, (inner) => {
      this.count(1, location);
      const { body, where: inside } = openPart(binding, inner, this.context);
      this.expand(body, inside);
    });
    return [binding.unfold];
  }

  private count(repeats: number, location: SourceLocation): void {
    if (this.repeats > MAX_REPEATS) throw ALREADY_REPORTED;
    this.repeats += repeats;
    if (this.repeats <= MAX_REPEATS) return;
    fail(location, `a model may have ${MAX_REPEATS} parts and turns of loops in all, and this has more`, "use fewer");
  }

  private turnsOf({ from, to, name }: StatementOf<"for">, scope: Scope): readonly Value[] {
    const { context } = this;
    if (to) {
      const [first, last] = mapAll([from, to], (end) => wholeValue(end, scope, context, "the end of a range"));
      const length = Math.max(last - first + 1, 0);
      this.count(length, to.location);
      return Array.from({ length }, (_, i) => quantity(first + i));
    }
    const source = locate(from, scope, context);
    const items =
      source.value.is === "list"
        ? source.value.items
        : familyItems(source, context, ANYTHING)?.map(({ value }) => value);
    if (!items) return mismatch(source, "a range or a list", `write: for ${name.text} in 1..n`);
    this.count(items.length, from.location);
    return items;
  }

  private repeat(statement: StatementOf<"for">, where: Surroundings): void {
    const { text: name, location } = statement.name;
    const within = where.within === "case" ? "case" : "for";
    for (const state of this.turnsOf(statement, where.scope)) {
      const scope = new Scope(where.scope);
      enter(scope, name, [], { category: "let", name, location, scope, state });
      this.expand(statement.body, { ...where, scope, within });
    }
  }

  private choose({ condition, body, otherwise }: StatementOf<"if">, where: Surroundings): void {
    const holds = asCondition(locate(condition, where.scope, this.context)).value;
    if (typeof holds !== "number") {
      fail(condition.location, "the condition of an if statement must be a constant", "in a value, write if(c, a, b)");
    }
    this.expand(holds ? body : otherwise, { ...where, within: where.within === "file" ? "if" : where.within });
  }

  private include({ path }: StatementOf<"include">, where: Surroundings): Task[] {
    const file = this.context.sources.include(path);
    const files = [...where.files, file];
    if (where.files.includes(file)) {
      const circle = files.slice(files.indexOf(file)).map((each) => each.path);
      fail(path.location, `"${path.text}" includes itself: ${circle.join(" → ")}`, "remove one of these includes");
    }
    if (files.length > MAX_INCLUDE_DEPTH)
      fail(path.location, `includes may be nested ${MAX_INCLUDE_DEPTH} deep`, "use fewer");
    const done = this.included.get(where.scope) ?? new Set();
    if (done.has(file)) return [];
    this.included.set(where.scope, done.add(file));
    return this.declare(file.statements, { ...where, files });
  }
}

function categoryOf(statement: Naming): string {
  if (statement.is !== "declaration") return statement.is === "part" ? "part" : statement.role;
  const { text, location } = statement.kind;
  const kind = DECLARED_KINDS.find((each) => each === text.toLowerCase());
  if (kind) return kind;
  const keywords = STATEMENT_KEYWORDS.map(({ name }) => name);
  const hint = suggest(text, nearest(text, keywords) ? [...DECLARED_KINDS, ...keywords] : DECLARED_KINDS);
  return fail(location, `"${text}" is not a kind of declaration`, hint);
}

function checkPosition(statement: Statement, { within }: Surroundings): void {
  const word = statement.is === "value" ? statement.role : statement.is;
  const { location } = "name" in statement ? statement.name : statement;
  if (statement.is === "assignment") {
    const { text } = statement.name;
    if (within === "case") fail(location, "a case sets its params outside its loops and choices", "move this line out");
    fail(location, `"${text} =" stands outside any declaration`, `to name a value, write: let ${text} = …`);
  }
  if (within === "case" && !["expect", "let", "for", "if", "broken"].includes(word)) {
    fail(
      location,
      "a case holds only settings and expects",
      word === "param" ? 'leave out "param"' : "move this out of it",
    );
  }
  if (["model", "case", "use"].includes(word) && within !== "file") {
    fail(location, `"${word}" cannot stand inside "${within}"`, "move it to the top level of the file");
  }
  if (
    statement.is === "value" &&
    word === "param" &&
    (statement.indices.length > 0 || !["file", "if"].includes(within))
  ) {
    fail(
      location,
      "a param has no index, and stands outside loops and templates",
      "write let, or make the param a list",
    );
  }
}
