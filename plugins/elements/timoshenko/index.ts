import { API_VERSION, type Plugin } from "../../../core/index.ts";
import { timoshenko } from "./timoshenko.ts";

export const timoshenkoBeams: Plugin = {
  name: "limber/timoshenko",
  apiVersion: API_VERSION,
  types: [timoshenko],
};
