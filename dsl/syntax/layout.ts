import { type IToken, tokenMatcher, type TokenType } from "chevrotain";
import * as T from "./tokens.ts";

const OPENERS = new Map<TokenType, TokenType>([
  [T.CloseRound, T.OpenRound],
  [T.CloseSquare, T.OpenSquare],
  [T.CloseCurly, T.OpenCurly],
]);
const OPENING = new Set(OPENERS.values());

export const isA = (token: IToken | undefined, ...types: TokenType[]): boolean =>
  token !== undefined && types.some((type) => tokenMatcher(token, type));

/** The line breaks directly inside round or square brackets. One that is never closed holds none, to spare the rest. */
function bracketedBreaks(tokens: readonly IToken[]): Set<IToken> {
  const bracketed = new Set<IToken>();
  const open: { type: TokenType; breaks: IToken[] }[] = [];
  for (const token of tokens) {
    const type = token.tokenType;
    const opener = OPENERS.get(type);
    if (OPENING.has(type)) open.push({ type, breaks: [] });
    else if (type === T.Newline) open.at(-1)?.breaks.push(token);
    else if (opener === T.OpenCurly)
      open.length = Math.max(
        open.findLastIndex((entry) => entry.type === opener),
        0,
      );
    else if (opener && open.length > 0 && open.at(-1)!.type !== T.OpenCurly) {
      for (const lineBreak of open.pop()!.breaks) bracketed.add(lineBreak);
    }
  }
  return bracketed;
}

function continuesLine(last: IToken | undefined, next: IToken | undefined, afterNext: IToken | undefined): boolean {
  if (isA(next, T.Else)) return isA(last, T.CloseCurly);
  if (isA(next, T.Infix, T.OpenCurly)) return true;
  const startsAfresh = isA(next, T.Name) && isA(afterNext, T.Name, T.Equals, T.Text);
  return isA(last, T.Infix) && next !== undefined && !startsAfresh && !isA(next, T.CloseCurly);
}

/** The tokens without the line breaks that end nothing: those in brackets, next to an operator, or before `{`. */
export function joinLines(tokens: readonly IToken[]): IToken[] {
  const bracketed = bracketedBreaks(tokens);
  const lines = tokens.filter((token, i) => {
    return token.tokenType !== T.Newline || !(bracketed.has(token) || isA(tokens[i - 1], T.Newline));
  });
  return lines.filter((token, i) => {
    return token.tokenType !== T.Newline || !continuesLine(lines[i - 1], lines[i + 1], lines[i + 2]);
  });
}
