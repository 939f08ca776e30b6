import { API_VERSION, type Plugin } from "../../../core/index.ts";
import { energyError } from "../rods/energy-error.ts";
import { classicalBeam } from "./classical.ts";
import { corotationalFrame } from "./corotational.ts";
import { intrinsicBeam } from "./intrinsic.ts";
import { mixedTimoshenko } from "./mixed.ts";
import { lockingIndicatorOutput } from "./mixed-indicator.ts";
import { reissnerShell } from "./shell.ts";
import { timoshenko } from "./timoshenko.ts";

export const timoshenkoBeams: Plugin = {
  name: "limber/timoshenko",
  apiVersion: API_VERSION,
  types: [
    energyError,
    timoshenko,
    mixedTimoshenko,
    classicalBeam,
    corotationalFrame,
    reissnerShell,
    intrinsicBeam,
    lockingIndicatorOutput,
  ],
};
