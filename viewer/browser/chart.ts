import uPlot from "uplot";
import { formatNumber, formatQuantity, labelled } from "../format.ts";
import type { Axis, Chart } from "../report.ts";

const HEIGHT = 250;
const FONT = "12px system-ui, sans-serif";
const CHARACTER_WIDTH = 7.5;
const LINE_COLOURS = 6;
/** Lines with more points than this are drawn without dots. */
const MOST_DOTS = 30;

/** Draws a chart that fills the width of `holder`. Charts of one `group` share their cursor and zoom. */
export function drawChart(chart: Chart, holder: HTMLElement, group: string): uPlot {
  const { x, y, states, lines, columns } = chart;
  const options: uPlot.Options = {
    width: holder.clientWidth,
    height: HEIGHT,
    padding: [12, 16, 0, 0],
    cursor: { sync: { key: group }, y: false },
    scales: { x: { time: false }, y: states ? { range: [-0.4, states.length - 0.6] } : {} },
    axes: [
      { ...axis(x), size: 30, space: 70 },
      { ...axis(y), size: widthOfLabels, ...(states && stateTicks(states)) },
    ],
    series: [{ label: x.name, value: readout(x) }, ...lines.map((label, i) => line(chart, label, i))],
  };
  const plot = new uPlot(options, columns as uPlot.AlignedData, holder);
  new ResizeObserver(() => {
    if (holder.clientWidth > 0) plot.setSize({ width: holder.clientWidth, height: HEIGHT });
  }).observe(holder);
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => plot.redraw());
  return plot;
}

/** Calls `listener` with the abscissa under the pointer. */
export function onPointer(plot: uPlot, listener: (x: number) => void): void {
  plot.over.addEventListener("pointermove", ({ clientX }) =>
    listener(plot.posToVal(clientX - plot.over.getBoundingClientRect().left, "x")),
  );
}

export function placeCursor(plot: uPlot, x: number): void {
  plot.setCursor({ left: plot.valToPos(x, "x"), top: 0 });
}

function themeColour(name: string): () => string {
  return () => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

function axis({ name, unit }: Axis): uPlot.Axis {
  const rule = { stroke: themeColour("rule"), width: 1 };
  return {
    label: labelled(name, unit),
    labelSize: 20,
    font: FONT,
    labelFont: FONT,
    stroke: themeColour("muted"),
    grid: rule,
    ticks: { ...rule, size: 5 },
    // Ticks are round numbers: twelve digits drop only the error of adding them up.
    values: (_, ticks) => ticks.map((tick) => formatNumber(tick, 12)),
  };
}

function widthOfLabels(_: uPlot, labels: string[] | null): number {
  return 14 + CHARACTER_WIDTH * Math.max(5, ...(labels ?? []).map(({ length }) => length));
}

function stateTicks(states: readonly string[]): uPlot.Axis {
  return { splits: () => states.map((_, i) => i), values: () => [...states] };
}

function line({ y, states, columns }: Chart, label: string, index: number): uPlot.Series {
  const stroke = themeColour(`line-${index % LINE_COLOURS}`);
  return {
    label,
    stroke,
    width: 1.75,
    points: { show: !states && columns[0].length <= MOST_DOTS, fill: stroke },
    value: readout(y, states),
    ...(states && { paths: uPlot.paths.stepped!({ align: 1 }) }),
  };
}

function readout({ unit }: Axis, states?: readonly string[]): (plot: uPlot, value: number | null) => string {
  return (_, value) => (value === null ? "–" : (states?.[value] ?? formatQuantity(value, unit)));
}
