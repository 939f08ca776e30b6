import { API_VERSION, type Plugin } from "../../core/index.ts";
import { distributed, force, moment } from "./applied.ts";
import { drag } from "./drag.ts";
import { foundation } from "./foundation.ts";
import { gust } from "./gust.ts";
import { pressure } from "./pressure.ts";
import { bushing, spring, torsionSpring } from "./springs.ts";
import { vortexLattice } from "./vortex-lattice.ts";

export const loads: Plugin = {
  name: "limber/loads",
  apiVersion: API_VERSION,
  types: [force, moment, distributed, pressure, drag, foundation, spring, torsionSpring, bushing, vortexLattice, gust],
};
