import { API_VERSION, type Plugin } from "../../core/index.ts";
import { beam } from "./beam/beam.ts";
import { disc } from "./disc/disc.ts";
import { particle } from "./particle.ts";
import { around } from "./paths/around.ts";
import { arc, helix, join, line, polyline } from "./paths/curves.ts";
import { nurbs } from "./paths/nurbs.ts";
import { surfaceMesh } from "./plate/mesh-file.ts";
import { plateOutputs } from "./plate/outputs.ts";
import { plate } from "./plate/plate.ts";
import { patch, revolved } from "./plate/surfaces.ts";
import { mesh } from "./rigid/mesh.ts";
import { rigid, rotate } from "./rigid/rigid.ts";
import { box, capsule, cylinder, sphere } from "./rigid/shapes.ts";
import { block } from "./solid/block.ts";
import { fill } from "./solid/fill.ts";
import { volumeMesh } from "./solid/mesh-file.ts";
import { solid } from "./solid/solid.ts";

export const bodies: Plugin = {
  name: "limber/bodies",
  apiVersion: API_VERSION,
  types: [
    rigid,
    particle,
    beam,
    box,
    cylinder,
    capsule,
    sphere,
    mesh,
    rotate,
    line,
    arc,
    polyline,
    helix,
    nurbs,
    join,
    around,
    plate,
    disc,
    patch,
    revolved,
    surfaceMesh,
    ...plateOutputs,
    solid,
    block,
    fill,
    volumeMesh,
  ],
};
