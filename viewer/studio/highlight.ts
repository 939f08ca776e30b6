import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

const WORD = /^[\p{L}_][\p{L}\p{M}\p{N}_]*/u;
const REST_OF_UNIT = /^(?:[*/]\p{L}+|\^-?\d+)*/u;
const INNER_KEYWORDS = new Set(["else", "in", "within", "and", "or", "not", "true", "false"]);

/** Words are told apart by where they stand, so that the kinds and types of plugins need no list. */
function styleOfWord(stream: StringStream): string | null {
  const [before, after] = [stream.string.slice(0, stream.start), stream.string.slice(stream.pos)];
  if (/:\s*$/.test(before)) return "typeName";
  if (INNER_KEYWORDS.has(stream.current())) return "keyword";
  if (/^\s*$/.test(before) && /^\s+["\p{L}_]/u.test(after)) return "keyword";
  if (!/[\d\]]\s*$/.test(before)) return null;
  stream.match(REST_OF_UNIT);
  return "number";
}

function token(stream: StringStream): string | null {
  if (stream.match(/^(#|\/\/).*/)) return "comment";
  if (stream.match(/^("[^"]*"?|'[^']*')/)) return "string";
  if (stream.match(/^\d+(\.\d+)?(e[-+]?\d+)?/i)) return "number";
  if (stream.match(WORD)) return styleOfWord(stream);
  stream.next();
  return null;
}

export const highlighting: Extension = [
  StreamLanguage.define({ token, languageData: { commentTokens: { line: "#" } } }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.comment, color: "var(--muted)" },
      { tag: tags.keyword, color: "var(--line-0)", fontWeight: "600" },
      { tag: tags.typeName, color: "var(--line-3)" },
      { tag: tags.string, color: "var(--good)" },
      { tag: tags.number, color: "var(--caution)" },
    ]),
  ),
];
