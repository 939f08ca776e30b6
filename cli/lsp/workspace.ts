import { readdirSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Location, TextDocuments } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { FileAccess, Host, Plugin } from "../../core/index.ts";
import { decodeText } from "../../dsl/index.ts";
import {
  diagnosticsOf,
  type FileRange,
  LanguageService,
  type Problem,
  type ServiceOptions,
} from "../../dsl/service/index.ts";
import { canonicalPath, nodeFiles } from "../../library/files.ts";
import { ModelSource } from "../../library/source.ts";
import { modelsUnder } from "../discovery.ts";
import { rangeIn } from "./messages.ts";

const isOnDisk = (uri: string): boolean => uri.startsWith("file:");

/** The name by which the language knows a document: its path, or its URI if it has none. */
export const pathOf = (uri: string): string => (isOnDisk(uri) ? canonicalPath(fileURLToPath(uri)) : uri);

export interface OpenModel {
  readonly path: string;
  readonly service: LanguageService;
  problems(): Problem[];
}

/** A search for other models passes over what cannot be read. */
function orNone<T>(find: () => T[]): T[] {
  try {
    return find();
  } catch {
    return [];
  }
}

const modelsIn = (folder: string): string[] =>
  readdirSync(folder).flatMap((name) => (/\.mbs$/i.test(name) ? join(folder, name) : []));

/** The models that an editor sees: its unsaved texts first, and else the disk. */
export class Workspace {
  /** The URIs of the folders that the editor has open. */
  folders: readonly string[] = [];
  private readonly documents: TextDocuments<TextDocument>;
  private readonly host: Host;
  private readonly plugins: readonly Plugin[];
  private readonly files: FileAccess = {
    resolve: (name, from) => nodeFiles.resolve(name, from),
    read: (path) => {
      const open = this.opened(path);
      return open ? Buffer.from(open.getText()) : nodeFiles.read(path);
    },
  };

  constructor(documents: TextDocuments<TextDocument>, host: Host, plugins: readonly Plugin[]) {
    this.documents = documents;
    this.host = host;
    this.plugins = plugins;
  }

  /** Loads the packages that it `use`s, by the rules of every other command. A text without a file has none. */
  model(path: string): OpenModel {
    const { files, plugins } = this;
    const text = this.documentAt(path)
      .getText()
      .replace(/^\ufeff/, " ");
    const hasFile = this.opened(path)?.uri !== path;
    const source = hasFile ? new ModelSource(text, path, { files, plugins }) : undefined;
    const host = source?.host ?? this.host;
    const options: ServiceOptions = {
      file: path,
      registry: host.registry,
      files: source && files,
      build: (model) => host.build(model),
    };
    const service = new LanguageService(text, options);
    return { path, service, problems: () => service.diagnostics(source && diagnosticsOf(source.compile(), options)) };
  }

  /** The models that include a file: open ones, those in its folder and the one above, and any under `folders`. */
  includersOf(path: string, folders: readonly string[] = []): string[] {
    if (this.opened(path)?.uri === path) return [];
    const folder = dirname(resolve(path));
    const nearby = [
      ...this.documents.keys().filter(isOnDisk).map(pathOf),
      ...[folder, dirname(folder)].flatMap((each) => orNone(() => modelsIn(each))),
      ...folders.flatMap((uri) => orNone(() => modelsUnder(fileURLToPath(uri)))),
    ];
    const others = [...new Set(nearby.map(canonicalPath))].filter((other) => other !== path);
    return others.flatMap((file) => orNone(() => (this.includes(file, path) ? [file] : [])));
  }

  /** A file with mistakes of its own may be sound in the models that include it, and is then judged there. */
  problemsOf(path: string): Problem[] {
    const model = this.model(path);
    const own = model.problems();
    const includers = own.some(({ severity }) => severity === "error") ? this.includersOf(path) : [];
    const isOutermost = (file: string): boolean =>
      !includers.some((other) => other !== file && this.includes(other, file));
    const outer = includers.find((file) => model.service.textOf(file) === undefined && isOutermost(file));
    if (!outer) return own;
    return this.model(outer)
      .problems()
      .flatMap(({ origin, ...problem }) => (origin?.file === path ? { ...problem, ...origin } : []));
  }

  documentAt(path: string): TextDocument {
    const uri = pathToFileURL(path).href;
    return this.opened(path) ?? TextDocument.create(uri, "mbs", 0, decodeText(nodeFiles.read(path)));
  }

  locate(range: FileRange): Location {
    const document = this.documentAt(range.file);
    return { uri: document.uri, range: rangeIn(document, range) };
  }

  /** Needs no plugin, so a search runs none. */
  private includes(file: string, path: string): boolean {
    const text = this.documentAt(file).getText();
    const options = { file, files: this.files, registry: this.host.registry };
    return /\binclude\b/i.test(text) && new LanguageService(text, options).textOf(path) !== undefined;
  }

  private opened(path: string): TextDocument | undefined {
    return this.documents.all().find(({ uri }) => pathOf(uri) === path);
  }
}
