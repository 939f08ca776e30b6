import type { IToken } from "chevrotain";
import type { Diagnostic } from "../../core/index.ts";
import { isA, joinLines } from "../syntax/layout.ts";
import { parseModel } from "../syntax/parse.ts";
import * as T from "../syntax/tokens.ts";
import type { SyntaxTree } from "../syntax/tree.ts";
import { isSpaced } from "./spacing.ts";

export interface Formatted {
  /** As it was given, if there are diagnostics. */
  readonly text: string;
  /** The syntax errors that kept it from being formatted. */
  readonly diagnostics: readonly Diagnostic[];
}

interface Line {
  readonly tokens: IToken[];
  ending: string;
}

const INDENT = "  ";
const isCloser = (token: IToken | undefined): boolean => isA(token, T.CloseCurly, T.CloseRound, T.CloseSquare);

function linesOf(tokens: readonly IToken[]): Line[] {
  const lines: Line[] = [{ tokens: [], ending: "" }];
  for (const token of tokens) {
    const line = lines.at(-1)!;
    if (!isA(token, T.Newline)) line.tokens.push(token);
    else {
      line.ending = token.image;
      lines.push({ tokens: [], ending: "" });
    }
  }
  lines.at(-1)!.ending = lines.at(-2)?.ending ?? "\n";
  return lines;
}

/** Lays out the code of one line after another. All brackets that a line leaves open indent by one step together. */
class Printer {
  private readonly joined: readonly IToken[];
  private readonly positions: ReadonlyMap<IToken, number>;
  private readonly open: { readonly bracket: IToken; readonly level: number }[] = [];

  constructor(tokens: readonly IToken[]) {
    this.joined = joinLines(tokens);
    this.positions = new Map(this.joined.map((token, i) => [token, i]));
  }

  print(tokens: readonly IToken[]): string {
    const [first] = tokens;
    const inside = (this.open.at(-1)?.level ?? -1) + 1;
    const hanging = Number(tokens.length > 0 && this.continues(first));
    const level = isCloser(first) ? inside - 1 : inside + hanging;
    let anchor = level;
    for (const token of tokens) {
      if (isCloser(token)) anchor = Math.min(anchor, this.open.pop()!.level);
      else if (isA(token, T.OpenCurly)) this.open.push({ bracket: token, level: Math.min(anchor, inside) });
      else if (isA(token, T.OpenRound, T.OpenSquare)) this.open.push({ bracket: token, level: anchor });
    }
    const words = tokens.map((token, i) =>
      i > 0 && isSpaced(this.joined, this.positions.get(token)!) ? ` ${token.image}` : token.image,
    );
    return INDENT.repeat(level) + words.join("");
  }

  private continues(first: IToken): boolean {
    const last: IToken | undefined = this.joined[this.positions.get(first)! - 1];
    if (!last || isA(last, T.Separator, T.Comma) || last === this.open.at(-1)?.bracket) return false;
    return !isA(first, T.OpenCurly, T.Else);
  }
}

function layOut({ tokens, comments }: SyntaxTree): string {
  const printer = new Printer(tokens);
  const commentOn = new Map(comments.map((comment) => [comment.startLine!, comment]));
  const lines = linesOf(tokens).map(({ tokens: code, ending }, i) => {
    const [comment, last] = [commentOn.get(i + 1), code.at(-1)];
    // The gap before a comment is kept, since authors line comments up.
    const gap = comment && last ? Math.max(comment.startOffset - last.startOffset - last.image.length, 1) : 0;
    return { text: (printer.print(code) + " ".repeat(gap) + (comment?.image ?? "")).trimEnd(), ending };
  });
  return lines
    .slice(0, lines.findLastIndex(({ text }) => text !== "") + 1)
    .filter(({ text }, i) => text !== "" || (i > 0 && lines[i - 1].text !== ""))
    .map(({ text, ending }) => text + ending)
    .join("");
}

const wordingOf = ({ tokens }: SyntaxTree): string =>
  joinLines(tokens)
    .map((token) => (isA(token, T.Newline) ? "" : `${token.tokenType.name} ${token.image}`))
    .join("\n")
    .trim();

/** Evens out spaces, indentation and blank lines. Every word, comment and line break stays as the author wrote it. */
export function formatModel(source: string, file: string): Formatted {
  const mark = source.startsWith("\ufeff") ? "\ufeff" : "";
  const tree = parseModel(source.slice(mark.length), file);
  if (tree.diagnostics.length > 0) return { text: source, diagnostics: tree.diagnostics };
  const text = layOut(tree);
  if (mark + text === source || wordingOf(parseModel(text, file)) === wordingOf(tree)) {
    return { text: mark + text, diagnostics: [] };
  }
  const message = `formatting would change how ${file} reads`;
  return { text: source, diagnostics: [{ severity: "error", message, hint: "put a space after each unit" }] };
}
