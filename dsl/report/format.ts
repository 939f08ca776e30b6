import type { Diagnostic, SourceLocation } from "../../core/index.ts";

const STYLES = { error: "1;31", warning: "1;33", hint: "36", strong: "1", faint: "2" } as const;
type Paint = (style: keyof typeof STYLES, text: string) => string;

/** How much of a long line is shown on each side of the start of the mark. */
const REACH = 120;

const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\uff01-\uff60]/gu;
const printable = (text: string): string => text.replaceAll("\t", "    ").replace(/\p{Cc}/gu, "\ufffd");
const widthOf = (text: string): number => Array.from(text.replace(/[\p{M}\p{Cf}]/gu, "").replace(WIDE, "  ")).length;

function excerpt(location: SourceLocation, source: string, severity: Diagnostic["severity"], paint: Paint): string[] {
  const line: string | undefined = source.split(/\r\n?|\n/)[location.line - 1];
  if (line === undefined) return [];
  const start = location.column - 1;
  const before = printable(start > REACH ? `…${line.slice(start - REACH, start)}` : line.slice(0, start));
  const rest = line.slice(start, start + REACH);
  const mark = "^".repeat(Math.max(widthOf(printable(rest.slice(0, location.length))), 1));
  const number = String(location.line);
  return [
    `${paint("faint", ` ${number} |`)} ${before}${printable(rest)}${line.length > start + REACH ? "…" : ""}`,
    `${paint("faint", ` ${" ".repeat(number.length)} |`)} ${" ".repeat(widthOf(before))}${paint(severity, mark)}`,
  ];
}

/** `file:line:column: error: message`, then the line with its place marked, then the hint. No final line break. */
export function formatDiagnostic(
  { severity, message, hint, location }: Diagnostic,
  sources: ReadonlyMap<string, string>,
  { colour = false }: { colour?: boolean } = {},
): string {
  const paint: Paint = (style, text) => (colour ? `\u001b[${STYLES[style]}m${text}\u001b[0m` : text);
  const place = location ? `${paint("strong", `${location.file}:${location.line}:${location.column}:`)} ` : "";
  const source = location && sources.get(location.file);
  return [
    `${place}${paint(severity, `${severity}:`)} ${message}`,
    ...(location && source !== undefined ? excerpt(location, source, severity, paint) : []),
    ...(hint ? [`  ${paint("hint", "hint:")} ${hint}`] : []),
  ].join("\n");
}
