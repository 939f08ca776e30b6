import type { IToken } from "chevrotain";
import type { Diagnostic, SourceLocation } from "../../core/index.ts";

/** Where a node stands: for people, and as offsets into the text with the end excluded. */
export interface Span {
  readonly location: SourceLocation;
  readonly start: number;
  readonly end: number;
}

export interface Word extends Span {
  readonly text: string;
}

export interface Argument {
  readonly key?: Word;
  readonly value: Expression;
}

/** The `{ key = value }` of a type. */
export interface PropertyList {
  readonly properties: readonly Argument[];
  /** False if some of it could not be parsed. */
  readonly complete: boolean;
}

export type Expression = Span &
  (
    | { readonly is: "number"; readonly value: number }
    | { readonly is: "text"; readonly text: string }
    | { readonly is: "name"; readonly text: string }
    | { readonly is: "group"; readonly inner: Expression }
    | { readonly is: "list"; readonly items: readonly Expression[] }
    | { readonly is: "unit"; readonly target: Expression; readonly unit: Word }
    | { readonly is: "unary"; readonly operator: Word; readonly operand: Expression }
    | { readonly is: "binary"; readonly operator: Word; readonly left: Expression; readonly right: Expression }
    | { readonly is: "member"; readonly target: Expression; readonly member: Word }
    | { readonly is: "index"; readonly target: Expression; readonly indices: readonly Expression[] }
    | { readonly is: "call"; readonly target: Expression; readonly args: readonly Argument[] }
    | ({ readonly is: "block"; readonly target: Expression } & PropertyList)
  );

export type ExpressionOf<K extends Expression["is"]> = Extract<Expression, { is: K }>;

export interface TemplateParameter {
  readonly name: Word;
  readonly fallback?: Expression;
}

/** The name that a statement declares, as in `link[i]`. */
export interface Declared {
  readonly name: Word;
  readonly indices: readonly Expression[];
}

export type Body = readonly Statement[];

export type Statement = Span &
  (
    | ({ readonly is: "model"; readonly title?: Word } & PropertyList)
    | ({ readonly is: "value"; readonly role: "param" | "let" | "output"; readonly value: Expression } & Declared)
    | ({ readonly is: "declaration"; readonly kind: Word; readonly type: Expression } & Declared)
    | ({ readonly is: "part"; readonly template: Expression } & Declared)
    | { readonly is: "assignment"; readonly name: Word; readonly value: Expression }
    | { readonly is: "expect"; readonly claim: Expression; readonly tolerance?: Expression }
    | { readonly is: "case"; readonly title: Word; readonly body: Body }
    | {
        readonly is: "for";
        readonly name: Word;
        readonly from: Expression;
        readonly to?: Expression;
        readonly body: Body;
      }
    | { readonly is: "if"; readonly condition: Expression; readonly body: Body; readonly otherwise: Body }
    | {
        readonly is: "template";
        readonly name: Word;
        readonly parameters: readonly TemplateParameter[];
        readonly body: Body;
      }
    | { readonly is: "include"; readonly path: Word }
    | { readonly is: "use"; readonly name: Word }
    /** Text that could not be parsed, with its first word and the names that it seems to declare. */
    | { readonly is: "broken"; readonly keyword: string; readonly names: readonly string[] }
  );

export type StatementOf<K extends Statement["is"]> = Extract<Statement, { is: K }>;

export interface SyntaxTree {
  readonly statements: Body;
  /** Every token but spaces and comments. */
  readonly tokens: readonly IToken[];
  readonly comments: readonly IToken[];
  readonly diagnostics: readonly Diagnostic[];
}

/** The statements directly inside a statement. */
export function childrenOf(statement: Statement): Body {
  if (statement.is === "if") return [...statement.body, ...statement.otherwise];
  return "body" in statement ? statement.body : [];
}
