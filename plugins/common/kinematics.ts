import {
  add,
  type BuildContext,
  div,
  mat,
  type Pose,
  rate,
  type Scalar,
  type Site,
  sub,
  vec,
  type Vec3,
  type Vector3,
} from "../../core/index.ts";
import { isNegligible } from "./geometry.ts";

function splitConstant(value: Scalar): [constant: number, rest: Scalar] {
  if (typeof value === "number") return [value, 0];
  const [first, second] = value.args;
  return value.op === "add" && typeof first === "number" ? [first, second] : [0, value];
}

/** `a - b` for two positions. Their constant parts cancel first, so a model far from the origin loses no digits. */
export function separation(a: Vec3, b: Vec3): Vec3 {
  return vec.from(
    a.map((component, i) => {
      const [[constantA, restA], [constantB, restB]] = [splitConstant(component), splitConstant(b[i])];
      return add(constantA - constantB, sub(restA, restB));
    }),
  );
}

/** The angular velocity of the axes, which is what a moment works on. Of a cable in space, the part across it. */
export function spinOf({ rotation, angle, tangent }: Pose): Vec3 | undefined {
  if (tangent && (angle || !rotation)) return vec.cross(tangent, rate(tangent));
  if (angle) return [0, 0, rate(angle())];
  if (!rotation) return undefined;
  const axes = mat.transpose(rotation);
  return vec.scale(0.5, vec.add(...axes.map((axis) => vec.cross(axis, rate(axis)))));
}

/** The velocity of the material at a site, which may flow through the mesh. */
export function materialVelocity({ position, flow }: Site): Vec3 {
  return flow ? vec.add(rate(position), vec.scale(flow.speed, flow.slope)) : rate(position);
}

export function materialAcceleration(site: Site): Vec3 {
  const local = rate(materialVelocity(site));
  if (!site.flow) return local;
  const { speed, slope, bend } = site.flow;
  return vec.add(local, vec.scale(speed, vec.add(rate(slope), vec.scale(speed, bend))));
}

/** How fast the material turns per undeformed length along its flow. */
function turnAlong({ slope, bend }: NonNullable<Site["flow"]>): Vec3 {
  return vec.scale(div(1, vec.dot(slope, slope)), vec.cross(slope, bend));
}

/** The angular velocity of the material at a site. A particle has none. */
export function materialSpin(site: Site): Vec3 | undefined {
  const spin = spinOf(site);
  return spin && site.flow ? vec.add(spin, vec.scale(site.flow.speed, turnAlong(site.flow))) : spin;
}

/** The site at an offset from one with axes, riding rigidly on it. */
export function riding(site: Site, offset: Vector3): Site {
  const arm = mat.apply(site.rotation!, offset);
  const moved = { ...site, reference: vec.add(site.reference, offset), position: vec.add(site.position, arm) };
  if (!site.flow) return moved;
  const { speed, slope, bend } = site.flow;
  const turn = turnAlong(site.flow);
  const swing = vec.cross(turn, arm);
  return { ...moved, flow: { speed, slope: vec.add(slope, swing), bend: vec.add(bend, vec.cross(turn, swing)) } };
}

export const undeformedTangent = (site: Site): Vector3 => mat.column(site.station!.axes, 0);

/** The current tangent, local y and local z of a beam's site. Those of a cable in space turn by the shortest way. */
export function sectionAxes(site: Pick<Site, "rotation" | "tangent" | "station">): mat.Mat3 {
  const { rotation, tangent } = site;
  const [along, ...across] = mat.transpose(site.station!.axes);
  const turn = (normal: Vector3): Vec3 => {
    if (rotation) return mat.apply(rotation, normal);
    const tilt = div(vec.dot(normal, tangent!), add(1, vec.dot(along, tangent!)));
    return vec.sub(normal, vec.scale(tilt, vec.add(along, tangent!)));
  };
  return [tangent ?? turn(along), turn(across[0]), turn(across[1])];
}

/** Refuses what needs axes that a site does not have. `purpose` completes "… cannot". */
export function refuseWithoutAxes(site: Site, context: BuildContext, purpose: string, key: string): never {
  const { name } = site.body;
  if (site.tangent) {
    return context.fail(`"${name}" is a cable, which has no twist in space, so it cannot ${purpose}`, {
      key,
      hint: "use a beam element with torsion, or a planar model",
    });
  }
  return context.fail(`a point of "${name}" has no rotation, so it cannot ${purpose}`, {
    key,
    hint: "use a rigid body",
  });
}

/** A vector of the undeformed model, turned with a site. A cable in space carries only what lies along it. */
export function carried(site: Site, vector: Vec3, context: BuildContext, key: string): Vec3 {
  if (site.rotation) return mat.apply(site.rotation, vector);
  if (site.tangent && isNegligible(vec.reject(vector, undeformedTangent(site)), vector)) {
    return vec.scale(vec.dot(vector, undeformedTangent(site)), site.tangent);
  }
  return refuseWithoutAxes(site, context, "carry a direction with it", key);
}
