import { API_VERSION, type Plugin } from "../../../core/index.ts";
import { ancfBeam } from "./beam.ts";
import { ancfBrick } from "./brick.ts";
import { ancfCable } from "./cable.ts";
import { ancfShearBeam } from "./shear-beam.ts";
import { ancfPlate } from "./plate.ts";
import { ancfTet } from "./tet.ts";
import { ancfThinPlate } from "./thin-plate.ts";

export const ancf: Plugin = {
  name: "limber/ancf",
  apiVersion: API_VERSION,
  types: [ancfCable, ancfThinPlate, ancfPlate, ancfShearBeam, ancfBeam, ancfBrick, ancfTet],
};
