/** Runs in the report: draws the charts and scenes whose data the page holds. */
import type uPlot from "uplot";
import type { Chart } from "../report.ts";
import { type Clip, type SceneMesh, SceneView } from "../scene/index.ts";
import { drawChart, onPointer, placeCursor } from "./chart.ts";

const dataIn = (holder: Element): unknown => JSON.parse(holder.querySelector("script")!.text);

/** The spectrum is drawn when it is first asked for. */
function drawFigure(figure: Element, group: string): uPlot {
  const holder = figure.querySelector<HTMLElement>(".plot")!;
  const chart = dataIn(holder) as Chart;
  let other: HTMLElement | undefined;
  figure.querySelector("input")?.addEventListener("change", () => {
    holder.hidden = !holder.hidden;
    if (other) other.hidden = !holder.hidden;
    else {
      holder.after((other = Object.assign(document.createElement("div"), { className: "plot" })));
      drawChart(chart.spectrum!, other, `spectra of ${group}`);
    }
  });
  return drawChart(chart, holder, group);
}

const leaders = new Map<Element, uPlot[]>();
document.querySelectorAll(".charts").forEach((group, index) => {
  const plots = [...group.querySelectorAll("figure")].map((figure) => drawFigure(figure, `group ${index}`));
  if (group.matches(".leading")) leaders.set(group.closest("section")!, plots);
});

let mesh: SceneMesh | undefined;
for (const holder of document.querySelectorAll<HTMLElement>(".stage")) {
  const plots = leaders.get(holder.closest("section")!) ?? [];
  const view = new SceneView(holder);
  view.show((mesh ??= dataIn(document.querySelector("#mesh")!) as SceneMesh), dataIn(holder) as Clip);
  view.onSeek = (at): void => plots.forEach((plot) => placeCursor(plot, at));
  for (const plot of plots) onPointer(plot, (at) => view.seek(at));
}
