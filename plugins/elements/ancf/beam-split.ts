import {
  add,
  type BeamProps,
  type BuildContext,
  div,
  type Material,
  mul,
  type Scalar,
  sqrt,
  square,
  sub,
  sum,
  vec,
  type Vec3,
} from "../../../core/index.ts";
import type { BeamForm } from "./beam-form.ts";
import {
  type LineEnergy,
  linearStrain,
  lineForm,
  sectionStrains,
  SHEARS,
  type Strain,
  WHOLE_CELL,
} from "./beam-line.ts";
import { normalOf } from "./beam-sites.ts";

/** The part of a slope that is normal to the section, less one. */
const axialStrain = (slope: Vec3, shears: readonly Scalar[]): Scalar =>
  sub(sqrt(sub(vec.dot(slope, slope), sum(shears.map(square)))), 1);

interface NodalStrains {
  readonly axial: Scalar;
  readonly shears: readonly Scalar[];
  readonly section: readonly Strain[];
}

function nodalStrains(material: Material, [slope, ...directors]: readonly Vec3[]): NodalStrains {
  const lengths = directors.map((director) => vec.norm(director));
  const shears = directors.map((director, k) => div(vec.dot(slope, director), lengths[k]));
  const axial = axialStrain(slope, shears);
  const skew = directors.length === 2 ? vec.dot(directors[0], directors[1]) : 0;
  const across = lengths.map((length) => sub(length, 1));
  return { axial, shears, section: sectionStrains(material, axial, across, skew) };
}

/** Only the stretch is read between the nodes, so that there are no more conditions than a slender beam can meet. */
const stretchAndShear = (material: Material): LineEnergy => ({
  rule: WHOLE_CELL,
  blends: (cell) => [cell.axis(0.5, 1), ...cell.slopes(0), ...cell.slopes(1)],
  strains([middle, ...nodal]) {
    const size = nodal.length / 2;
    const ends = [nodal.slice(0, size), nodal.slice(size)].map((slopes) => nodalStrains(material, slopes));
    const [start, end] = ends.map(({ shears }) => shears);
    const meanShears = start.map((shear, k) => mul(0.5, add(shear, end[k])));
    return [
      { value: axialStrain(middle, meanShears), stiffness: "EA", share: 2 / 3 },
      ...start.flatMap((shear, k) => linearStrain(SHEARS[k], shear, end[k])),
      ...ends.flatMap(({ axial, section }, at): Strain[] => [
        { value: axial, stiffness: "EA", share: 1 / 6, at },
        ...section.map((strain) => ({ ...strain, share: strain.share! / 2, at })),
      ]),
    ];
  },
});

/**
 * The rotation vector from one section to another, in their own axes. A Pade form of the arctangent finds it from the
 * tangent of half its angle, to 0.002 % at 45 deg.
 */
function turnBetween(start: readonly Vec3[], end: readonly Vec3[]): Vec3 {
  const halfTangent = start.length === 1 ? planarHalfTangent(start[0], end[0]) : spatialHalfTangent(start, end);
  const squared = vec.dot(halfTangent, halfTangent);
  return vec.scale(div(add(30, mul(8, squared)), add(15, mul(9, squared))), halfTangent);
}

const planarHalfTangent = (a: Vec3, b: Vec3): Vec3 => [0, 0, div(vec.cross(a, b)[2], add(1, vec.dot(a, b)))];

function spatialHalfTangent(start: readonly Vec3[], end: readonly Vec3[]): Vec3 {
  const [a, b] = [start, end].map((directors) => [normalOf(directors), ...directors]);
  const skew = (i: number, j: number): Scalar => sub(vec.dot(a[j], b[i]), vec.dot(a[i], b[j]));
  const trace = sum(a.map((axis, i) => vec.dot(axis, b[i])));
  return vec.scale(div(1, add(1, trace)), [skew(1, 2), skew(2, 0), skew(0, 1)]);
}

/**
 * With linear shear strains, the sections turn as a parabola. Their mean curvature is then the turn from end to end,
 * and its slope is that of the axis.
 */
const bendingAndTwist: LineEnergy = {
  rule: WHOLE_CELL,
  blends: (cell) => [cell.axis(0.5, 3), ...cell.directors(0), ...cell.directors(1)],
  strains([third, ...nodal], length) {
    const units = nodal.map((director) => vec.unit(director));
    const [start, end] = [units.slice(0, units.length / 2), units.slice(units.length / 2)];
    const [twist, aboutY, aboutZ] = vec.scale(div(1, length), turnBetween(start, end));
    const [alongY, alongZ] = start.map((director, k) => mul(0.5, vec.dot(third, vec.add(director, end[k]))));
    const bending = (stiffness: "EIy" | "EIz", mean: Scalar, slope: Scalar): Strain[] => {
      const change = mul(0.5, length, slope);
      return linearStrain(stiffness, sub(mean, change), add(mean, change));
    };
    const inPlane = bending("EIz", aboutZ, sub(alongY, mul(twist, aboutY)));
    if (start.length === 1) return inPlane;
    return [...inPlane, ...bending("EIy", aboutY, sub(mul(twist, aboutZ), alongZ)), { value: twist, stiffness: "GJ" }];
  },
};

/** Poisson's effect acts on the centre line alone, and the shear strains are assumed to be linear between nodes. */
export function splitForm(props: BeamProps, context: BuildContext): BeamForm {
  const { material } = props;
  return {
    ...lineForm([stretchAndShear(material), bendingAndTwist], props, context),
    normal(cell, u, read) {
      if (u === 0 || u === 1) return normalOf(cell.directors(u).map(read));
      const [start, end] = [0, 1].map((at) => {
        const [slope, ...directors] = cell.slopes(at).map(read);
        return vec.reject(slope, vec.unit(normalOf(directors)));
      });
      return vec.sub(read(cell.axis(u, 1)), vec.add(vec.scale(1 - u, start), vec.scale(u, end)));
    },
    // A clamp that stopped Poisson's contraction would stiffen a whole element, however slender the beam.
    held: (slopes) => nodalStrains(material, slopes).section.map(({ value }) => value),
  };
}
