import { EOF, type IParserErrorMessageProvider, type IToken } from "chevrotain";
import { isA } from "./layout.ts";
import * as T from "./tokens.ts";

/** Chevrotain's messages say only what was expected; `explain` words the rest. */
export const EXPECTED_ONLY: IParserErrorMessageProvider = {
  buildMismatchTokenMessage: ({ expected }) => expected.LABEL ?? expected.name,
  buildNotAllInputParsedMessage: () => "the end",
  buildNoViableAltMessage: ({ customUserDescription }) => customUserDescription ?? "a value",
  buildEarlyExitMessage: () => "a value",
};

export const END_OF_LINE = 'the end of the line or ";"';

const STRAY_HINTS: Readonly<Record<string, string>> = {
  "%": "for a remainder, write mod(a, b)",
  "&": 'write "and"',
  "|": 'write "or"',
  "!": 'write "not"',
  "?": "for a choice, write if(condition, a, b)",
  "°": "a unit follows a number, as in 30°",
};

const EXPECTED_HINTS: Readonly<Record<string, string>> = {
  '":"': "a declaration is written as: kind name: type { key = value }",
  '"in"': "write a loop as: for i in 1..n { … }",
  "a name": "a name starts with a letter, as in: param n = 8, or: body arm: type { … }",
  "a type": 'name one after the ":"; "mbs list" shows them all',
  '"="': "write name = value",
  "text in quotes": 'write it as "…"',
  "a statement": "a statement starts with a word such as param, let, body, joint, output or analysis",
};

const touch = (a: IToken, b: IToken): boolean => a.startOffset + a.image.length === b.startOffset;

function hintFor(expected: string, last: IToken, found: IToken): string | undefined {
  if (isA(found, T.Equals) && [END_OF_LINE, '"{"', '")"'].includes(expected)) return 'to compare, write "=="';
  if (isA(found, T.Multiplicative) && last.image === "*") return 'for a power, write "^"';
  if (isA(found, T.Multiplicative) && expected === "a statement") return 'comments start with "#" or "//"';
  if (isA(found, T.CloseCurly) && expected === "a statement") return 'remove it, or add the "{" that it closes';
  if (expected in EXPECTED_HINTS) return EXPECTED_HINTS[expected];
  if (isA(found, T.Comma) && expected === END_OF_LINE) return 'separate properties with ";", and put a vector in [ ]';
  if (expected === "a value" || !isA(found, T.Name, T.Numeral)) return undefined;
  if (expected === '"]"') return 'separate the items with ","';
  if (last.image === "%") return STRAY_HINTS["%"];
  if (isA(last, T.Unit)) return `a unit is one word, as in N*m; to multiply, write "* ${found.image}"`;
  if (isA(last, T.CloseRound)) return `a unit follows only a number or "]": write "* 1 ${found.image}" if it is one`;
  return 'put an operator between two values, or ";" between two properties';
}

function describe(token: IToken): string {
  if (token.tokenType === EOF || token.image === "") return "the text ends";
  return isA(token, T.Newline) ? "the line ends" : `found "${token.image}"`;
}

/** What is wrong where the parser met `found`, between `last` and `next`. */
export function explain(expected: string, [last, found, next]: IToken[]): { message: string; hint?: string } {
  if (isA(found, T.OpenText)) return { message: "this text has no closing quote", hint: 'end it with " on this line' };
  if (isA(found, T.Stray)) {
    const code = `U+${found.image.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}`;
    const shown = /\p{C}/u.test(found.image) ? code : `"${found.image}"`;
    return { message: `unexpected character ${shown}`, hint: STRAY_HINTS[found.image] ?? "remove it" };
  }
  if (isA(found, T.Comma) && isA(last, T.Numeral) && isA(next, T.Numeral) && touch(last, found) && touch(found, next)) {
    const hint = `write ${last.image}.${next.image}, and large numbers without separators`;
    return { message: "a number takes a decimal point, not a decimal comma", hint };
  }
  return { message: `expected ${expected}, but ${describe(found)}`, hint: hintFor(expected, last, found) };
}
