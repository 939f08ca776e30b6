import type { IToken, ParserMethod } from "chevrotain";
import { ExpressionParser } from "./expressions.ts";
import { isA } from "./layout.ts";
import * as T from "./tokens.ts";
import type { Body, Declared, Expression, Statement, StatementOf, TemplateParameter } from "./tree.ts";

type Rule<R = Statement> = ParserMethod<[], R>;

/** The whole grammar. It never changes for a plugin. */
export class StatementParser extends ExpressionParser {
  constructor(validate: boolean) {
    super(validate);
    this.performSelfAnalysis();
  }

  readonly statements: Rule<Body> = this.RULE("statements", () => this.statementsUntil(() => false));

  private readonly body: Rule<Body> = this.RULE("body", () => {
    const opener = this.CONSUME(T.OpenCurly);
    const body = this.nested(() => this.statementsUntil(() => this.ahead(1, T.CloseCurly)));
    this.close(opener);
    return body;
  });

  private readonly statement: Rule = this.RULE("statement", () =>
    this.OR<Statement>({
      ERR_MSG: "a statement",
      // Keywords are names too, and the first alternative that fits is taken.
      IGNORE_AMBIGUITIES: true,
      DEF: [
        {
          GATE: () => this.ahead(2, T.Equals) && !this.ahead(1, T.ValueKeyword),
          ALT: () => this.SUBRULE(this.assignment),
        },
        { ALT: () => this.SUBRULE(this.model) },
        { ALT: () => this.SUBRULE(this.value) },
        { ALT: () => this.SUBRULE(this.expect) },
        { ALT: () => this.SUBRULE(this.case) },
        { ALT: () => this.SUBRULE(this.loop) },
        { ALT: () => this.SUBRULE(this.choice) },
        { ALT: () => this.SUBRULE(this.template) },
        { ALT: () => this.SUBRULE(this.part) },
        { ALT: () => this.SUBRULE(this.include) },
        { ALT: () => this.SUBRULE(this.use) },
        { GATE: () => this.ahead(2, T.Name, T.Colon), ALT: () => this.SUBRULE(this.declaration) },
      ],
    }),
  );

  private readonly assignment: Rule = this.RULE("assignment", (): Statement => {
    const name = this.key();
    return { is: "assignment", name, value: this.SUBRULE(this.expression), ...this.since(name) };
  });

  private readonly model: Rule = this.RULE("modelStatement", (): Statement => {
    const first = this.CONSUME(T.Model);
    const title = this.OPTION(() => this.quoted(this.CONSUME(T.Text)));
    const list = this.OPTION1(() => this.SUBRULE(this.properties)) ?? { properties: [], complete: true };
    return { is: "model", title, ...list, ...this.since(first) };
  });

  private readonly value: Rule = this.RULE("value", (): Statement => {
    const first = this.CONSUME(T.ValueKeyword);
    const role = first.image.toLowerCase() as StatementOf<"value">["role"];
    const declared = this.declared();
    this.CONSUME(T.Equals);
    return { is: "value", role, ...declared, value: this.SUBRULE(this.expression), ...this.since(first) };
  });

  private readonly expect: Rule = this.RULE("expectStatement", (): Statement => {
    const first = this.CONSUME(T.Expect);
    const claim = this.SUBRULE(this.expression);
    return { is: "expect", claim, tolerance: this.valueAfter(T.Within), ...this.since(first) };
  });

  private readonly case: Rule = this.RULE("caseStatement", (): Statement => {
    const first = this.CONSUME(T.Case);
    const title = this.quoted(this.CONSUME(T.Text));
    return { is: "case", title, body: this.SUBRULE(this.body), ...this.since(first) };
  });

  private readonly loop: Rule = this.RULE("loop", (): Statement => {
    const first = this.CONSUME(T.For);
    const name = this.name();
    this.CONSUME(T.In);
    const range = this.head(() => ({ from: this.SUBRULE(this.expression), to: this.valueAfter(T.Range) }));
    return { is: "for", name, ...range, body: this.SUBRULE(this.body), ...this.since(first) };
  });

  private readonly choice: Rule = this.RULE("choice", (): Statement => {
    const first = this.CONSUME(T.If);
    const condition = this.head(() => this.SUBRULE(this.expression));
    const body = this.SUBRULE(this.body);
    const otherwise = this.OPTION(() => {
      this.CONSUME(T.Else);
      return this.OR<Body>({
        ERR_MSG: '"{" or "if"',
        DEF: [{ ALT: () => this.SUBRULE1(this.body) }, { ALT: () => [this.nested(() => this.SUBRULE(this.choice))] }],
      });
    });
    return { is: "if", condition, body, otherwise: otherwise ?? [], ...this.since(first) };
  });

  private readonly template: Rule = this.RULE("templateStatement", (): Statement => {
    const first = this.CONSUME(T.Template);
    const name = this.name();
    const parameters = this.OPTION(() => this.SUBRULE(this.parameters)) ?? [];
    return { is: "template", name, parameters, body: this.SUBRULE(this.body), ...this.since(first) };
  });

  private readonly parameters: Rule<TemplateParameter[]> = this.RULE("parameters", () =>
    this.separated(T.OpenRound, T.CloseRound, () => ({ name: this.name(), fallback: this.valueAfter(T.Equals) })),
  );

  private readonly part: Rule = this.RULE("partStatement", (): Statement => {
    const first = this.CONSUME(T.Part);
    return { is: "part", ...this.declared(), template: this.typeAfterColon(), ...this.since(first) };
  });

  private readonly include: Rule = this.RULE("includeStatement", (): Statement => {
    const first = this.CONSUME(T.Include);
    return { is: "include", path: this.quoted(this.CONSUME(T.Text)), ...this.since(first) };
  });

  private readonly use: Rule = this.RULE("useStatement", (): Statement => {
    const first = this.CONSUME(T.Use);
    return { is: "use", name: this.quoted(this.CONSUME(T.Text)), ...this.since(first) };
  });

  private readonly declaration: Rule = this.RULE("declaration", (): Statement => {
    const kind = this.name(1);
    return { is: "declaration", kind, ...this.declared(), type: this.typeAfterColon(), ...this.since(kind) };
  });

  private declared(): Declared {
    const name = this.name();
    const indices: Expression[][] = [];
    this.MANY(() => indices.push(this.SUBRULE(this.items)));
    return { name, indices: indices.flat() };
  }

  private typeAfterColon(): Expression {
    this.CONSUME(T.Colon);
    return this.OR({ ERR_MSG: "a type", DEF: [{ ALT: () => this.SUBRULE(this.postfix) }] });
  }

  private valueAfter(marker: IToken["tokenType"]): Expression | undefined {
    return this.OPTION2(() => {
      this.CONSUME(marker);
      return this.SUBRULE2(this.expression);
    });
  }

  private statementsUntil(isOver: () => boolean): Statement[] {
    return this.sequence(
      () => this.SUBRULE(this.statement),
      isOver,
      (skipped) => ({
        is: "broken",
        keyword: skipped[0].image.toLowerCase(),
        names: skipped.filter((_, i) => seemsDeclared(skipped, i)).map(({ image }) => image.normalize()),
        ...this.since(skipped[0]),
      }),
    );
  }
}

/** Whether a token is the name in `keyword name`, or in `name:` where the keyword was forgotten. */
function seemsDeclared(tokens: readonly IToken[], i: number): boolean {
  const startsLine = (k: number): boolean => k === 0 || isA(tokens[k - 1], T.Separator, T.OpenCurly);
  if (!isA(tokens[i], T.Name)) return false;
  const followsKeyword = isA(tokens[i - 1], T.Name) && !isA(tokens[i - 1], T.If, T.For, T.Expect) && startsLine(i - 1);
  const mayLackKeyword = isA(tokens[i + 1], T.Colon) || (i === 0 && isA(tokens[1], T.OpenSquare));
  return followsKeyword || mayLackKeyword || isA(tokens[i - 1], T.ValueKeyword);
}
