import { API_VERSION, type Plugin } from "../../../core/index.ts";
import { igaBeam } from "./beam.ts";

export const isogeometric: Plugin = {
  name: "limber/iga",
  apiVersion: API_VERSION,
  types: [igaBeam],
};
