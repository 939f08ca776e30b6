import { API_VERSION, type Plugin } from "../../core/index.ts";
import { absorbing } from "./absorbing.ts";
import { cylindrical, prismatic, revolute } from "./axial.ts";
import { distance, fixed, gear, spherical, universal } from "./links.ts";
import { bonded, homogenizedStress, periodic } from "./periodic.ts";
import { rolling } from "./rolling.ts";
import { sliding } from "./sliding.ts";
import { prescribed, support } from "./supports.ts";
import { railway } from "./track-railway.ts";
import { track } from "./track.ts";

export const joints: Plugin = {
  name: "limber/joints",
  apiVersion: API_VERSION,
  types: [
    fixed,
    revolute,
    prismatic,
    cylindrical,
    spherical,
    universal,
    distance,
    gear,
    support,
    prescribed,
    sliding,
    periodic,
    bonded,
    homogenizedStress,
    rolling,
    absorbing,
    track,
    railway,
  ],
};
