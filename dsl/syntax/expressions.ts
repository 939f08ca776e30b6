import type { IToken, ParserMethod, TokenType } from "chevrotain";
import { DECLARED_KINDS } from "../../core/index.ts";
import { RecoveringParser } from "./recovery.ts";
import * as T from "./tokens.ts";
import type { Argument, Expression, PropertyList, Word } from "./tree.ts";

type Rule<R = Expression> = ParserMethod<[], R>;

/** The grammar of values, from the loosest operator to the tightest. */
export class ExpressionParser extends RecoveringParser {
  /** In the head of an `if` or a `for`, a `{` starts the body and not the properties of a type. */
  private inHead = false;

  readonly loneExpression: Rule<Expression | undefined> = this.RULE("loneExpression", () => {
    return this.whole(() => this.SUBRULE(this.expression));
  });

  protected readonly expression: Rule = this.chain("expression", T.Or, () => this.conjunction);
  private readonly conjunction: Rule = this.chain("conjunction", T.And, () => this.negation);
  private readonly negation: Rule = this.prefixed("negation", T.Not, () => this.comparison);
  private readonly comparison: Rule = this.chain("comparison", T.Comparison, () => this.sum);
  private readonly sum: Rule = this.chain("sum", T.Additive, () => this.product);
  private readonly product: Rule = this.chain("product", T.Multiplicative, () => this.signed);
  private readonly signed: Rule = this.prefixed("signed", T.Additive, () => this.power);

  private readonly power: Rule = this.RULE("power", () => {
    const base = this.SUBRULE(this.postfix);
    const raised = this.OPTION(() => {
      const operator = this.CONSUME(T.Caret);
      return this.binary(
        this.operator(operator),
        base,
        this.nested(() => this.SUBRULE(this.signed)),
      );
    });
    return raised ?? base;
  });

  protected readonly postfix: Rule = this.RULE("postfix", () => {
    let target = this.SUBRULE(this.primary);
    this.MANY({
      GATE: () => !(this.inHead && this.ahead(1, T.OpenCurly)),
      DEF: () => (target = this.SUBRULE(this.suffix, { ARGS: [target] })),
    });
    return target;
  });

  private readonly suffix: ParserMethod<[Expression], Expression> = this.RULE("suffix", (target: Expression) => {
    const span = (): ReturnType<typeof this.since> => this.since(target ?? this.LA(0));
    return this.OR<Expression>([
      { ALT: () => ({ is: "unit", target, unit: this.word(this.CONSUME(T.Unit)), ...span() }) },
      { ALT: () => ({ is: "index", target, indices: this.SUBRULE(this.items), ...span() }) },
      { ALT: () => ({ is: "call", target, args: this.SUBRULE(this.args), ...span() }) },
      { ALT: () => ({ is: "block", target, ...this.SUBRULE(this.properties), ...span() }) },
      {
        ALT: () => {
          this.CONSUME(T.Dot);
          return { is: "member", target, member: this.name(), ...span() };
        },
      },
      {
        ALT: () => {
          const power = this.CONSUME(T.Superscript);
          return this.ACTION(() => this.binary(this.word(power, "^"), target, this.numeral(power)));
        },
      },
    ]);
  });

  private readonly primary: Rule = this.RULE("primary", () => {
    const first = this.LA(1);
    return this.OR<Expression>([
      { ALT: () => this.numeral(this.CONSUME(T.Numeral)) },
      { ALT: () => ({ is: "text", ...this.quoted(this.CONSUME(T.Text)) }) },
      { ALT: () => ({ is: "name", ...this.name() }) },
      { ALT: () => ({ is: "list", items: this.SUBRULE(this.items), ...this.since(first) }) },
      {
        ALT: () => {
          this.CONSUME(T.OpenRound);
          const inner = this.enclosed(() => this.SUBRULE(this.expression));
          this.CONSUME(T.CloseRound);
          return { is: "group", inner, ...this.since(first) };
        },
      },
    ]);
  });

  protected readonly items: Rule<Expression[]> = this.RULE("items", () => {
    return this.separated(T.OpenSquare, T.CloseSquare, () => this.SUBRULE(this.expression));
  });

  private readonly args: Rule<Argument[]> = this.RULE("args", () => {
    return this.separated(T.OpenRound, T.CloseRound, () => {
      const key = this.OPTION1({ GATE: () => this.ahead(2, T.Equals), DEF: () => this.key() });
      return { key, value: this.SUBRULE(this.expression) };
    });
  });

  protected readonly properties: Rule<PropertyList> = this.RULE("properties", () => {
    const opener = this.CONSUME(T.OpenCurly);
    let complete = true;
    const properties = this.enclosed(() =>
      this.sequence<Argument>(
        () => ({ key: this.key(), value: this.SUBRULE(this.expression) }),
        () => this.ahead(1, T.CloseCurly) || this.startsStatement(),
        () => void (complete = false),
      ),
    );
    return { properties, complete: this.close(opener) && complete };
  });

  protected name(index = 0): Word {
    return this.word(this.consume(index, T.Name));
  }

  protected key(): Word {
    const key = this.name();
    this.CONSUME(T.Equals);
    return key;
  }

  protected head<R>(parse: () => R, inHead = true): R {
    const outer = this.inHead;
    this.inHead = inHead;
    try {
      return parse();
    } finally {
      this.inHead = outer;
    }
  }

  /** Items between brackets, with commas between them and perhaps after the last. */
  protected separated<R>(open: TokenType, close: TokenType, parse: () => R): R[] {
    const items: R[] = [];
    let more = true;
    this.CONSUME(open);
    this.MANY({
      GATE: () => more,
      DEF: () => {
        items.push(this.enclosed(parse));
        more = this.OPTION(() => this.CONSUME(T.Comma)) !== undefined;
      },
    });
    this.CONSUME(close);
    return items;
  }

  private enclosed<R>(parse: () => R): R {
    return this.nested(() => this.head(parse, false));
  }

  /** Whether a line among properties is the next statement, so that their `}` is missing. */
  private startsStatement(): boolean {
    if (!this.ahead(0, T.Newline) || !this.ahead(2, T.Name, T.Text)) return false;
    const isKind = DECLARED_KINDS.some((kind) => kind === this.LA(1).image.toLowerCase());
    return isKind ? this.ahead(3, T.Colon, T.OpenSquare) : this.ahead(1, ...T.STATEMENT_KEYWORDS);
  }

  private numeral(token: IToken): Expression {
    return { is: "number", value: Number(T.plainSigns(token.image)), ...this.since(token, token) };
  }

  private operator(token: IToken): Word {
    return this.word(token, T.plainSigns(token.image).toLowerCase());
  }

  private binary(operator: Word, left: Expression, right: Expression): Expression {
    return this.ACTION(() => ({ is: "binary", operator, left, right, ...this.since(left) }));
  }

  private chain(name: string, operators: TokenType, operand: () => Rule): Rule {
    return this.RULE(name, () => {
      let left = this.SUBRULE(operand());
      this.MANY(() => (left = this.binary(this.operator(this.CONSUME(operators)), left, this.SUBRULE1(operand()))));
      return left;
    });
  }

  private prefixed(name: string, operators: TokenType, operand: () => Rule): Rule {
    const rule: Rule = this.RULE(name, () =>
      this.OR<Expression>([
        { ALT: () => this.SUBRULE(operand()) },
        {
          ALT: () => {
            const operator = this.operator(this.CONSUME(operators));
            return { is: "unary", operator, operand: this.nested(() => this.SUBRULE(rule)), ...this.since(operator) };
          },
        },
      ]),
    );
    return rule;
  }
}
