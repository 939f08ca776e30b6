import {
  add,
  div,
  gaussLegendre,
  mat,
  mul,
  type QuadratureRule,
  type Six,
  square,
  sum,
  vec,
  type Vec3,
} from "../../../core/index.ts";
import type { StrainPoint, StrainsOf } from "../../sections/law.ts";
import { SHEAR_Y, SHEAR_Z, STRETCH } from "../../sections/matrices.ts";
import type { Values } from "../../sections/points.ts";
import { axesFrom, packed, swingOf } from "../rods/kinematics.ts";
import { reversed, swing } from "../rods/turns.ts";
import { finiteRotation, type LagrangeCell, merged, nodalRotations, type Sampled, smallRotation } from "./cell.ts";
import type { TimoshenkoProps } from "./options.ts";

/** The strains that are taken from the polynomial through the reduced points. */
function assumedStrains({ integration, shear }: TimoshenkoProps): number[] {
  if (integration === "full") return shear === "assumed_strain" ? [SHEAR_Y, SHEAR_Z] : [];
  return integration === "selective" || shear === "assumed_strain" ? [STRETCH, SHEAR_Y, SHEAR_Z] : [];
}

function ruleOf(props: TimoshenkoProps): QuadratureRule {
  const { order, integration, kinematics } = props;
  if (integration === "full" && kinematics === "von_karman") return gaussLegendre(Math.max(order + 1, 2 * order - 1));
  return gaussLegendre(integration === "full" || assumedStrains(props).length > 0 ? order + 1 : order);
}

/** The change of the slope of the axis. A shifted element hangs on its nodes by rigid links. */
function slopeOf(props: TimoshenkoProps, fields: Values, data: Values, tag: string): Vec3 {
  const slope = vec.from(fields[`slope${tag}`]);
  if (!data.shift) return slope;
  const [start, end] = nodalRotations(fields).map((node) => swingOf(props.kinematics, node, vec.from(data.shift)));
  return vec.add(slope, vec.scale(div(1, data[`length${tag}`][0]), vec.sub(end, start)));
}

function finiteStrains(props: TimoshenkoProps, fields: Values, data: Values, tag: string): Six {
  const axes = axesFrom(data[`axes${tag}`]);
  const { turn, bend } = finiteRotation(fields, data, tag);
  const slope = slopeOf(props, fields, data, tag);
  const strain = mat.apply(axes, vec.add(slope, swing(reversed(turn), vec.add(axes[0], slope))));
  const [twist, ...bending] = mat.apply(axes, bend);
  if (props.strain === "reissner") return [...strain, twist, ...bending];
  const stretch = add(strain[0], mul(0.5, vec.dot(strain, strain)));
  return [stretch, strain[1], strain[2], twist, ...bending.map((part) => mul(part, add(1, strain[0])))];
}

function smallStrains(props: TimoshenkoProps, fields: Values, data: Values, tag: string): Six {
  const axes = axesFrom(data[`axes${tag}`]);
  const { angle, bend } = smallRotation(fields, data, tag);
  const slope = mat.apply(axes, slopeOf(props, fields, data, tag));
  const [stretch, ...shears] = vec.add(slope, vec.cross(vec.X, mat.apply(axes, angle)));
  const bowing = props.kinematics === "linear" ? 0 : mul(0.5, add(square(slope[1]), square(slope[2])));
  return [add(stretch, bowing), ...shears, ...mat.apply(axes, bend)];
}

function strainsAt(props: TimoshenkoProps, fields: Values, data: Values, tag: string): Six {
  const strains = (props.kinematics === "finite" ? finiteStrains : smallStrains)(props, fields, data, tag);
  if (!props.allman || props.kinematics === "linear") return strains;
  // Allman's bow has no slope at the middle, where the shear is taken. It adds only its mean length.
  const bowing = mul(1 / 24, square(data[`length${tag}`][0]), add(square(strains[4]), square(strains[5])));
  return [add(strains[0], bowing), ...strains.slice(1)];
}

export function strainsOf(props: TimoshenkoProps): StrainsOf {
  const assumed = assumedStrains(props);
  return (fields, data) => {
    const sampled = data.shares.map((_, k) => strainsAt(props, fields, data, ` ${k}`));
    const blended = (i: number): Six[number] => sum(data.shares.map((share, k) => mul(share, sampled[k][i])));
    return [strainsAt(props, fields, data, "").map((strain, i) => (assumed.includes(i) ? blended(i) : strain))];
  };
}

export function strainPoints(props: TimoshenkoProps, element: LagrangeCell): (StrainPoint & Sampled)[] {
  const samples = assumedStrains(props).length > 0 ? gaussLegendre(props.order).map(({ at }) => at) : [];
  const common = samples.map((at, k) => element.sample(` ${k}`, at));
  if (props.curvature_correction !== "none") {
    const shift = packed(element.shift(props.curvature_correction), element.dimension);
    common.push({ ...element.nodal(), data: { shift } });
  }
  return ruleOf(props).map(({ at, weight }) => {
    const shares = samples.map((own) =>
      samples.reduce((share, other) => (other === own ? share : (share * (at - other)) / (own - other)), 1),
    );
    const point = merged(element.sample("", at), ...common, { fields: {}, shapes: {}, data: { shares } });
    const stretch = point.data.length[0] / element.cell.length;
    return { ...point, places: [{ at, weight: weight * stretch, stretch }] };
  });
}
