import type { Profile } from "../../core/index.ts";
import type { Axis, Chart, ChartGroup } from "../../viewer/report.ts";
import { Thinner } from "../../viewer/thinning.ts";
import { ABSCISSA, ABSCISSAS, componentNames, type RecordedAnalysis, type Series } from "./recording.ts";
import { spectrumOf } from "./spectrum.ts";

/** About one for each pixel across a chart. */
const STRETCHES = 1000;
/** With very many outputs, each gets fewer stretches, so that a browser can still open the page. */
export const STRETCHES_IN_ALL = 100_000;
const FEWEST_STRETCHES = 50;
const MOST_BODIES = 24;
const MOST_SPECTRA = 48;

/** `budget` is the number of stretches that the lines of its outputs share. */
export function chartGroups(analysis: RecordedAnalysis, budget: number = STRETCHES_IN_ALL): ChartGroup[] {
  const profiles = (analysis.findings.profiles ?? []).filter(({ values, states }) =>
    values.some((value) => states !== undefined || value !== 0),
  );
  const bodies = [...new Set(profiles.map(({ body }) => body))];
  const rest = bodies.length > MOST_BODIES ? ` (${bodies.length - MOST_BODIES} more bodies are in result.json)` : "";
  const stretches = Math.ceil((STRETCHES * budget) / STRETCHES_IN_ALL);
  const alongBodies = bodies.slice(0, MOST_BODIES).map((body, k) => ({
    title: `Along ${body}, at the end${k === MOST_BODIES - 1 ? rest : ""}`,
    charts: profiles.filter((profile) => profile.body === body).map((profile) => profileChart(profile, stretches)),
  }));
  return [outputGroup(analysis, budget), ...alongBodies].filter(({ charts }) => charts.length > 0);
}

function outputGroup(analysis: RecordedAnalysis, budget: number): ChartGroup {
  const { info, rows } = analysis;
  if (!info.abscissa || rows < 2) return { title: "Outputs", charts: [] };
  // A path that turns back, as a load does past a limit point, is drawn against the sample's number.
  const rising = isRising(analysis);
  const abscissa: Series = { ...ABSCISSA, ...ABSCISSAS[info.abscissa] };
  const x: Axis = rising ? ABSCISSAS[info.abscissa] : { name: "sample", unit: "" };
  const all = rising ? analysis.series : [abscissa, ...analysis.series];
  const series = all.filter(({ first }) => first * FEWEST_STRETCHES <= budget);
  const lines = series.reduce((sum, { count }) => sum + count, 0);
  const stretches = Math.max(FEWEST_STRETCHES, Math.min(STRETCHES, Math.floor(budget / lines)));
  const thinners = series.map(({ count }) => new Thinner(rows, count, stretches));
  analysis.scan((data, at, row) => {
    for (let i = 0; i < series.length; i++) thinners[i].add(rising ? data[at] : row + 1, data, at + series[i].first);
  });
  const hasSpectra = rising && info.abscissa === "time";
  const charts = series.map((one, i) => ({
    x,
    y: { name: one.name, unit: one.unit },
    lines: componentNames(one),
    columns: thinners[i].columns,
    points: rows,
    spectrum: hasSpectra && i < MOST_SPECTRA ? spectrumOf(analysis, one, stretches) : undefined,
  }));
  const rest = series.length < all.length ? ` (${all.length - series.length} more are in the CSV)` : "";
  return { title: `Outputs${rest}`, charts, leadsScene: rising };
}

function isRising(analysis: RecordedAnalysis): boolean {
  let rising = true;
  let last = -Infinity;
  analysis.scan((data, at) => {
    rising &&= data[at] >= last;
    last = data[at];
  }, ABSCISSA);
  return rising;
}

function profileChart({ quantity, unit, s, values, states }: Profile, stretches: number): Chart {
  const thinner = new Thinner(s.length, 1, stretches);
  for (const i of [...s.keys()].toSorted((a, b) => s[a] - s[b])) thinner.add(s[i], values, i);
  return {
    x: { name: "undeformed length", unit: "m" },
    y: { name: quantity, unit },
    lines: [quantity],
    columns: thinner.columns,
    points: s.length,
    states,
  };
}
