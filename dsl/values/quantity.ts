import { add, div, mul, pow, type Scalar, type SourceLocation } from "../../core/index.ts";
import { fail } from "../report/mistake.ts";
import { blend, combine, type Dimension, isOpen, PURE, RATE, sameDimension, unitOf } from "../units/dimension.ts";
import { parseUnit } from "../units/parse.ts";
import type { Flavour } from "../units/table.ts";

/**
 * How well a dimension is known. A product has the highest rank of its factors, so a measurement times a name that
 * has no unit is again of unknown dimension. `Literal` and `Named` are bare: they are SI, of whatever is needed.
 */
export const Certainty = { Literal: 0, Measured: 1, Named: 2, Written: 3 } as const;

export interface Measure {
  readonly dimension: Dimension;
  readonly certainty: number;
  readonly flavour?: Flavour;
  /** The SI unit, where the dimension alone would give another: `J` rather than `N*m`. */
  readonly label?: string;
}

export interface Quantity {
  readonly is: "number";
  readonly value: Scalar;
  readonly measure: Measure;
}

export const BARE: Measure = { dimension: PURE, certainty: Certainty.Literal };
export const UNITLESS: Measure = { dimension: PURE, certainty: Certainty.Written };

export const quantity = (value: Scalar, measure = BARE): Quantity => ({ is: "number", value, measure });

export const isBare = ({ certainty }: Measure): boolean =>
  certainty === Certainty.Literal || certainty === Certainty.Named;

const FLAVOUR_LABELS: Partial<Record<Flavour, string>> = { hertz: "Hz", angular: "rad/s", angle: "rad" };

/** The measure of a unit that a model wrote, and the size of that unit in SI. */
export function writtenUnit(text: string, location: SourceLocation): { factor: number; measure: Measure } {
  const { factor, dimension, flavour } = parseUnit(text, location);
  const label = flavour ? FLAVOUR_LABELS[flavour] : /^.?J$/.test(text) ? "J" : undefined;
  return { factor, measure: { dimension, flavour, label, certainty: Certainty.Written } };
}

/** The measure of a unit in a schema. */
export function schemaUnit(label: string, location: SourceLocation, certainty: number = Certainty.Written): Measure {
  const { dimension, flavour } = parseUnit(label, location);
  return { dimension, flavour, label, certainty };
}

export const labelOf = ({ label, dimension }: Measure): string => label ?? (isOpen(dimension) ? "" : unitOf(dimension));

export function describeMeasure(measure: Measure): string {
  const unit = measure.label ?? unitOf(measure.dimension);
  return unit ? `a value in ${unit}` : "a pure number";
}

export const HERTZ_HINT = "write rev/s for turns per second, or multiply a frequency by 2 * pi";

function checkFlavours(given: Measure, wanted: Measure, location: SourceLocation): void {
  if (!sameDimension(given.dimension, RATE)) return;
  if (given.flavour === "hertz" && wanted.flavour === "angular") {
    fail(location, "Hz is a frequency, but this is an angular speed", HERTZ_HINT);
  }
  if (given.flavour === "angular" && wanted.flavour === "hertz") {
    fail(location, "an angular speed is given for a frequency", "write it in Hz, or divide it by 2 * pi");
  }
}

/** Fails unless a value may stand where `subject` needs one of the wanted measure. */
export function conform(given: Measure, wanted: Measure, location: SourceLocation, subject: string): void {
  if (isBare(given)) return;
  if (sameDimension(given.dimension, wanted.dimension)) return checkFlavours(given, wanted, location);
  const unit = labelOf(wanted);
  const remedy = labelOf(given)
    ? `write it in ${unit}, or in another unit of that kind`
    : `multiply it by a value in ${unit}`;
  fail(
    location,
    `${subject} needs ${describeMeasure(wanted)}, but this is ${describeMeasure(given)}`,
    unit ? remedy : "write it without a unit",
  );
}

/** The measure that values share as the terms of a sum do. `action` completes "cannot …". */
export function common(values: readonly Quantity[], location: SourceLocation, action: string): Measure {
  return values.map(({ measure }) => measure).reduce((a, b) => shared(a, b, location, action), values[0].measure);
}

function shared(a: Measure, b: Measure, location: SourceLocation, action: string): Measure {
  if (a === b) return a;
  const certainty = Math.max(a.certainty, b.certainty);
  if (isBare(a) && isBare(b)) return { dimension: blend(a.dimension, b.dimension), certainty };
  if (isBare(a) || isBare(b)) return isBare(a) ? b : a;
  if (!sameDimension(a.dimension, b.dimension)) {
    const message = `cannot ${action} ${describeMeasure(a)} and ${describeMeasure(b)}`;
    fail(location, message, `give both the same dimension, such as ${labelOf(a) || labelOf(b)}`);
  }
  checkFlavours(b, a, location);
  const dimension = isOpen(a.dimension) ? b.dimension : a.dimension;
  return { dimension, certainty, flavour: a.flavour ?? b.flavour, label: a.label ?? b.label };
}

/** A pure number that is worked out from these values. */
export function pureFrom(values: readonly Quantity[]): Measure {
  return { dimension: PURE, certainty: values.reduce((rank, { measure }) => Math.max(rank, measure.certainty), 0) };
}

const isFullTurn = ({ value }: Quantity): boolean => typeof value === "number" && Math.abs(value - 2 * Math.PI) < 0.01;

/** Two flavours cancel, as in `2 * pi * f`. */
function productFlavour(a: Quantity, b: Quantity, dimension: Dimension): Flavour | undefined {
  const [flavoured, other] = a.measure.flavour ? [a, b] : [b, a];
  const { flavour } = flavoured.measure;
  if (!flavour || other.measure.flavour || (isBare(other.measure) && isFullTurn(other))) return undefined;
  if (sameDimension(dimension, PURE)) return flavour === "angular" ? undefined : flavour;
  // The factors of 2 * pi * t * f may come in any order.
  if (flavour === "angle" && sameDimension(combine(dimension, RATE, 1), PURE)) return flavour;
  return sameDimension(dimension, RATE) && flavour !== "percent" ? flavour : undefined;
}

const onlyScales = ({ dimension, label }: Measure): boolean => !label && dimension.every((exponent) => exponent === 0);

/** `a * b`, or `a / b` for a power of -1. */
export function product(a: Quantity, b: Quantity, power: 1 | -1 = 1): Quantity {
  // Adding zero turns -0 into 0, on which atan2 would differ.
  const value = add(0, power === 1 ? mul(a.value, b.value) : div(a.value, b.value));
  if (a.measure === BARE && b.measure === BARE) return quantity(value);
  const dimension = combine(a.measure.dimension, b.measure.dimension, power);
  const label = onlyScales(b.measure) ? a.measure.label : onlyScales(a.measure) && power === 1 ? b.measure.label : "";
  const certainty = Math.max(a.measure.certainty, b.measure.certainty);
  return quantity(value, { dimension, certainty, flavour: productFlavour(a, b, dimension), label: label || undefined });
}

export function raise(base: Quantity, exponent: Quantity, location: SourceLocation): Quantity {
  conform(exponent.measure, UNITLESS, location, "an exponent");
  const value = pow(base.value, exponent.value);
  if (typeof exponent.value === "number") {
    const dimension = combine(PURE, base.measure.dimension, exponent.value);
    return quantity(value, { dimension, certainty: base.measure.certainty });
  }
  conform(base.measure, UNITLESS, location, "a power with a varying exponent");
  return quantity(value, pureFrom([base, exponent]));
}
