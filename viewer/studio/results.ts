import type uPlot from "uplot";
import { drawChart, onPointer, placeCursor } from "../browser/chart.ts";
import type { ChartGroup, Table } from "../report.ts";
import { element, setOptions } from "../scene/controls.ts";
import { type Clip, type SceneMesh, SceneView } from "../scene/index.ts";
import type { Outcome } from "./protocol.ts";

export function message(tone: "good" | "bad" | "caution", text: string): HTMLElement {
  return element("p", { className: `message ${tone}` }, text);
}

function checkOf({ ok, text, outcome }: Outcome["checks"][number]): HTMLElement {
  return message(ok ? "good" : "bad", ok ? `pass: ${text}` : `fail: ${text} (${outcome})`);
}

function tableOf({ title, headings, rows }: Table): HTMLElement {
  const row = (tag: "th" | "td", cells: readonly string[]): HTMLElement =>
    element("tr", {}, ...cells.map((cell) => element(tag, {}, cell)));
  const table = element("table", {}, row("th", headings), ...rows.map((cells) => row("td", cells)));
  return element("div", {}, element("h3", {}, title), element("div", { className: "card table" }, table));
}

/** The scene, and below it what the last run gave for one analysis. */
export class Results {
  private readonly stage = element("div", { hidden: true });
  private readonly note = element("small", { className: "stage-note" });
  private readonly messages = element("div");
  private readonly chooser = element("select", { ariaLabel: "Analysis" });
  private readonly details = element("div");
  private readonly root = element("div", { id: "results" });
  private readonly scene = new SceneView(this.stage);
  private outcome: Outcome | undefined;
  private plots: uPlot[] = [];
  private leaders: uPlot[] = [];
  private previewed: string | undefined;

  constructor(holder: HTMLElement) {
    this.root.append(this.messages, element("label", { hidden: true }, "Analysis", this.chooser), this.details);
    holder.append(element("div", { className: "card" }, this.stage, this.note), this.root);
    this.chooser.addEventListener("change", () => this.choose());
    this.scene.onSeek = (at): void => this.leaders.forEach((plot) => placeCursor(plot, at));
  }

  /** An edit that leaves the shape as it was also leaves the camera. */
  preview(preview: SceneMesh | string): void {
    const signature = JSON.stringify(preview);
    if (signature === this.previewed) return;
    if (typeof preview === "string") this.draw(preview);
    else this.draw("The undeformed model.", preview);
    this.previewed = signature;
    this.leaders = [];
  }

  /** Says that the results are not those of the model as it stands. */
  outdate(): void {
    this.root.classList.toggle("outdated", this.outcome !== undefined);
  }

  show(outcome?: Outcome): void {
    const { errors = [], warnings = [], checks = [], analyses = [] } = outcome ?? {};
    this.outcome = outcome;
    this.root.classList.remove("outdated");
    this.messages.replaceChildren(
      ...errors.map((text) => message("bad", text)),
      ...warnings.map((text) => message("caution", text)),
      ...checks.map(checkOf),
    );
    setOptions(
      this.chooser,
      analyses.map(({ name, type }) => `${name}: ${type}`),
    );
    this.chooser.selectedIndex = analyses.length - 1;
    if (!outcome) this.preview("The model is drawn here once it has been read without a mistake.");
    this.choose();
  }

  private choose(): void {
    for (const plot of this.plots.splice(0)) plot.destroy();
    this.leaders = [];
    this.details.replaceChildren();
    const analysis = this.outcome?.analyses[this.chooser.selectedIndex];
    if (!analysis) return;
    const { mesh, clips, fault } = this.outcome!.footage;
    const clip = clips.find((each) => each.analysis === analysis.name);
    const note = clip?.notes.join(" ") ?? `This analysis is not drawn${fault ? `: ${fault}` : ""}.`;
    this.draw(note, clip && mesh, clip);
    this.details.append(element("div", { className: "tables" }, ...analysis.tables.map(tableOf)));
    for (const group of analysis.chartGroups) this.drawCharts(group);
  }

  private draw(note: string, mesh?: SceneMesh, clip?: Clip): void {
    this.previewed = undefined;
    this.note.textContent = note;
    this.stage.hidden = !mesh;
    if (mesh) this.scene.show(mesh, clip);
  }

  private drawCharts({ title, charts, leadsScene }: ChartGroup): void {
    const holders = charts.map(() => element("div", { className: "plot" }));
    const figures = charts.map(({ y }, k) =>
      element("figure", { className: "card" }, element("figcaption", {}, y.name), holders[k]),
    );
    this.details.append(element("h3", {}, title), element("div", { className: "charts" }, ...figures));
    const plots = charts.map((chart, k) => drawChart(chart, holders[k], title));
    this.plots.push(...plots);
    if (!leadsScene) return;
    this.leaders = plots;
    for (const plot of plots) onPointer(plot, (at) => this.scene.seek(at));
  }
}
