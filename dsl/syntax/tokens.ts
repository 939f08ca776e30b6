import { createToken, type CustomPatternMatcherFunc, type IToken, Lexer, type TokenType } from "chevrotain";

/** Chevrotain drops the Unicode flag of a plain pattern, and names may be in any script. */
function matcher(source: string, flags = ""): CustomPatternMatcherFunc {
  const pattern = new RegExp(source, `uy${flags}`);
  return (text, offset) => {
    pattern.lastIndex = offset;
    return pattern.exec(text);
  };
}

function token(name: string, label: string, source: string, ...categories: TokenType[]): TokenType {
  return createToken({ name, label, pattern: matcher(source), line_breaks: false, categories });
}

const category = (name: string, label: string): TokenType => createToken({ name, label, pattern: Lexer.NA });

const NAME_PART = String.raw`[\p{L}\p{M}\p{Nd}_₀-₉]`;
const NAME = String.raw`[\p{L}_]${NAME_PART}*(?!${NAME_PART})`;

export const Name = token("Name", "a name", NAME);
/** An operator that stands between two values, so that a line may break next to it. */
export const Infix = category("Infix", "an operator");
export const ValueKeyword = category("ValueKeyword", "param, let or output");

function keyword(word: string, ...categories: TokenType[]): TokenType {
  const pattern = matcher(word, "i");
  return createToken({ name: word, label: `"${word}"`, pattern, line_breaks: false, longer_alt: Name, categories });
}

export const Model = keyword("model", Name);
export const Param = keyword("param", Name, ValueKeyword);
export const Let = keyword("let", Name, ValueKeyword);
export const Output = keyword("output", Name, ValueKeyword);
export const Expect = keyword("expect", Name);
export const Case = keyword("case", Name);
export const For = keyword("for", Name);
export const If = keyword("if", Name);
export const Template = keyword("template", Name);
export const Part = keyword("part", Name);
export const Include = keyword("include", Name);
export const Use = keyword("use", Name);
export const Else = keyword("else", Name);
export const In = keyword("in", Name);
export const Within = keyword("within", Infix);
export const And = keyword("and", Infix);
export const Or = keyword("or", Infix);
export const Not = keyword("not");

export const STATEMENT_KEYWORDS = [Model, Param, Let, Output, Expect, Case, For, If, Template, Part, Include, Use];

export const Numeral = token("Numeral", "a number", String.raw`(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:[eE][-+−]?\d+)?`);
export const Text = token("Text", "text in quotes", String.raw`["“”„][^"“”\r\n]*["“”]|['‘’][^'‘’\r\n]*['‘’]`);
export const OpenText = token("OpenText", "text", String.raw`["“”„][^\r\n{}]*`);
export const Comparison = token("Comparison", "a comparison", "==|!=|<=|>=|[<>≤≥≠]", Infix);
export const Additive = token("Additive", "a sign", "[-+−–‐‑]", Infix);
export const Multiplicative = token("Multiplicative", "an operator", "[*/×·⋅÷]", Infix);
export const Caret = token("Caret", '"^"', String.raw`\^`, Infix);
export const Superscript = token("Superscript", "a power", "⁻?[⁰¹²³⁴-⁹]+");
export const Equals = token("Equals", '"="', "=", Infix);
export const Range = token("Range", '".."', String.raw`\.\.`);
export const Dot = token("Dot", '"."', String.raw`\.`);
export const Comma = token("Comma", '","', ",");
export const Colon = token("Colon", '":"', ":");
export const OpenRound = token("OpenRound", '"("', String.raw`\(`);
export const CloseRound = token("CloseRound", '")"', String.raw`\)`);
export const OpenSquare = token("OpenSquare", '"["', String.raw`\[`);
export const CloseSquare = token("CloseSquare", '"]"', String.raw`\]`);
export const OpenCurly = token("OpenCurly", '"{"', String.raw`\{`);
export const CloseCurly = token("CloseCurly", '"}"', String.raw`\}`);
export const Separator = category("Separator", "the end of the line");
export const Semicolon = token("Semicolon", '";"', ";", Separator);
export const Stray = token("Stray", "a character", ".");
export const Newline = createToken({
  name: "Newline",
  pattern: matcher(String.raw`\r\n?|\n`),
  line_breaks: true,
  categories: [Separator],
});

const POWER = String.raw`(?:\^(?:[-+−]?\d+(?:\.\d+)?|\([-+−]?\d+(?:[./]\d+)?\))|⁻?[⁰¹²³⁴-⁹]+)?`;
// A name that is called, indexed or asked for a member is no unit, so `2 m*sin(t)` multiplies.
const FACTOR = String.raw`(?:${NAME}(?![(\[]|\.\p{L})|°\p{L}?|%)${POWER}`;
const FACTORS = String.raw`\(${FACTOR}(?:[*/·⋅]${FACTOR})*\)${POWER}`;
const NOT_A_UNIT = String.raw`(?!(?:within|and|or|not|else)(?!${NAME_PART})|${NAME}[ \t]*=(?!=))`;
const unitWord = matcher(`${NOT_A_UNIT}(?:${FACTOR}|1(?=/${FACTOR}))(?:[*/·⋅](?:${FACTOR}|${FACTORS}))*`, "i");

const takesUnit = (last: IToken | undefined): boolean => last?.tokenType === Numeral || last?.tokenType === CloseSquare;

export const Unit = createToken({
  name: "Unit",
  label: "a unit",
  line_breaks: false,
  pattern: (text, offset, tokens, groups) => (takesUnit(tokens.at(-1)) ? unitWord(text, offset, tokens, groups) : null),
});

const Space = createToken({
  name: "Space",
  pattern: matcher(String.raw`(?:[^\S\r\n]|[\u200b-\u200f\u2060])+`),
  line_breaks: false,
  group: Lexer.SKIPPED,
});
const Comment = createToken({
  name: "Comment",
  pattern: matcher(String.raw`(?:#|//)[^\r\n]*`),
  line_breaks: false,
  group: "comments",
});

/** In the order in which they are tried. */
export const VOCABULARY = [
  [Space, Newline, Comment, Unit, Range, Numeral, Text, OpenText, Comparison, Equals, Additive, Multiplicative, Caret],
  [Superscript, Dot, Comma, Colon, Semicolon, OpenRound, CloseRound, OpenSquare, CloseSquare, OpenCurly, CloseCurly],
  [...STATEMENT_KEYWORDS, Else, In, Within, And, Or, Not, Name, Stray, Infix, ValueKeyword, Separator],
].flat();

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const PLAIN: Readonly<Record<string, string>> = {
  ...Object.fromEntries(Array.from(SUPERSCRIPTS, (digit, i) => [digit, String(i)])),
  ...Object.fromEntries(Array.from("−–‐‑⁻", (dash) => [dash, "-"])),
  ...Object.fromEntries(Array.from("×·⋅", (times) => [times, "*"])),
  "÷": "/",
  "≤": "<=",
  "≥": ">=",
  "≠": "!=",
};

/** Typeset signs and digits as they are typed on a keyboard. */
export const plainSigns = (text: string): string => text.replace(/[^ -~]/g, (sign) => PLAIN[sign] ?? sign);
