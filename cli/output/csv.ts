import { fileStems } from "../../core/index.ts";
import { labelled } from "../../viewer/format.ts";
import type { Write } from "./chunks.ts";
import { type ModeColumn, modeColumns } from "./modes.ts";
import { ABSCISSAS, componentNames, type RecordedAnalysis } from "./recording.ts";

export function csvFileNames(analyses: readonly string[]): Map<string, string> {
  return new Map(fileStems(analyses).map((stem, k) => [analyses[k], `${stem}.csv`]));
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
