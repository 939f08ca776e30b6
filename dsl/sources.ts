import type { Diagnostic, FileAccess, SourceLocation } from "../core/index.ts";
import { remembered } from "./cache.ts";
import { fail, reasonOf, type Report } from "./report/mistake.ts";
import { parseExpression, parseModel } from "./syntax/parse.ts";
import { type Body, childrenOf, type Expression, type Word } from "./syntax/tree.ts";
import { decodeText } from "./text.ts";
import { Table } from "./values/table.ts";

export interface SourceFile {
  readonly path: string;
  readonly statements: Body;
}

const PACKAGE_NAME = /^(@[a-z\d][\w.-]*\/)?[a-z\d][\w.-]*$/;

export const isPackageName = (name: string): boolean => PACKAGE_NAME.test(name) && name.length <= 214;

/** A model's text and the files that it names. Each is read and parsed once. */
export class Sources {
  readonly texts = new Map<string, string>();
  readonly main: SourceFile;
  private readonly files: FileAccess | undefined;
  private readonly report: Report;
  private readonly contents = new Map<string, Uint8Array>();
  private readonly models = new Map<string, SourceFile>();
  private readonly tables = new Map<string, Table>();
  private readonly settings = new Set<string>();

  constructor(text: string, file: string, files: FileAccess | undefined, report: Report) {
    this.files = files;
    this.report = report;
    this.main = this.parse(text, file);
    this.models.set(file, this.main);
    // An include that leads back here may spell the path in another way.
    if (files) this.models.set(files.resolve(file.replace(/^.*[/\\]/, ""), file), this.main);
  }

  include({ text, location }: Word): SourceFile {
    const path = this.resolve(text, location.file, location);
    return remembered(this.models, path, () => this.parse(decodeText(this.read(path, text, location)), path));
  }

  /** `from` is the file in which the name was written. */
  bytes(name: string, from: string, location: SourceLocation): Uint8Array {
    return this.read(this.resolve(name, from, location), name, location);
  }

  table(name: string, from: string, location: SourceLocation): Table {
    const path = this.resolve(name, from, location);
    return remembered(this.tables, path, () => new Table(name, decodeText(this.read(path, name, location))));
  }

  /** An expression from outside the model. Diagnostics show it as a file called `label`. */
  setting(text: string, label: string): Expression | undefined {
    this.texts.set(label, text);
    this.settings.add(label);
    return this.noted(parseExpression(text, label)).expression;
  }

  private parse(source: string, path: string): SourceFile {
    const text = source.replace(/^\ufeff/, "");
    this.texts.set(path, text);
    return { path, statements: this.noted(parseModel(text, path)).statements };
  }

  private noted<R extends { diagnostics: readonly Diagnostic[] }>(parsed: R): R {
    this.report.add(parsed.diagnostics);
    return parsed;
  }

  private resolve(name: string, from: string, location: SourceLocation): string {
    const { files } = this;
    if (!files)
      return fail(location, `cannot read "${name}": this model has no access to files`, "compile it with files");
    return this.guarded(name, location, () => files.resolve(name, this.settings.has(from) ? this.main.path : from));
  }

  private read(path: string, name: string, location: SourceLocation): Uint8Array {
    return remembered(this.contents, path, () => this.guarded(name, location, () => this.files!.read(path)));
  }

  private guarded<R>(name: string, location: SourceLocation, access: () => R): R {
    try {
      return access();
    } catch (error) {
      return fail(
        location,
        `cannot read "${name}": ${reasonOf(error)}`,
        "a path is relative to the file that names it",
      );
    }
  }
}

/** The well-formed `use` statements of a model and of all that it includes, each package once. */
export function usesIn(sources: Sources, report: Report): Word[] {
  const uses = new Map<string, Word>();
  const visited = new Set<Body>([sources.main.statements]);
  for (const statements of visited) {
    for (const statement of statements) {
      if (statement.is === "use" && !uses.has(statement.name.text)) uses.set(statement.name.text, statement.name);
      const included = statement.is === "include" ? report.attempt(() => sources.include(statement.path)) : undefined;
      visited.add(included?.statements ?? childrenOf(statement));
    }
  }
  return [...uses.values()].filter(({ text }) => isPackageName(text));
}
