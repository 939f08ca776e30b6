import type { IToken } from "chevrotain";
import { isA } from "../syntax/layout.ts";
import * as T from "../syntax/tokens.ts";

/** Keywords are names too, so only its place tells `if (a) {` from `if(a, b, c)`. */
function leadsValue(tokens: readonly IToken[], i: number): boolean {
  if (isA(tokens[i], T.In)) return isA(tokens[i - 2], T.For);
  return isA(tokens[i], T.If, T.Expect) && (i === 0 || isA(tokens[i - 1], T.Separator, T.OpenCurly, T.Else));
}

function endsValue(tokens: readonly IToken[], i: number): boolean {
  const ends = [T.Name, T.Numeral, T.Text, T.Unit, T.Superscript, T.CloseRound, T.CloseSquare, T.CloseCurly];
  return isA(tokens[i], ...ends) && !leadsValue(tokens, i);
}

/** Where closing a gap would let a number or a unit swallow what follows, as `4 mm ^ 3` would become `4 mm^3`. */
function gapMatters(tokens: readonly IToken[], i: number): boolean {
  const [last, next] = [tokens[i - 1], tokens[i]];
  if (isA(next, T.Unit) || (isA(last, T.Superscript) && isA(next, T.Superscript))) return true;
  if (isA(last, T.Unit)) return isA(next, T.Caret, T.Superscript, T.Dot, T.OpenRound, T.OpenSquare);
  if (isA(last, T.Numeral)) return isA(next, T.Dot) || (isA(next, T.Range) && last.image.endsWith("."));
  return isA(last, T.Caret) && isA(tokens[i - 2], T.Unit);
}

/** Whether a space goes before token `i`, which is not the first of its line. */
export function isSpaced(tokens: readonly IToken[], i: number): boolean {
  const [last, next] = [tokens[i - 1], tokens[i]];
  if (gapMatters(tokens, i)) return last.startOffset + last.image.length < next.startOffset;
  if (isA(next, T.CloseCurly)) return !isA(last, T.OpenCurly);
  if (isA(next, T.Comma, T.Semicolon, T.Colon, T.CloseRound, T.CloseSquare, T.Dot, T.Range, T.Caret, T.Superscript))
    return false;
  if (isA(last, T.OpenRound, T.OpenSquare, T.Dot, T.Range, T.Caret)) return false;
  if (isA(last, T.Additive)) return endsValue(tokens, i - 2);
  return !(isA(next, T.OpenRound, T.OpenSquare) && endsValue(tokens, i - 1));
}
