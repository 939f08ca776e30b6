import { counted } from "../dsl/report/suggest.ts";
import { Html, html, jsonScript } from "./html.ts";
import type { AnalysisReport, Chart, ChartGroup, Report, ReportCheck, Table } from "./report.ts";

/** The bundled `browser/main.ts` and its style sheet. */
export interface Assets {
  readonly script: string;
  readonly style: string;
}

const NO_NETWORK = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:";

const STATUS = {
  ok: { tone: "good", text: "Finished" },
  failed: { tone: "bad", text: "Stopped by an error" },
  cancelled: { tone: "caution", text: "Cancelled" },
} as const;

/** One page that needs no other file. Only its scenes and charts need scripts. */
export function renderReport(report: Report, { script, style }: Assets): string {
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta http-equiv="Content-Security-Policy" content="${NO_NETWORK}" />
        <link rel="icon" href="data:," />
        <title>${report.title}</title>
        ${new Html(`<style>${style}</style>`)}
      </head>
      <body>
        ${heading(report)}
        <main>${messages(report)}${sections(report)}</main>
        ${report.mesh && html`<div id="mesh" hidden>${jsonScript(report.mesh)}</div>`}
        ${new Html(`<script>${script}</script>`)}
      </body>
    </html>`.markup;
}

function heading({ title, origin, status, checks: all, warnings }: Report): Html {
  const failed = all.filter(({ ok }) => !ok).length;
  const verdict =
    failed > 0 ? `${failed} of ${counted(all.length, "check")} failed` : `${counted(all.length, "check")} passed`;
  return html`<header>
    <h1>${title}</h1>
    <p class="origin">${origin.join(" · ")}</p>
    <p>
      ${badge(STATUS[status].tone, STATUS[status].text)}
      ${all.length > 0 && badge(failed > 0 ? "bad" : "good", verdict)}
      ${warnings.length > 0 && badge("caution", counted(warnings.length, "warning"))}
    </p>
  </header>`;
}

function badge(tone: "good" | "bad" | "caution", text: string): Html {
  return html`<span class="badge ${tone}">${text}</span>`;
}

function messages({ error, warnings, sceneFault }: Report): Html {
  return html`${error !== undefined && html`<p class="message bad">${error}</p>`}
  ${warnings.map((warning) => html`<p class="message caution">${warning}</p>`)}
  ${sceneFault !== undefined && html`<p><small>The model is not drawn: ${sceneFault}.</small></p>`}`;
}

/** The scene comes first, unless a check failed. */
function sections(report: Report): Html {
  const [verdicts, analyses] = [checks(report.checks), report.analyses.map(analysis)];
  return report.checks.every(({ ok }) => ok) ? html`${analyses}${verdicts}` : html`${verdicts}${analyses}`;
}

function checks(all: readonly ReportCheck[]): Html | undefined {
  if (all.length === 0) return undefined;
  const item = ({ ok, place, text, outcome }: ReportCheck): Html =>
    html`<li>
      ${badge(ok ? "good" : "bad", ok ? "pass" : "fail")}
      <div><code>${text}</code><small>${outcome} · ${place}</small></div>
    </li>`;
  return html`<section>
    <h2>Checks</h2>
    <ul class="card checks">
      ${all.map(item)}
    </ul>
  </section>`;
}

function analysis({ name, type, stats, tables, chartGroups, clip }: AnalysisReport): Html {
  const stat = ([label, value]: readonly [string, string]): Html =>
    html`<div>
      <dt>${label}</dt>
      <dd>${value}</dd>
    </div>`;
  return html`<section>
    <h2>${name} <small>${type}</small></h2>
    ${clip && scene(clip)} ${chartGroups.map(chartGroup)}
    <div class="tables">${tables.map(table)}</div>
    <h3>Effort</h3>
    <dl class="card stats">${stats.map(stat)}</dl>
  </section>`;
}

function scene({ notes, ...clip }: NonNullable<AnalysisReport["clip"]>): Html {
  return html`<div class="card">
    <div class="stage">${jsonScript(clip)}</div>
    ${notes.length > 0 && html`<small class="stage-note">${notes.join(" ")}</small>`}
  </div>`;
}

function chartGroup({ title, charts, leadsScene }: ChartGroup): Html {
  return html`<h3>${title}</h3>
    <div class="charts ${leadsScene === true && "leading"}">${charts.map(figure)}</div>`;
}

function figure(chart: Chart): Html {
  const drawn = chart.columns[0].length;
  const note = `Thinned from ${chart.points} points to ${drawn}, keeping the lowest and highest of each stretch.`;
  return html`<figure class="card">
    <figcaption>
      ${chart.y.name} ${chart.spectrum && html`<label><input type="checkbox" autocomplete="off" /> Spectrum</label>`}
    </figcaption>
    <div class="plot">${jsonScript(chart)}</div>
    ${drawn < chart.points && html`<small>${note}</small>`}
  </figure>`;
}

function table({ title, headings, rows }: Table): Html {
  const row = (tag: "th" | "td", cells: readonly string[]): Html =>
    html`<tr>
      ${cells.map((cell) => html`<${tag}>${cell}</${tag}>`)}
    </tr>`;
  return html`<div>
    <h3>${title}</h3>
    <div class="card table">
      <table>
        ${row("th", headings)}${rows.map((cells) => row("td", cells))}
      </table>
    </div>
  </div>`;
}
