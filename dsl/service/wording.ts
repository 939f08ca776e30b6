import {
  type AnalysisStats,
  type AnyDefinition,
  DECLARED_KINDS,
  type Field,
  type Signature,
} from "../../core/index.ts";
import { describeSpec } from "../model/specs.ts";
import { withArticle } from "../report/suggest.ts";
import { unitOf } from "../units/dimension.ts";
import type { Unit } from "../units/table.ts";
import { FUNCTIONS } from "../values/functions.ts";
import type { Entity, Outline } from "./outline.ts";
import { unitsIn } from "./schema.ts";
import type { Suggestion } from "./types.ts";

const MAX_QUOTE = 160;

export const suggestion = (
  kind: Suggestion["kind"],
  label: string,
  detail: string,
  documentation = "",
): Suggestion => ({
  label,
  kind,
  detail,
  documentation,
});

const table = (kind: Suggestion["kind"], rows: Readonly<Record<string, string>>): Suggestion[] =>
  Object.entries(rows).map(([usage, meaning]) => suggestion(kind, /^\w+/.exec(usage)![0], usage, meaning));

export const KEYWORDS = table("keyword", {
  ...Object.fromEntries(DECLARED_KINDS.map((kind) => [`${kind} name: type { … }`, `Declares ${withArticle(kind)}.`])),
  "param name = value": "A constant that --set or a case can replace.",
  "let name = value": "A name for any value. It may depend on t.",
  "output name = value": "A number or vector that every analysis records.",
  "expect a == b within tolerance": "A check on the results.",
  'model "title" { … }': "The title, space and gravity of the model.",
  'case "title" { … }': "Params and expects that mbs verify runs together.",
  "for i in 1..n { … }": "Repeats its statements over a range or a list.",
  "if condition { … }": "Keeps its statements if a constant condition holds.",
  "template name(parameters) { … }": "Statements that each part of it repeats.",
  "part name: template { … }": "One use of a template.",
  'include "file.mbs"': "The statements of another file.",
  'use "package"': "Loads an installed plugin package.",
});

export const BUILT_INS = [
  ...table("name", {
    t: "The time, in s.",
    s: "The undeformed length along a beam, in m.",
    ...Object.fromEntries(["x", "y", "z"].map((axis) => [axis, `The unit vector along ${axis}.`])),
    pi: "Half a turn, in rad.",
    true: "A condition that holds.",
    false: "A condition that does not hold.",
  }),
  ...table("function", {
    ...Object.fromEntries([...FUNCTIONS].map(([name, { usage }]) => [`${name}(${usage})`, ""])),
    "if(condition, a, b)": "a where the condition holds, else b.",
    'table("file.csv", t)': "Measured data, interpolated linearly.",
  }),
];

export const GROUND = suggestion("name", "ground", "ground", "The fixed body that every model has.");
export const AXES = table("member", {
  x: "The first component.",
  y: "The second component.",
  z: "The third component.",
});

export const SERIES_MEMBERS = table("member", {
  "at(t)": "The value at a time or a load factor, interpolated linearly.",
  "between(t0, t1)": "The samples in a window, for min, max or mean.",
  last: "The last sample.",
});

export const ANALYSIS_MEMBERS = table("member", {
  time: "The times of the samples, in s.",
  loadFactor: "The load factors of the samples.",
  stats: "The size and cost of the analysis.",
});

export const STATISTICS = table("member", {
  coordinates: "The number of coordinates.",
  constraints: "The number of constraints.",
  steps: "The steps that were taken.",
  rejectedSteps: "The steps that were tried and taken back.",
  iterations: "The Newton iterations.",
  factorisations: "The matrices that were factorised.",
  seconds: "The wall time, in s.",
} satisfies Record<keyof AnalysisStats, string>);

const rounded = (_: string, value: unknown): unknown =>
  typeof value === "number" ? Number(value.toPrecision(12)) : value;

function factsOf({ spec, required, fallback }: Field): string {
  const units = unitsIn(spec).join(" or ");
  const shown = JSON.stringify(fallback ?? "", rounded)
    .replaceAll('"', "")
    .replaceAll(",", ", ");
  const absent = fallback === undefined ? (required ? "required" : "optional") : `default ${shown}`;
  const varying =
    "variables" in spec && spec.variables?.length ? `, may depend on ${spec.variables.join(" and ")}` : "";
  return `${describeSpec(spec)}${units && `, in ${units}`}${varying}; ${absent}`;
}

export function ofKey(key: string, field: Field): Suggestion {
  return { ...suggestion("key", key, `${key}: ${factsOf(field)}`, field.summary), insert: `${key} = ` };
}

export function ofSignature(kind: Suggestion["kind"], name: string, signature: Signature, prefix = ""): Suggestion {
  const { summary, keys, positional } = signature;
  const rows = Object.entries(keys).map(([key, field]) => `${key}: ${field.summary} (${factsOf(field)})`);
  const usage = positional?.length ? `${name}(${positional.join(", ")})` : name;
  return suggestion(kind, name, prefix + usage, [summary, rows.join("\n")].filter(Boolean).join("\n\n"));
}

export function ofType(type: AnyDefinition): Suggestion {
  const unit = type.kind === "output" ? type.result.unit : type.kind === "function" ? type.unit : undefined;
  const described = ofSignature(unit === undefined ? "type" : "function", type.name, type, `${type.kind} `);
  return unit ? { ...described, detail: `${described.detail}, in ${unit}` } : described;
}

export function ofUnit(name: string, { factor, dimension }: Pick<Unit, "factor" | "dimension">): Suggestion {
  const si = dimension.some(Boolean) ? ` ${unitOf(dimension)}` : "";
  return suggestion("unit", name, `1 ${name} = ${Number(factor.toPrecision(9))}${si}`);
}

/** A name of the model, shown by the first line of its declaration and the comment above or beside it. */
export function ofEntity({ name, sites }: Entity, { sources }: Outline): Suggestion {
  const { start, end, location } = sites[0].statement;
  const text = sources.texts.get(location.file)!;
  const [quote] = text.slice(start, Math.min(end, start + MAX_QUOTE)).split(/[\r\n]/);
  const beside = /^[ \t]*(?:#|\/\/)(.*)/.exec(text.slice(end, end + MAX_QUOTE));
  const above = /^[ \t]*(?:#|\/\/)(.*)\r?\n[ \t]*(?![^])/m.exec(text.slice(Math.max(start - MAX_QUOTE, 0), start));
  return suggestion("name", name, start + quote.length < end ? `${quote} …` : quote, (beside ?? above)?.[1].trim());
}
