import { API_VERSION, type Plugin } from "../../core/index.ts";
import { backbone } from "./backbone.ts";
import { buckling } from "./buckling.ts";
import { continuation } from "./continuation.ts";
import { dynamic } from "./dynamic.ts";
import { modal } from "./modal.ts";
import { modeShape } from "./mode-shape.ts";
import { perturbation } from "./perturbation.ts";
import { quasiStatic } from "./quasi-static.ts";
import { staticAnalysis, stationary } from "./static.ts";
import { taylorSeries } from "./taylor-series.ts";

export const analyses: Plugin = {
  name: "limber/analyses",
  apiVersion: API_VERSION,
  types: [
    staticAnalysis,
    stationary,
    modal,
    buckling,
    continuation,
    quasiStatic,
    dynamic,
    modeShape,
    backbone,
    perturbation,
    taylorSeries,
  ],
};
