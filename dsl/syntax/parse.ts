import { type ILexingResult, Lexer } from "chevrotain";
import type { Diagnostic } from "../../core/index.ts";
import { StatementParser } from "./statements.ts";
import { VOCABULARY } from "./tokens.ts";
import type { Expression, SyntaxTree } from "./tree.ts";

let machinery: { lexer: Lexer; parser: StatementParser } | undefined;

function start(text: string, file: string): { parser: StatementParser; lexed: ILexingResult } {
  machinery ??= {
    lexer: new Lexer(VOCABULARY, { skipValidations: true, safeMode: true, positionTracking: "full" }),
    parser: new StatementParser(false),
  };
  const { lexer, parser } = machinery;
  const lexed = lexer.tokenize(text);
  parser.begin(lexed.tokens, text, file);
  return { parser, lexed };
}

/** The syntax of a model. A statement with a mistake is kept as `broken`, and the rest is read as usual. */
export function parseModel(text: string, file: string): SyntaxTree {
  const { parser, lexed } = start(text, file);
  const statements = parser.statements();
  return { statements, tokens: lexed.tokens, comments: lexed.groups.comments, diagnostics: parser.diagnostics };
}

export function parseExpression(text: string, file: string): { expression?: Expression; diagnostics: Diagnostic[] } {
  const { parser } = start(text, file);
  return { expression: parser.loneExpression(), diagnostics: parser.diagnostics };
}
