/** Runs in the report: draws the charts whose data the page holds. */
import type { Chart } from "../report.ts";
import { drawChart } from "./chart.ts";

document.querySelectorAll(".charts").forEach((group, index) => {
  for (const holder of group.querySelectorAll<HTMLElement>(".plot")) {
    drawChart(JSON.parse(holder.querySelector("script")!.text) as Chart, holder, `group ${index}`);
  }
});
