import { createTokenInstance, type IToken, type TokenType } from "chevrotain";
import { isA } from "./layout.ts";
import * as T from "./tokens.ts";

/** A brace that was supplied, and the token at which it is missed. */
export interface Repair {
  readonly missing: "{" | "}";
  readonly at: IToken;
}

type Line = IToken[];

const indentOf = (line: Line | undefined): number => line?.[0].startColumn ?? 0;
const lastWordOf = (line: Line): number => line.findLastIndex((token) => token.tokenType !== T.Newline);

function linesOf(tokens: readonly IToken[]): Line[] {
  const lines: Line[] = [];
  tokens.forEach((token, i) => {
    if (i === 0 || (isA(tokens[i - 1], T.Newline) && !isA(token, T.Newline))) lines.push([]);
    lines.at(-1)!.push(token);
  });
  return lines;
}

function insertAfter(line: Line, index: number, type: TokenType): void {
  const { startOffset, image, endLine, endColumn } = line[index];
  const [offset, row, column] = [startOffset + image.length, endLine!, endColumn! + 1];
  line.splice(index + 1, 0, createTokenInstance(type, "", offset, offset, row, row, column, column));
}

/** Closes a block before the first line that is no longer indented under it. */
function supplyClosers(lines: Line[], lacking: number): Repair[] {
  const repairs: Repair[] = [];
  const open: { brace: IToken; indent: number }[] = [];
  lines.forEach((line, i) => {
    const next: Line | undefined = lines[i + 1];
    for (const token of line) {
      if (isA(token, T.CloseCurly)) open.pop();
      if (!isA(token, T.OpenCurly)) continue;
      const saysNothing = token === line[lastWordOf(line)] && indentOf(next) <= indentOf(line);
      open.push({ brace: token, indent: saysNothing ? -1 : indentOf(line) });
    }
    const isProperty = isA(next?.[1], T.Equals);
    const reach = indentOf(next) + Number(isProperty || isA(next?.[0], T.CloseCurly));
    while (repairs.length < lacking && open.length > 0 && open.at(-1)!.indent >= reach) {
      repairs.push({ missing: "}", at: open.pop()!.brace });
      insertAfter(line, lastWordOf(line), T.CloseCurly);
    }
  });
  return repairs;
}

/** The token after which a line lacks its `{`, or -1. */
function gapIn(line: Line, next: Line | undefined): number {
  const startsProperties = (k: number): boolean => isA(line[k + 1], T.Name) && isA(line[k + 2], T.Equals);
  const inline = line.findIndex((token, k) => isA(token, T.Name, T.Text) && k > 0 && startsProperties(k));
  if (inline >= 0) return inline;
  const last = lastWordOf(line);
  const isHead = isA(line[1], T.Name, T.Text) && !isA(line[0], T.ValueKeyword, T.Expect);
  const hasBrace = line.some((token) => isA(token, T.OpenCurly)) || isA(next?.[0], T.OpenCurly);
  return isHead && !hasBrace && indentOf(next) > indentOf(line) ? last : -1;
}

function supplyOpeners(lines: Line[], lacking: number): Repair[] {
  const repairs: Repair[] = [];
  lines.forEach((line, i) => {
    const gap = repairs.length < lacking ? gapIn(line, lines[i + 1]) : -1;
    if (gap < 0) return;
    repairs.push({ missing: "{", at: line[gap] });
    insertAfter(line, gap, T.OpenCurly);
  });
  return repairs;
}

/** Where braces do not pair up, supplies those that the layout shows to be missing, so the rest reads as it was meant. */
export function balanceBraces(tokens: readonly IToken[]): { tokens: readonly IToken[]; repairs: Repair[] } {
  const count = (type: TokenType): number => tokens.filter(({ tokenType }) => tokenType === type).length;
  const surplus = count(T.OpenCurly) - count(T.CloseCurly);
  if (surplus === 0) return { tokens, repairs: [] };
  const lines = linesOf(tokens);
  const repairs = surplus > 0 ? supplyClosers(lines, surplus) : supplyOpeners(lines, -surplus);
  return { tokens: lines.flat(), repairs };
}
