import type { IToken } from "chevrotain";
import type { FieldSpec, Signature } from "../../core/index.ts";
import type { Scope } from "../model/scope.ts";
import { isA, joinLines } from "../syntax/layout.ts";
import { parseExpression } from "../syntax/parse.ts";
import * as T from "../syntax/tokens.ts";
import type { Expression } from "../syntax/tree.ts";
import type { Meanings, Template } from "./meanings.ts";
import { fieldOf, HEADER, typeOfKind } from "./schema.ts";

/** The inside of a pair of brackets, or the file. It is found from tokens, so the text need not parse. */
export interface Frame {
  readonly holds: "statements" | "properties" | "arguments" | "items";
  readonly opener?: IToken;
  readonly signature?: Signature;
  readonly templates?: readonly Template[];
  /** What the items of a list or a group are for. */
  readonly spec?: FieldSpec;
  readonly isCase?: boolean;
  /** The tokens of the statement, property or argument that is being written, without the insides of brackets. */
  item: IToken[];
  position: number;
}

const BLOCK_KEYWORDS = [T.For, T.If, T.Else, T.Case, T.Template];
const isOpener = (token: IToken): boolean => isA(token, T.OpenCurly, T.OpenRound, T.OpenSquare);

/** What the value that is being written is for. */
export function specIn({ holds, signature, spec, item, position }: Frame): FieldSpec | undefined {
  if (holds === "statements") return item.some((token) => isA(token, T.Colon)) ? typeOfKind(item[0].image) : undefined;
  const slot = isA(item[1], T.Equals) ? item[0].image : position;
  return signature ? fieldOf(signature, slot)?.spec : spec;
}

/** The name, with its members, indices and arguments, in which these tokens end. */
export function chainAtEnd(item: readonly IToken[]): Expression | undefined {
  let start = item.length;
  for (;;) {
    while (isA(item[start - 1], T.CloseRound, T.CloseSquare)) start -= 2;
    if (!isA(item[start - 1], T.Name)) return undefined;
    if (!isA(item[--start - 1], T.Dot)) break;
    start--;
  }
  const images = item.slice(start).map(({ image }) => image);
  return parseExpression(images.join(""), "").expression;
}

function frameAfter(opener: IToken, outer: Frame, meanings: Meanings, scope: Scope): Frame {
  const { item } = outer;
  const fresh = { opener, item: [], position: 0 };
  const isCurly = isA(opener, T.OpenCurly);
  if (isCurly && outer.holds === "statements") {
    if (isA(item[0], T.Model)) return { ...fresh, holds: "properties", signature: HEADER };
    if (isA(item[0], ...BLOCK_KEYWORDS)) return { ...fresh, holds: "statements", isCase: isA(item[0], T.Case) };
  }
  const callee = isA(item.at(-1), T.If) ? undefined : chainAtEnd(item);
  const spec = specIn(outer);
  if (isA(opener, T.OpenSquare)) return { ...fresh, holds: "items", spec: callee ? undefined : spec };
  if (!callee) return { ...fresh, holds: isCurly ? "properties" : "items", spec };
  const isPart = outer.holds === "statements" && isA(item[0], T.Part);
  const keys = isPart
    ? { templates: meanings.templatesOf(callee, scope) }
    : { signature: meanings.signatureOf(callee, scope, spec) };
  return { ...fresh, holds: isCurly ? "properties" : "arguments", ...keys };
}

/** Whether a line starts like a statement, which shows that the brackets above it were left open. */
function startsStatement(tokens: readonly IToken[], i: number): boolean {
  if (!isA(tokens[i - 1], T.Newline) || !isA(tokens[i], T.Name)) return false;
  return isA(tokens[i + 1], T.Name, T.Text);
}

/** The innermost frame at an offset. */
export function frameAt(lexed: readonly IToken[], offset: number, meanings: Meanings): Frame {
  const tokens = joinLines(lexed);
  const scope = meanings.outline.scopeAt(offset);
  const frames: Frame[] = [{ holds: "statements", item: [], position: 0 }];
  const kept = new Set(tokens);
  const before = tokens.filter(({ startOffset }) => startOffset < offset);
  // The next line may be joined to this one by what follows the offset.
  const last = lexed.findLast(({ startOffset }) => startOffset < offset);
  const endsLine = last && !kept.has(last) && !isA(before.at(-1), T.Infix, T.Newline);
  before.forEach((token, i) => {
    if (startsStatement(tokens, i)) {
      frames.length = frames.findLastIndex(({ holds }) => holds === "statements") + 1;
      frames.at(-1)!.item = [];
    }
    const frame = frames.at(-1)!;
    if (isOpener(token)) frames.push(frameAfter(token, frame, meanings, scope));
    else if (isA(token, T.CloseCurly, T.CloseRound, T.CloseSquare)) close(frames, token);
    else if (isA(token, T.Comma) || (isA(token, T.Separator) && isA(frame.opener ?? token, T.OpenCurly, T.Separator))) {
      frame.item = [];
      frame.position++;
    } else if (!isA(token, T.Separator)) frame.item.push(token);
  });
  const frame = frames.at(-1)!;
  return endsLine && (frame.holds === "statements" || frame.holds === "properties") ? { ...frame, item: [] } : frame;
}

function close(frames: Frame[], closer: IToken): void {
  const curly = frames.findLastIndex(({ opener }) => isA(opener, T.OpenCurly));
  const depth = isA(closer, T.CloseCurly) ? curly : frames.length - 1 > curly ? frames.length - 1 : 0;
  if (depth < 1) return;
  const [{ opener }] = frames.splice(depth);
  frames.at(-1)!.item.push(opener!, closer);
}
