import type { Findings } from "../../core/index.ts";

export interface ModeColumn {
  readonly name: string;
  readonly unit: string;
  readonly values: readonly number[];
}

/** What an analysis found for each of its modes, after the modes' numbers. Empty if it seeks none. */
export function modeColumns(findings: Findings): ModeColumn[] {
  const { frequencies, growthRates, factors, amplitudes, frequencyRatios, effectiveMasses = [] } = findings;
  const masses = (effectiveMasses[0] ?? []).map((_, axis) => ({
    name: `effective mass ${"xyz"[axis]}`,
    unit: "kg",
    values: effectiveMasses.map((mode) => mode[axis]),
  }));
  return [
    { name: amplitudes ? "point" : "mode", unit: "", values: (frequencies ?? factors)?.map((_, i) => i + 1) },
    { name: "amplitude", unit: "m", values: amplitudes },
    { name: "frequency", unit: "Hz", values: frequencies },
    { name: "frequency ratio", unit: "", values: frequencyRatios },
    { name: "growth rate", unit: "1/s", values: growthRates },
    { name: "factor", unit: "", values: factors },
    ...masses,
  ].flatMap(({ name, unit, values }) => (values ? [{ name, unit, values }] : []));
}
