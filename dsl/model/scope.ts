import { DECLARED_KINDS, type SourceLocation } from "../../core/index.ts";
import { remembered } from "../cache.ts";
import { didYouMean } from "../report/suggest.ts";
import type { Expression, StatementOf } from "../syntax/tree.ts";
import type { Draft, Value } from "../values/value.ts";

/** Something that is worked out once, when it is first needed. */
export interface Lazy<V> {
  state?: V | "busy" | "unsound";
}

/** What a name stands for. */
export interface Binding extends Lazy<Value> {
  /** `param`, `let`, `output`, `part`, `template`, a declared kind, `family` for indexed names, or `broken`. */
  readonly category: string;
  /** Whole, such as `front.wheel[2]`. */
  readonly name: string;
  readonly location: SourceLocation;
  /** Where its expression is evaluated. */
  readonly scope: Scope;
  /** A value's formula, or a declaration's type. */
  readonly expression?: Expression;
  readonly template?: StatementOf<"template">;
  /** Of a family, by index. */
  readonly members?: Map<number, Binding[]>;
  /** Of a value: whether an expression has asked for it. */
  used?: boolean;
  /** Of a declaration: its type and keys. */
  draft?: Lazy<Draft>;
  /** Of a part: writes out its contents, if that is still to do. */
  unfold?: () => void;
  inner?: Scope;
}

export const holdsValue = ({ category }: Binding): boolean =>
  category === "let" || category === "param" || category === "output";

export const isDeclaredKind = (word: string): boolean => DECLARED_KINDS.some((kind) => kind === word);

const BUILT_IN_NAMES = ["pi", "true", "false", "ground"];

/** The names of a model, a part, or one turn of a loop. */
export class Scope {
  readonly parent: Scope | undefined;
  /** The model or part that takes the declarations made here. */
  readonly namespace: Scope;
  readonly prefix: string;
  readonly names = new Map<string, Binding[]>();
  /** Set if some of its statements are lost, so that an unknown name may be no mistake. */
  incomplete = false;
  private pending: Map<string, (() => void)[]> | undefined;

  /** A scope with a prefix is a namespace. */
  constructor(parent?: Scope, prefix?: string) {
    this.parent = parent;
    this.namespace = parent && prefix === undefined ? parent.namespace : this;
    this.prefix = prefix ?? parent?.prefix ?? "";
  }

  /** Notes a loop or choice that may declare a name, to be written out as soon as that name is asked for. */
  promise(name: string, unfold: () => void): void {
    remembered((this.pending ??= new Map<string, (() => void)[]>()), name, () => []).push(unfold);
  }

  own(name: string): readonly Binding[] | undefined {
    const waiting = this.pending?.get(name);
    while (waiting?.length) waiting.pop()!();
    return this.names.get(name);
  }

  /** The innermost bindings of a name, or the innermost among which one passes the test. */
  find(name: string, test?: (binding: Binding) => boolean): readonly Binding[] | undefined {
    const own = this.own(name);
    return own && (!test || own.some(test)) ? own : this.parent?.find(name, test);
  }

  isIncomplete(): boolean {
    return this.incomplete || (this.parent?.isIncomplete() ?? false);
  }

  visible(test: (binding: Binding) => boolean): string[] {
    const own = [...this.names].filter(([, bindings]) => bindings.some(test)).map(([name]) => name);
    return [...own, ...(this.parent?.visible(test) ?? [])];
  }

  suggest(name: string): string | undefined {
    return didYouMean(name, [...this.visible(() => true), ...BUILT_IN_NAMES]);
  }
}
