import {
  type AnyDefinition,
  type Bounds,
  DECLARED_KINDS,
  type Field,
  type FieldSpec,
  type QuantitySpec,
  type Registry,
  type Signature,
} from "../../core/index.ts";

/** A type in words, from its schema alone. `mbs describe` and the reference pages both show this. */
export interface Description {
  readonly kind: string;
  readonly name: string;
  readonly summary: string;
  readonly usage: string;
  readonly keys: readonly KeyDescription[];
  /** What a model can name on it: the places of a body, or the findings of an analysis. */
  readonly members: readonly { readonly usage: string; readonly summary: string }[];
  readonly facts: readonly (readonly [label: string, text: string])[];
}

export interface KeyDescription {
  readonly name: string;
  readonly takes: string;
  readonly unit: string;
  /** The default, or else "required" or "optional". */
  readonly fallback: string;
  readonly summary: string;
}

const BOUND_WORDS: Readonly<Record<keyof Bounds, string>> = {
  above: "above",
  min: "at least",
  below: "below",
  max: "at most",
};
const SHAPES = { number: "number", integer: "whole number", vector: "vector", axial: "vector (one number if planar)" };
const PLAIN_TYPES = {
  direction: "direction",
  boolean: "true or false",
  text: "text",
  file: "file name",
  place: "site, region or body",
};

/** The kinds that have types: those that are declared first, in the order in which a model needs them. */
export function kindsOf(registry: Registry): string[] {
  const present = new Set<string>(registry.list().map(({ kind }) => kind));
  return [...new Set([...DECLARED_KINDS.filter((kind) => present.has(kind)), ...[...present].toSorted()])];
}

export function describeType(definition: AnyDefinition, registry: Registry): Description {
  const { kind, name, summary, keys, source } = definition;
  const facts = [
    ["Result", resultOf(definition)],
    ["Source", source],
    ["Plugin", registry.providerOf(definition).name],
  ] as const;
  return {
    kind,
    name,
    summary,
    usage: usageOf(definition),
    keys: Object.entries(keys).map(([key, field]) => describeKey(key, field)),
    members: membersOf(definition),
    facts: facts.flatMap(([label, text]) => (text ? [[label, text] as const] : [])),
  };
}

function usageOf(definition: AnyDefinition): string {
  const { kind, name, keys, positional } = definition;
  const required = Object.keys(keys).filter((key) => keys[key].required);
  const block = required.length > 0 ? `${name} { ${required.map((key) => `${key} = …`).join("; ")} }` : name;
  if ((DECLARED_KINDS as readonly string[]).includes(kind)) return `${kind} NAME: ${block}`;
  return positional || kind === "output" || kind === "function" ? callOf(name, definition) : block;
}

function callOf(name: string, { positional = [] }: Signature): string {
  return `${name}(${positional.join(", ")})`;
}

function membersOf(definition: AnyDefinition): Description["members"] {
  if (definition.kind === "body") {
    return Object.entries(definition.places).map(([name, place]) => ({
      usage: `NAME.${place.positional?.length ? callOf(name, place) : name}`,
      summary: place.summary,
    }));
  }
  const findings = definition.kind === "analysis" ? (definition.findings ?? {}) : {};
  return Object.entries(findings).map(([name, { key, unit }]) => ({
    usage: `NAME.${name}[i]`,
    summary: `In an expect, an entry of the result's ${key}${inUnit(unit)}.`,
  }));
}

function resultOf(definition: AnyDefinition): string | undefined {
  if (definition.kind === "output") return SHAPES[definition.result.shape] + inUnit(definition.result.unit);
  return definition.kind === "function" ? SHAPES.number + inUnit(definition.unit) : undefined;
}

function inUnit(unit: string): string {
  return unit ? `, in ${unit}` : "";
}

function describeKey(name: string, { spec, required, fallback, summary }: Field): KeyDescription {
  const absent = required ? "required" : "optional";
  return {
    name,
    takes: takes(spec),
    unit: unitOf(spec),
    fallback: fallback === undefined ? absent : written(fallback),
    summary,
  };
}

function takes(spec: FieldSpec): string {
  if ("unit" in spec) return quantity(spec);
  switch (spec.type) {
    case "word":
      return spec.choices ? `one of ${spec.choices.join(", ")}` : "word";
    case "reference":
      return spec.kind;
    case "list":
      return `list of ${spec.length ?? "1 or more"} (${takes(spec.of)})`;
    case "either":
      return spec.options.map(takes).join(", or ");
    default:
      return PLAIN_TYPES[spec.type];
  }
}

function quantity(spec: QuantitySpec): string {
  const bounds = (Object.keys(BOUND_WORDS) as (keyof Bounds)[])
    .filter((bound) => spec[bound] !== undefined)
    .map((bound) => ` ${BOUND_WORDS[bound]} ${spec[bound]}`);
  const varying = spec.variables?.length ? ` that may depend on ${spec.variables.join(" and ")}` : "";
  return SHAPES[spec.type] + bounds.join(" and") + varying;
}

function unitOf(spec: FieldSpec): string {
  if (spec.type === "list") return unitOf(spec.of);
  if (spec.type === "either") return [...new Set(spec.options.map(unitOf))].filter(Boolean).join(" or ");
  return "unit" in spec ? spec.unit : "";
}

function written(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(written).join(", ")}]`;
  return typeof value === "number" ? String(Number(value.toPrecision(12))) : String(value);
}
