/** How numbers and names are worded, in the report and on the terminal alike. */

/** Rounded to significant digits, with no trailing zeros, and with an exponent only when very small or large. */
export function formatNumber(value: number, digits = 6): string {
  if (!Number.isFinite(value)) return "undefined";
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size === 0 || (size >= 1e-3 && size < 1e7) ? String(rounded) : rounded.toExponential().replace("e+", "e");
}

export function formatQuantity(value: number | readonly number[], unit: string, digits?: number): string {
  const format = (one: number): string => formatNumber(one, digits);
  const text = typeof value === "number" ? format(value) : `[${value.map(format).join(", ")}]`;
  return unit ? `${text} ${unit}` : text;
}

export function formatSeconds(seconds: number): string {
  return seconds < 1 ? `${Math.round(1000 * seconds)} ms` : `${seconds.toFixed(seconds < 10 ? 2 : 1)} s`;
}

/** The heading of a column or an axis. */
export function labelled(name: string, unit: string): string {
  return unit ? `${name} [${unit}]` : name;
}
