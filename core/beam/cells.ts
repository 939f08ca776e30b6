import type { QuadratureRule } from "../basis/quadrature.ts";
import { parameter, type Scalar } from "../expression/expr.ts";
import * as mat from "../expression/matrix.ts";
import * as vec from "../expression/vector.ts";
import type { Vec3 } from "../expression/vector.ts";
import type { Motion } from "../plugin/body.ts";
import type { BeamCell, BeamMesh, SectionProperties, Section, Station } from "../plugin/kinds.ts";
import type { Node } from "../terms/node.ts";
import type { BeamProps } from "./define-beam.ts";

/** A cell reads its section this far inside its ends, so that at a step it finds its own and not its neighbour's. */
const INSET = 1e-9;

/**
 * Per undeformed length, in the local axes: the stiffnesses, with the shear factor in `GA`; the inertias; and the
 * curvatures that the beam has as drawn beyond those at which it is free of stress.
 */
export type BeamData<T extends Scalar = Scalar> = Record<
  "EA" | "GA" | "GJ" | "EIy" | "EIz" | "rhoA" | "rhoIy" | "rhoIz" | "prebendY" | "prebendZ",
  T
>;

/** The section at a fraction of a cell. */
export function sectionAt(section: Section, cell: BeamCell, u: number): SectionProperties {
  return section.at(cell.at(Math.min(Math.max(u, INSET), 1 - INSET)).s);
}

export function beamData(props: BeamProps, mesh: BeamMesh, cell: BeamCell, u: number): BeamData<number> {
  const { youngsModulus: E, shearModulus: G, density } = props.material;
  const { area, Iy, Iz, J, shearFactor } = sectionAt(props.section, cell, u);
  const { axes, curvature } = cell.at(u);
  const [, towardsY, towardsZ] = mesh.straightAtRest ? mat.apply(mat.transpose(axes), curvature) : vec.ZERO;
  return {
    EA: E * area,
    GA: shearFactor * G * area,
    GJ: G * J,
    EIy: E * Iy,
    EIz: E * Iz,
    rhoA: density * area,
    rhoIy: density * Iy,
    rhoIz: density * Iz,
    prebendY: -towardsZ,
    prebendZ: towardsY,
  };
}

/** Makes `degree` + 1 evenly spaced nodes for each cell. Neighbours share those at their ends. */
export function cellNodes(mesh: BeamMesh, degree: number, make: (at: Station) => Node): (cell: BeamCell) => Node[] {
  const ends = mesh.stations.map((station) => make(station));
  const nodes = mesh.cells.map((cell) => [
    ends[cell.ends[0]],
    ...Array.from({ length: degree - 1 }, (_, k) => make(cell.at((k + 1) / degree))),
    ends[cell.ends[1]],
  ]);
  return (cell) => nodes[cell.ends[0]];
}

/** The polynomial through the values at the points of a rule, where strains are at their best, at a fraction `u`. */
export function throughPoints(rule: QuadratureRule, u: number, valueAt: (at: number) => Vec3): Vec3 {
  const shareOf = (at: number): number =>
    rule.reduce((share, other) => (other.at === at ? share : (share * (u - other.at)) / (at - other.at)), 1);
  return vec.add(...rule.map(({ at }) => vec.scale(shareOf(at), valueAt(at))));
}

/** A cross-section of a planar beam that has turned by `angle` since it was drawn at `station`. */
export function planarMotion({ axes }: Station, position: Vec3, angle: Scalar): Motion {
  const rotation = mat.rotation(vec.Z, angle);
  // As parameters, the numbers of all sites have one structure, and so share their kernels.
  const tangent = mat.apply(rotation, vec.from([axes[0][0], axes[1][0]].map(parameter)));
  return { position, rotation, tangent, angle: () => angle };
}
