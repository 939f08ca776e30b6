import { labelled } from "../../viewer/format.ts";
import type { Write } from "./chunks.ts";
import { type ModeColumn, modeColumns } from "./modes.ts";
import { ABSCISSAS, componentNames, type RecordedAnalysis } from "./recording.ts";

const LONGEST_STEM = 60;
const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i;

/** For each analysis, a file name that any system takes, and that differs from the others by more than letter case. */
export function csvFileNames(analyses: readonly string[]): Map<string, string> {
  const taken = new Set<string>();
  const names = new Map<string, string>();
  for (const analysis of analyses) {
    const stem = safeStem(analysis);
    let name = stem;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${stem}~${copy}`;
    taken.add(name.toLowerCase());
    names.set(analysis, `${name}.csv`);
  }
  return names;
}

function safeStem(name: string): string {
  const plain = name.replace(/\[(-?\d+)\]/g, "-$1").replace(/[^\p{L}\p{N}_.-]|^[.-]/gu, "_");
  return Array.from(plain).slice(0, LONGEST_STEM).join("").replace(WINDOWS_DEVICE, "$1_");
}

/** A row for each mode if the analysis finds modes, and otherwise for each sample. */
export function writeCsv(analysis: RecordedAnalysis, write: Write): void {
  const modes = modeColumns(analysis.findings);
  if (modes.length > 0) writeModes(modes, write);
  else writeSamples(analysis, write);
}

function writeModes(columns: readonly ModeColumn[], write: Write): void {
  write(header(columns));
  columns[0].values.forEach((_, mode) => write(`${columns.map(({ values }) => numberCell(values[mode])).join(",")}\n`));
}

function writeSamples(analysis: RecordedAnalysis, write: Write): void {
  const { abscissa, outputs } = analysis.info;
  const components = outputs.flatMap((output) => componentNames(output).map((name) => ({ name, unit: output.unit })));
  const columns = abscissa ? [ABSCISSAS[abscissa], ...components] : components;
  const first = abscissa ? 0 : 1;
  write(header(columns));
  analysis.scan((data, at) => {
    for (let i = 0; i < columns.length; i++) {
      write(numberCell(data[at + first + i]) + (i + 1 < columns.length ? "," : "\n"));
    }
  });
}

function header(columns: readonly { name: string; unit: string }[]): string {
  return `${columns.map(({ name, unit }) => textCell(labelled(name, unit))).join(",")}\n`;
}

function textCell(text: string): string {
  // A leading apostrophe keeps a spreadsheet from running the cell as a formula.
  const inert = /^[\s=+\-@]/.test(text) ? `'${text}` : text;
  return /[",;\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

function numberCell(value: number): string {
  // `String` gives the same digits, but V8 caches them in its old generation, where they would pile up.
  return Number.isFinite(value) ? JSON.stringify(value) : "";
}
