import {
  type BeamElement,
  type BeamMesh,
  type BeamProps,
  type BuildContext,
  type Scalar,
  type Vec3,
} from "../../../core/index.ts";
import { HeardLoads } from "../rods/heard-loads.ts";
import type { MaterialState } from "../continuum/index.ts";
import { type AxisBasis, type Blend, type SlopeCell, slopeCells } from "./beam-cell.ts";
import { SectionForces } from "./beam-forces.ts";
import { motionOf } from "./beam-sites.ts";

/** One way to give a beam of slope vectors its energy. */
export interface BeamForm {
  addCell(cell: SlopeCell, mesh: BeamMesh, body: BuildContext): void;
  /** Adds the same internal forces as integrals alone, if `addCell` may not. Section forces are read from them. */
  addPlainCell?(cell: SlopeCell, mesh: BeamMesh, body: BuildContext): void;
  /** Of any length. Left out, it is the normal of r_y and r_z. */
  normal?(cell: SlopeCell, u: number, read: (blend: Blend) => Vec3): Vec3;
  /** What a clamp keeps as drawn, from a node's r_x, r_y and r_z. Left out, it is the shape of the section. */
  held?(slopes: readonly Vec3[]): Scalar[];
  /** The state on the axis, if the material is a continuum. */
  state?(cell: SlopeCell, mesh: BeamMesh, u: number): MaterialState;
}

export function beamOf(form: BeamForm, basis: AxisBasis, props: BeamProps): BeamElement {
  return {
    family: "beam",
    material: props.material,
    section: props.section,
    discretise(mesh, body) {
      const cells = slopeCells(mesh, basis, body);
      for (const cell of cells) form.addCell(cell, mesh, body);
      const addPlain = (cell: SlopeCell, to: BuildContext): void =>
        form.addPlainCell ? form.addPlainCell(cell, mesh, to) : form.addCell(cell, mesh, to);
      const beam = { form, mesh, body, props, forces: new SectionForces(cells, addPlain, body) };
      const loads = new HeardLoads(mesh);
      return (cell, fraction) => {
        const motion = motionOf(beam, cells[cell.ends[0]], fraction);
        // A moment on a section that turns with the axis reaches the nodes as a pair of forces.
        return form.normal && basis === "hermite" ? loads.listeningWithoutShear(motion, cell, fraction) : motion;
      };
    },
  };
}

/** Warns of each option that is set, but that the chosen energy does not read. */
export function warnOfIdleOptions(
  isIdle: Readonly<Record<string, boolean>>,
  energy: string,
  context: BuildContext,
): void {
  for (const [key, idle] of Object.entries(isIdle)) {
    if (idle) context.warn(`\`${key}\` has no effect with energy = ${energy}`, { key, hint: "leave it out" });
  }
}
