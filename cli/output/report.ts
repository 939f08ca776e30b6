import { readFileSync } from "node:fs";
import type { Footage } from "../../viewer/capture/film.ts";
import { formatNumber, formatSeconds, labelled } from "../../viewer/format.ts";
import { renderReport } from "../../viewer/page.ts";
import type { AnalysisReport, Report, ReportCheck, Table } from "../../viewer/report.ts";
import { chartGroups, STRETCHES_IN_ALL } from "./charts.ts";
import { modeColumns } from "./modes.ts";
import type { RecordedAnalysis, RecordedRun } from "./recording.ts";
import { finalValues, penetrations } from "./values.ts";

const MOST_BYTES = 20e6;

/** The contents of `report.html`. Its charts are thinned further until it is small enough. */
export function reportPage(
  run: RecordedRun,
  checks: readonly ReportCheck[],
  origin: readonly string[],
  { mesh, clips, fault: sceneFault }: Footage,
): string {
  const { model: title, status, error, warnings } = run;
  const assets = { script: builtAsset("report.js"), style: builtAsset("report.css") };
  for (let budget = STRETCHES_IN_ALL; ; budget = Math.floor(budget / 2)) {
    const analyses = run.analyses.map((analysis) => ({
      ...analysisReport(analysis, budget),
      clip: clips.find((clip) => clip.analysis === analysis.info.name),
    }));
    const report: Report = { title, origin, status, error, warnings, checks, analyses, mesh, sceneFault };
    const page = renderReport(report, assets);
    if (Buffer.byteLength(page) < MOST_BYTES || budget === 1) return page;
  }
}

/** The build puts these beside the bundles. */
function builtAsset(name: string): string {
  return readFileSync(new URL(`viewer/${name}`, import.meta.url), "utf8");
}

function analysisReport(analysis: RecordedAnalysis, budget: number): AnalysisReport {
  const { info, stats } = analysis;
  const tables: Table[] = [
    modeTable(analysis),
    { title: "At the end", headings: ["quantity", "value"], rows: finalValues(analysis) },
    { title: "Contacts", headings: ["contact", "largest penetration"], rows: penetrations(analysis) },
  ];
  return {
    name: info.name,
    type: info.type,
    stats: [
      ["wall time", formatSeconds(stats.seconds)],
      ["coordinates", String(stats.coordinates)],
      ["constraints", String(stats.constraints)],
      ["steps", String(stats.steps)],
      ["rejected steps", String(stats.rejectedSteps)],
      ["iterations", String(stats.iterations)],
      ["factorisations", String(stats.factorisations)],
    ],
    tables: tables.filter(({ rows }) => rows.length > 0),
    chartGroups: chartGroups(analysis, budget),
  };
}

function modeTable({ findings }: RecordedAnalysis): Table {
  const columns = modeColumns(findings);
  return {
    title: "Modes",
    headings: columns.map(({ name, unit }) => labelled(name, unit)),
    rows: (columns[0]?.values ?? []).map((_, mode) => columns.map(({ values }) => formatNumber(values[mode]))),
  };
}
