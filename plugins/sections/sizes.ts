import {
  along,
  type BuildContext,
  field,
  type Field,
  type Scalar,
  type Section,
  type SectionProperties,
} from "../../core/index.ts";
import { formatNumber } from "../common/geometry.ts";

export const size = (summary: string, unit: string): Field<Scalar> =>
  field.number(summary, unit).positive().varying("s");

export const SHEAR_FACTOR_Z = size("the shear factor along local z, where it differs", "").optional();

type Sizes = Readonly<
  Record<string, Scalar | undefined> & { shear_factor?: Scalar; shear_factor_z?: Scalar; J?: Scalar }
>;
type Evaluated<P> = { readonly [K in keyof P]: undefined extends P[K] ? number | undefined : number };

/** A section from sizes that may depend on `s`, which are checked wherever they are read. `others` may have any sign. */
export function sectionOf<P extends Sizes>(
  sizes: P,
  context: BuildContext,
  shape: (values: Evaluated<P>, s: number) => SectionProperties,
  others: readonly Scalar[] = [],
): Section {
  const given = Object.entries(sizes).filter((entry): entry is [string, Scalar] => entry[1] !== undefined);
  const at = (s: number): SectionProperties => {
    const values = Object.fromEntries(given.map(([key, formula]) => [key, positiveAt(formula, s, key, context)]));
    const own = shape(values as Evaluated<P>, s);
    const shearFactor = values.shear_factor ?? own.shearFactor;
    return {
      ...own,
      J: values.J ?? own.J,
      shearFactor,
      ...(values.shear_factor_z && { shearFactorZ: values.shear_factor_z }),
    };
  };
  const coupling =
    sizes.shear_factor_z !== undefined && context.space === "spatial" ? { coupling: "a second shear factor" } : {};
  const formulas = [...given.map(([, formula]) => formula), ...others];
  if (formulas.some((formula) => typeof formula !== "number")) return { ...coupling, at };
  const uniform = at(0);
  return { ...coupling, at: () => uniform };
}

export function finiteAt(formula: Scalar, s: number, key: string, context: BuildContext): number {
  const value = along(formula, s) as number;
  if (Number.isFinite(value)) return value;
  return context.fail(`\`${key}\` has no value at s = ${formatNumber(s)} m`, { key, hint: "check its formula" });
}

function positiveAt(formula: Scalar, s: number, key: string, context: BuildContext): number {
  const value = along(formula, s) as number;
  if (value > 0 && Number.isFinite(value)) return value;
  return context.fail(`\`${key}\` is ${formatNumber(value)} at s = ${formatNumber(s)} m`, {
    key,
    hint: "it must be positive along the whole beam",
  });
}
