import { API_VERSION, type Plugin } from "../../../core/index.ts";
import { igaBeam } from "./beam.ts";
import { igaSolid } from "./solid.ts";
import { igaSolidBeam } from "./solid-beam.ts";
import { sectionPressure } from "./solid-pressure.ts";

export const isogeometric: Plugin = {
  name: "limber/iga",
  apiVersion: API_VERSION,
  types: [igaBeam, igaSolidBeam, igaSolid, sectionPressure],
};
