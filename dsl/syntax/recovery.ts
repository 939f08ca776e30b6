import { EmbeddedActionsParser, EOF, type IToken, isRecognitionException, type TokenType } from "chevrotain";
import type { Diagnostic } from "../../core/index.ts";
import { errorAt, fail, Mistake } from "../report/mistake.ts";
import { balanceBraces, type Repair } from "./braces.ts";
import { END_OF_LINE, EXPECTED_ONLY, explain } from "./errors.ts";
import { isA, joinLines } from "./layout.ts";
import * as T from "./tokens.ts";
import type { Span, Word } from "./tree.ts";

const MAX_NESTING = 64;

/** The parser's positions, and its recovery: a statement or property with a mistake is skipped to its end. */
export class RecoveringParser extends EmbeddedActionsParser {
  diagnostics: Diagnostic[] = [];
  private file = "";
  private text = "";
  private tokens: IToken[] = [];
  private nesting = 0;

  constructor(validate: boolean) {
    super(T.VOCABULARY, { maxLookahead: 1, skipValidations: !validate, errorMessageProvider: EXPECTED_ONLY });
  }

  begin(lexed: readonly IToken[], text: string, file: string): void {
    const { tokens, repairs } = balanceBraces(lexed);
    this.tokens = joinLines(tokens);
    this.input = this.tokens;
    this.text = text;
    this.file = file;
    this.diagnostics = [];
    for (const repair of repairs) this.reportBrace(repair);
  }

  /** From a token or node to the last token read. */
  protected since(first: IToken | Span, last: IToken = this.LA(0)): Span {
    const [start, line, column] =
      "location" in first
        ? [first.start, first.location.line, first.location.column]
        : [first.startOffset, first.startLine!, first.startColumn!];
    const end = Math.max(start, last.startOffset + last.image.length);
    const length = last.startLine === line ? end - start : this.text.slice(start, end).search(/[\r\n]|$/);
    return { location: { file: this.file, line, column, length }, start, end };
  }

  protected word(token: IToken, text = token.image): Word {
    return { text: text.normalize(), ...this.since(token, token) };
  }

  protected quoted(token: IToken): Word {
    return { text: token.image.slice(1, -1), ...this.since(token, token) };
  }

  protected ahead(distance: number, ...types: TokenType[]): boolean {
    return isA(this.LA(distance), ...types);
  }

  protected nested<R>(parse: () => R): R {
    try {
      if (++this.nesting > MAX_NESTING) {
        const { location } = this.since(this.LA(0));
        fail(location, `this is nested more than ${MAX_NESTING} deep`, "give its inner parts names with let");
      }
      return parse();
    } finally {
      this.nesting--;
    }
  }

  /** Items up to the point where `isOver` holds. `onBroken` gets the tokens of each item that has a mistake. */
  protected sequence<R>(parse: () => R, isOver: () => boolean, onBroken: (skipped: IToken[]) => R | undefined): R[] {
    if (this.RECORDING_PHASE) return [parse()];
    const items: R[] = [];
    for (;;) {
      while (this.ahead(1, T.Separator)) this.SKIP_TOKEN();
      if (this.ahead(1, EOF) || isOver()) return items;
      const first = this.LA(1);
      const item = this.whole(parse, T.Separator, T.CloseCurly) ?? onBroken(this.skipRest(first));
      if (item !== undefined) items.push(item);
    }
  }

  /** One item that is followed by one of `ends`, or nothing after a mistake. */
  protected whole<R>(parse: () => R, ...ends: TokenType[]): R | undefined {
    try {
      const item = parse();
      if (this.ahead(1, EOF, ...ends) || this.ahead(0, T.Separator, T.CloseCurly)) return item;
      this.reportUnexpected(END_OF_LINE);
    } catch (error) {
      if (error instanceof Mistake) this.diagnostics.push(...error.diagnostics);
      else if (isRecognitionException(error as Error)) this.reportUnexpected((error as Error).message);
      else throw error;
    }
    return undefined;
  }

  /** Reads the `}` of `opener`, and says whether it is there. */
  protected close(opener: IToken): boolean {
    if (this.RECORDING_PHASE || this.ahead(1, T.CloseCurly)) return Boolean(this.CONSUME(T.CloseCurly));
    this.reportBrace({ missing: "}", at: opener });
    return false;
  }

  private reportBrace({ missing, at }: Repair): void {
    const message = missing === "}" ? 'this "{" is never closed' : `a "{" is missing after "${at.image}"`;
    this.diagnostics.push(errorAt(this.since(at, at).location, message, `add a "${missing}"`));
  }

  private reportUnexpected(expected: string): void {
    const around = [this.LA(0), this.LA(1), this.LA(2)];
    const token = this.ahead(1, EOF) ? around[0] : around[1];
    const {
      line = 1,
      column = 1,
      length,
    } = token.tokenType === EOF ? { length: 1 } : this.since(token, token).location;
    const location = { file: this.file, line, column, length };
    this.diagnostics.push({ severity: "error", ...explain(expected, around), location });
  }

  private skipRest(first: IToken): IToken[] {
    const from = this.tokens.indexOf(first);
    const skipped = this.LA(1) === first ? [] : this.tokens.slice(from, this.tokens.indexOf(this.LA(0), from) + 1);
    const change = (token: IToken): number => Number(isA(token, T.OpenCurly)) - Number(isA(token, T.CloseCurly));
    let depth = skipped.reduce((sum, token) => sum + change(token), 0);
    while (!this.ahead(1, EOF) && (depth > 0 || skipped.length === 0 || !this.ahead(1, T.Separator, T.CloseCurly))) {
      depth += change(this.LA(1));
      skipped.push(this.LA(1));
      this.SKIP_TOKEN();
    }
    return skipped;
  }
}
