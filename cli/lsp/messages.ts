import {
  type CompletionItem,
  CompletionItemKind,
  type Diagnostic,
  DiagnosticSeverity,
  type Location,
  type MarkupContent,
  type Range,
} from "vscode-languageserver/node.js";
import type { TextDocument } from "vscode-languageserver-textdocument";
import type { Completions, FileRange, Hover, Problem, Suggestion, TextRange } from "../../dsl/service/index.ts";

const KINDS: Readonly<Record<Suggestion["kind"], CompletionItemKind>> = {
  keyword: CompletionItemKind.Keyword,
  type: CompletionItemKind.Class,
  key: CompletionItemKind.Property,
  name: CompletionItemKind.Variable,
  function: CompletionItemKind.Function,
  member: CompletionItemKind.Field,
  word: CompletionItemKind.EnumMember,
  unit: CompletionItemKind.Unit,
};

export const rangeIn = (document: TextDocument, { start, end }: TextRange): Range => ({
  start: document.positionAt(start),
  end: document.positionAt(end),
});

export function diagnosticOf(
  problem: Problem,
  document: TextDocument,
  locate: (range: FileRange) => Location,
): Diagnostic {
  const { severity, message, hint, origin } = problem;
  return {
    range: rangeIn(document, problem),
    severity: severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
    source: "mbs",
    message: hint ? `${message}\nhint: ${hint}` : message,
    relatedInformation: origin && [{ location: locate(origin), message: origin.message }],
  };
}

export function itemsOf(completions: Completions, document: TextDocument): CompletionItem[] {
  const range = rangeIn(document, completions);
  return completions.items.map(({ label, kind, detail, documentation, insert = label }, rank) => ({
    label,
    kind: KINDS[kind],
    detail,
    documentation,
    sortText: String(rank).padStart(5, "0"),
    textEdit: { range, newText: insert },
  }));
}

/** Comments and summaries are text, so whatever Markdown would obey in them is escaped. */
export function markupOf({ detail, documentation }: Hover, isMarkdown: boolean): MarkupContent {
  if (!isMarkdown) return { kind: "plaintext", value: `${detail}\n\n${documentation}`.trim() };
  const prose = documentation.replace(/[\\`*_[\]<>#|~&]/g, "\\$&").replaceAll("\n", "  \n");
  return { kind: "markdown", value: `\`\`\`mbs\n${detail}\n\`\`\`\n\n${prose}`.trim() };
}
