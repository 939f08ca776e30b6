import {
  type Connection,
  LSPErrorCodes,
  ResponseError,
  type ServerCapabilities,
  type TextDocumentPositionParams,
  TextDocuments,
  TextDocumentSyncKind,
  type TextEdit,
} from "vscode-languageserver/node.js";
import { TextDocument } from "vscode-languageserver-textdocument";
import type { Host, Plugin } from "../../core/index.ts";
import { formatModel, type LanguageService, type Problem } from "../../dsl/service/index.ts";
import manifest from "../../package.json" with { type: "json" };
import { unexpected } from "../errors.ts";
import { diagnosticOf, itemsOf, markupOf, rangeIn } from "./messages.ts";
import { renameEverywhere } from "./rename.ts";
import { pathOf, Workspace } from "./workspace.ts";

const PAUSE_MS = 200;

const CAPABILITIES: ServerCapabilities = {
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  completionProvider: { triggerCharacters: [".", ":"] },
  hoverProvider: true,
  definitionProvider: true,
  documentFormattingProvider: true,
};

function problemsOf(uri: string, workspace: Workspace): Problem[] {
  try {
    return workspace.problemsOf(pathOf(uri));
  } catch (error) {
    return [{ severity: "error", message: unexpected(error).message, start: 0, end: 0 }];
  }
}

/** After a pause in typing, checks every open model, since any may include the changed one. That one goes first. */
function publishDiagnostics(
  connection: Connection,
  documents: TextDocuments<TextDocument>,
  workspace: Workspace,
): void {
  let waiting: string[] = [];
  let timer: NodeJS.Timeout | undefined;
  const checkNext = (): void => {
    const document = documents.get(waiting.shift() ?? "");
    // One at a time, so that requests are answered in between.
    if (waiting.length > 0) timer = setTimeout(checkNext);
    if (!document) return;
    const { uri, version } = document;
    const diagnostics = problemsOf(uri, workspace).map((problem) =>
      diagnosticOf(problem, document, (range) => workspace.locate(range)),
    );
    void connection.sendDiagnostics({ uri, version, diagnostics });
  };
  const schedule = (...first: string[]): void => {
    clearTimeout(timer);
    waiting = [...new Set([...first, ...documents.keys()])];
    timer = setTimeout(checkNext, PAUSE_MS);
  };
  documents.onDidChangeContent(({ document }) => schedule(document.uri));
  documents.onDidSave(({ document }) => schedule(document.uri));
  documents.onDidClose(({ document: { uri } }) => {
    void connection.sendDiagnostics({ uri, diagnostics: [] });
    schedule();
  });
  connection.onDidChangeWatchedFiles(() => schedule());
}

function answerNavigation(connection: Connection, workspace: Workspace): void {
  /** A name in an included file may be declared by the model that includes it. */
  const find = <R>(
    { textDocument, position }: TextDocumentPositionParams,
    ask: (service: LanguageService, offset: number, path: string) => R[],
  ): R[] => {
    const path = pathOf(textDocument.uri);
    const offset = workspace.documentAt(path).offsetAt(position);
    const askIn = (model: string): R[] => ask(workspace.model(model).service, offset, path);
    const own = askIn(path);
    return own.length > 0 ? own : workspace.includersOf(path).flatMap(askIn);
  };
  connection.onDefinition((params) =>
    find(params, (service, offset, path) => service.definition(offset, path)).map((range) => workspace.locate(range)),
  );
  connection.onPrepareRename((params) => {
    const [name] = find(params, (service, offset, path) => [service.nameAt(offset, path) ?? []].flat());
    return name ? rangeIn(workspace.documentAt(pathOf(params.textDocument.uri)), name) : null;
  });
  connection.onRenameRequest(({ textDocument, position, newName }) => {
    const path = pathOf(textDocument.uri);
    const result = renameEverywhere(workspace, path, workspace.documentAt(path).offsetAt(position), newName);
    if ("refusal" in result) return new ResponseError(LSPErrorCodes.RequestFailed, result.refusal);
    const changes: Record<string, TextEdit[]> = {};
    for (const edit of result.edits) {
      const { uri, range } = workspace.locate(edit);
      (changes[uri] ??= []).push({ range, newText: edit.text });
    }
    return { changes };
  });
}

export function serve(connection: Connection, host: Host, plugins: readonly Plugin[]): void {
  const documents = new TextDocuments(TextDocument);
  const workspace = new Workspace(documents, host, plugins);
  let readsMarkdown = false;
  connection.onInitialize(({ capabilities: { textDocument }, workspaceFolders }) => {
    workspace.folders = (workspaceFolders ?? []).map(({ uri }) => uri);
    readsMarkdown = textDocument?.hover?.contentFormat?.includes("markdown") ?? false;
    const renameProvider = textDocument?.rename?.prepareSupport ? { prepareProvider: true } : true;
    return {
      capabilities: { ...CAPABILITIES, renameProvider },
      serverInfo: { name: "mbs", version: manifest.version },
    };
  });
  connection.onCompletion(({ textDocument, position }) => {
    const path = pathOf(textDocument.uri);
    const document = workspace.documentAt(path);
    return itemsOf(workspace.model(path).service.complete(document.offsetAt(position)), document);
  });
  connection.onHover(({ textDocument, position }) => {
    const path = pathOf(textDocument.uri);
    const document = workspace.documentAt(path);
    const hover = workspace.model(path).service.hover(document.offsetAt(position));
    return hover ? { contents: markupOf(hover, readsMarkdown), range: rangeIn(document, hover) } : null;
  });
  connection.onDocumentFormatting(({ textDocument }) => {
    const path = pathOf(textDocument.uri);
    const document = workspace.documentAt(path);
    const source = document.getText();
    const { text } = formatModel(source, path);
    return text === source ? [] : [{ range: rangeIn(document, { start: 0, end: source.length }), newText: text }];
  });
  answerNavigation(connection, workspace);
  publishDiagnostics(connection, documents, workspace);
  documents.listen(connection);
  connection.listen();
}
