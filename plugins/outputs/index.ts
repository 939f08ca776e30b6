import { API_VERSION, type Plugin } from "../../core/index.ts";
import { internalOutputs } from "./internal.ts";
import { liquidOutputs } from "./liquid.ts";
import { motionOutputs } from "./motion.ts";
import { stressOutputs } from "./stress.ts";
import { totalOutputs } from "./totals.ts";

export const outputs: Plugin = {
  name: "limber/outputs",
  apiVersion: API_VERSION,
  types: [...motionOutputs, ...internalOutputs, ...stressOutputs, ...totalOutputs, ...liquidOutputs],
};
