import {
  interpolateCurrent,
  mat,
  type Mat3,
  type Motion,
  type Node,
  parameter,
  type Scalar,
  type Site,
  type Station,
  sub,
  undeformed,
  vec,
  type Vec3,
} from "../../../core/index.ts";
import type { SectionBasis } from "./solid-section.ts";

/** A cross-section of a solid beam as a surface. */
export interface SectionFace {
  readonly basis: SectionBasis;
  /** The current sum of its nodes times these shapes. */
  sum(shapes: readonly number[]): Vec3;
}

/** By the distortions of a motion, which every site that is made from it shares. */
const faces = new WeakMap<readonly Scalar[], SectionFace>();

export const faceOf = ({ distortions }: Site): SectionFace | undefined => distortions && faces.get(distortions);

/** The nearest axes to two slopes, which favour neither. */
function axesOf(alongY: Vec3, alongZ: Vec3): Mat3 {
  const normal = vec.unit(vec.cross(alongY, alongZ));
  const y = vec.unit(vec.add(alongY, vec.cross(alongZ, normal)));
  return mat.fromColumns(normal, y, vec.cross(normal, y));
}

/** The cross-section that is the sum of some control sections times their shapes. */
export function sectionMotion(
  sections: readonly (readonly Node[])[],
  shapes: readonly number[],
  basis: SectionBasis,
  station: Station,
): Motion {
  const vectors = sections[0].map((_, k) =>
    interpolateCurrent(
      sections.map((nodes) => nodes[k]),
      shapes,
    ),
  );
  const [position, alongY, alongZ, ...warpings] = vectors;
  const [drawnY, drawnZ] = [alongY, alongZ].map((slope) => vec.from(undeformed(slope)));
  const drawn = axesOf(drawnY, drawnZ);
  const back = mat.build((i, j) => parameter(drawn[j][i] as number));
  const rotation = mat.product(axesOf(alongY, alongZ), back);
  const distortions = [
    sub(vec.dot(alongY, alongY), vec.dot(drawnY, drawnY)),
    sub(vec.dot(alongZ, alongZ), vec.dot(drawnZ, drawnZ)),
    sub(vec.dot(alongY, alongZ), vec.dot(drawnY, drawnZ)),
    ...warpings.flat(),
  ];
  const sum = (across: readonly number[]): Vec3 => vec.add(...vectors.map((vector, k) => vec.scale(across[k], vector)));
  faces.set(distortions, { basis, sum });
  const tangent = mat.apply(rotation, vec.from(mat.column(station.axes, 0).map(parameter)));
  return { position, rotation, tangent, distortions };
}
