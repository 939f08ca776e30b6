import { API_VERSION, type Plugin } from "../../../core/index.ts";
import { dmfdmBeam } from "./beam.ts";
import { dmfdmDisc, femDisc } from "./disc.ts";

export const dmfdm: Plugin = { name: "limber/dmfdm", apiVersion: API_VERSION, types: [dmfdmBeam, dmfdmDisc, femDisc] };
