import type { IToken } from "chevrotain";
import type { FieldSpec } from "../../core/index.ts";
import { type Binding, holdsValue, type Scope } from "../model/scope.ts";
import { trial, Mistake } from "../report/mistake.ts";
import { isA } from "../syntax/layout.ts";
import * as T from "../syntax/tokens.ts";
import type { Expression } from "../syntax/tree.ts";
import { sameDimension } from "../units/dimension.ts";
import { parseUnit } from "../units/parse.ts";
import { type Unit, UNITS } from "../units/table.ts";
import { chainAtEnd, type Frame, specIn } from "./cursor.ts";
import { isRecorded, type Meanings } from "./meanings.ts";
import { entitiesIn } from "./outline.ts";
import { kindsIn, optionsOf, unitsIn } from "./schema.ts";
import type { Suggestion } from "./types.ts";
import * as say from "./wording.ts";

export function unitNamed(text: string): Unit | undefined {
  const unit = trial(() => parseUnit(text, { file: "", line: 1, column: 1, length: 0 }));
  return unit instanceof Mistake ? undefined : unit;
}

function unitsFor(spec: FieldSpec | undefined): Suggestion[] {
  const own = unitsIn(spec).map((name) => [name, unitNamed(name)!] as const);
  if (spec && own.length === 0) return [];
  const fits = (unit: Unit): boolean =>
    own.length === 0 ||
    own.some(([, { dimension, flavour }]) => {
      return sameDimension(dimension, unit.dimension) && !(flavour === "angular" && unit.flavour === "hertz");
    });
  const others = [...UNITS].filter(([name, unit]) => name !== "1" && fits(unit));
  return [...own, ...others].map(([name, unit]) => say.ofUnit(name, unit));
}

/** What may be written at one place. */
export class Suggester {
  private readonly meanings: Meanings;
  private readonly scope: Scope;

  constructor(meanings: Meanings, scope: Scope) {
    this.meanings = meanings;
    this.scope = scope;
  }

  suggest(frame: Frame): Suggestion[] {
    const { holds, item } = frame;
    const [last, spec] = [item.at(-1), specIn(frame)];
    if (isA(last, T.Dot)) return this.members(chainAtEnd(item.slice(0, -1)));
    if (holds === "statements") return this.inStatement(frame);
    if (last) return this.after(last, spec);
    if (holds === "properties") return this.keys(frame);
    const takesValue = holds === "items" || spec !== undefined || !frame.signature;
    return [...(takesValue ? this.values(spec) : []), ...this.keys(frame)];
  }

  private inStatement(frame: Frame): Suggestion[] {
    const { item, isCase } = frame;
    const last = item.at(-1);
    if (!last && !isCase) return say.KEYWORDS;
    if (!last) {
      const params = this.names(({ category }) => category === "param");
      const keywords = say.KEYWORDS.filter(({ label }) => ["expect", "let", "for", "if"].includes(label));
      return [...params.map((param) => ({ ...param, insert: `${param.label} = ` })), ...keywords];
    }
    if (isA(last, T.Colon)) {
      if (isA(item[0], T.Part)) return this.names(({ category }) => category === "template");
      return this.meanings.registry.list(item[0].image.toLowerCase()).map(say.ofType);
    }
    if (isA(last, T.Expect, T.If, T.In)) return this.values(undefined);
    const inValue = isA(item[0], T.Expect, T.If, T.For) || item.some((token) => isA(token, T.Equals));
    return inValue ? this.after(last, undefined) : [];
  }

  private after(last: IToken, spec: FieldSpec | undefined): Suggestion[] {
    if (isA(last, T.Numeral, T.CloseSquare)) return unitsFor(spec);
    if (isA(last, T.Equals)) return this.values(spec);
    return isA(last, T.Infix, T.Not, T.Range) ? this.values(undefined) : [];
  }

  private keys({ signature, templates = [] }: Frame): Suggestion[] {
    const fields = Object.entries(signature?.keys ?? {}).sort(
      ([, a], [, b]) => Number(b.required) - Number(a.required),
    );
    const parameters = templates
      .flatMap((template) => template.parameters)
      .map((entity) => ({ ...say.ofEntity(entity, this.meanings.outline), insert: `${entity.name} = ` }));
    return [
      ...fields.map(([key, field]) => say.ofKey(key, field)),
      ...parameters.map((each) => ({ ...each, kind: "key" as const })),
    ];
  }

  private values(spec: FieldSpec | undefined): Suggestion[] {
    const { registry } = this.meanings;
    const options = optionsOf(spec);
    const kinds = kindsIn(spec);
    const takesPlace = !spec || options.some(({ type }) => type === "place");
    const takesNumber = !spec || options.some((option) => "unit" in option || option.type === "direction");
    const words = options.flatMap((option) =>
      option.type === "boolean" ? ["true", "false"] : ("choices" in option && option.choices) || [],
    );
    const declared = [...kinds, ...(takesPlace ? ["body", "part"] : [])];
    const typeKinds = [...kinds, ...(takesNumber ? ["function"] : []), ...(spec ? [] : ["output"])];
    return [
      ...words.map((word) => say.suggestion("word", word, word)),
      ...this.names(({ category }) => (spec ? declared.includes(category) : category !== "template")),
      ...(takesPlace ? [say.GROUND] : []),
      ...typeKinds.flatMap((kind) =>
        kind === "body" || kind === "analysis" ? [] : registry.list(kind).map(say.ofType),
      ),
      ...this.names(({ category }) => category === "let" || category === "param"),
      ...(takesNumber ? say.BUILT_INS : []),
    ];
  }

  private members(target: Expression | undefined): Suggestion[] {
    if (!target) return [];
    const { meanings, scope } = this;
    const owners = meanings.ownersOf(target, scope);
    const ofAnalysis = meanings.startsAtAnalysis(target, scope);
    const places = Object.entries(meanings.placesOf(target, scope));
    if (owners.length === 0 && places.length === 0) {
      if (!ofAnalysis) return say.AXES;
      const isStats = target.is === "member" && target.member.text.toLowerCase() === "stats";
      return isStats ? say.STATISTICS : [...say.AXES, ...say.SERIES_MEMBERS];
    }
    const inParts = owners
      .flatMap((owner) => meanings.templatesOfPart(owner))
      .flatMap(({ inner }) => entitiesIn([...inner.names.values()].flat()))
      .filter((entity) => !ofAnalysis || isRecorded(entity) || holdsValue(entity));
    const analyses = owners.filter(({ category }) => category === "analysis");
    const findings = analyses
      .flatMap((analysis) => meanings.typesOfDeclared(analysis))
      .flatMap((type) => Object.entries(("findings" in type && type.findings) || {}));
    return [
      ...places.map(([name, place]) => say.ofSignature("member", name, place)),
      ...inParts.map((entity) => say.ofEntity(entity, meanings.outline)),
      ...(analyses.length > 0 ? this.names(isRecorded) : []),
      ...findings.map(([name, { unit }]) => say.suggestion("member", name, `${name}[i]${unit && `, in ${unit}`}`)),
      ...(analyses.length > 0 ? say.ANALYSIS_MEMBERS : []),
    ];
  }

  private names(test: (binding: Binding) => boolean): Suggestion[] {
    const { scope, meanings } = this;
    return scope
      .visible(test)
      .map((name) => say.ofEntity(entitiesIn(scope.find(name, test)).find(test)!, meanings.outline));
  }
}
