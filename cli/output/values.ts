import { formatQuantity } from "../../viewer/format.ts";
import { ABSCISSAS, type RecordedAnalysis, valueAt } from "./recording.ts";

export type NamedValue = readonly [name: string, value: string];

/** Where the analysis ended, and each output there. */
export function finalValues({ info, series, lastRow }: RecordedAnalysis): NamedValue[] {
  if (!lastRow) return [];
  const outputs = series.map((one): NamedValue => [
    one.name,
    formatQuantity(valueAt(one, lastRow, one.first), one.unit),
  ]);
  if (!info.abscissa) return outputs;
  const { name, unit } = ABSCISSAS[info.abscissa];
  return [[name, formatQuantity(lastRow[0], unit)], ...outputs];
}

/** For each contact, the largest penetration. */
export function penetrations({ findings }: RecordedAnalysis): NamedValue[] {
  return Object.entries(findings.penetrations ?? {}).map(([contact, depth]) => [
    contact,
    formatQuantity(depth, "m", 3),
  ]);
}
