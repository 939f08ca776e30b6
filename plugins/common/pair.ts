import {
  add,
  type BuildContext,
  type Conditions,
  mat,
  type Mat3,
  mul,
  neg,
  type Scalar,
  type Site,
  sub,
  vec,
  type Vec3,
  type Vector3,
} from "../../core/index.ts";
import { areParallel, snap } from "./geometry.ts";
import { carried, refuseWithoutAxes, sectionAxes, separation, undeformedTangent } from "./kinematics.ts";

const normalsOf = (axis: Vector3): Vector3[] => vec.normalsOf(axis).map((normal) => snap(normal));
const hasDirection = (site: Site): boolean => !site.isPinned && Boolean(site.rotation ?? site.tangent);

/**
 * How one site lies against another: the measures that joints hold and springs resist. Directions are given as in the
 * undeformed model. A side with no rotation has none to hold, and of a cable in space only the tangent is held.
 */
export class Pair {
  readonly on: Site;
  readonly to: Site;
  private readonly context: BuildContext;
  private readonly unwrap: BuildContext["unwrap"];

  constructor(on: Site, to: Site, context: BuildContext, unwrap?: BuildContext["unwrap"]) {
    this.on = on;
    this.to = to;
    this.context = context;
    this.unwrap = unwrap ?? ((sine, cosine): Scalar => context.unwrap(sine, cosine));
  }

  /** From `to` to `on`, in world axes. */
  get gap(): Vec3 {
    return separation(this.on.position, this.to.position);
  }

  /** The rotation of `on` as seen from `to`. */
  rotation(key: string): Mat3 {
    const [on, to] = [this.on, this.to].map(
      (site) => site.rotation ?? refuseWithoutAxes(site, this.context, "be turned about every axis", key),
    );
    return mat.product(mat.transpose(to), on);
  }

  /** A vector that is fixed in `to`, in world axes. */
  inTo(vector: Vec3): Vec3 {
    return carried(this.to, vector, this.context, "to");
  }

  /** The part of the gap along a direction that is fixed in `to`. */
  gapAlong(direction: Vector3): Scalar {
    return vec.dot(this.gap, this.inTo(direction));
  }

  /** The two parts of the gap across such a direction. */
  gapAcross(direction: Vector3): Scalar[] {
    return normalsOf(direction).map((normal) => this.gapAlong(normal));
  }

  /** How far `on` has moved along such a direction since the undeformed model. */
  travel(direction: Vector3): Scalar {
    return sub(this.gapAlong(direction), vec.dot(vec.sub(this.on.reference, this.to.reference), direction));
  }

  /** The angle by which `on` has turned against `to` about an axis, counting whole turns. */
  turn(axis: Vector3, key: string): Scalar {
    const { on, to } = this;
    if (on.angle && to.angle) return mul(axis[2], sub(on.angle(), to.angle()));
    if (on.rotation && !to.rotation) return neg(this.reversed.turn(axis, key));
    if (!to.rotation || !hasDirection(on) || (!on.rotation && areParallel(axis, undeformedTangent(on)))) {
      return refuseWithoutAxes(on, this.context, "measure a turn about this axis", key);
    }
    const zero = on.rotation ? normalsOf(axis)[0] : snap(vec.unit(vec.reject(undeformedTangent(on), axis)));
    const [first, second] = [zero, snap(vec.cross(axis, zero))];
    if (!on.rotation)
      return this.unwrap(vec.dot(on.tangent!, this.inTo(second)), vec.dot(on.tangent!, this.inTo(first)));
    // Both normals take part, so that a tilt of the axis adds nothing to the angle.
    const along = (a: Vector3, b: Vector3): Scalar => vec.dot(mat.apply(on.rotation!, a), this.inTo(b));
    return this.unwrap(
      sub(along(first, second), along(second, first)),
      add(along(first, first), along(second, second)),
    );
  }

  /** Zero while a direction of `on` keeps its angle to a direction of `to`. */
  keptAngle(onAxis: Vector3, toAxis: Vector3): Scalar {
    const current = vec.dot(carried(this.on, onAxis, this.context, "on"), this.inTo(toAxis));
    return sub(current, snap([vec.dot(onAxis, toAxis), 0, 0])[0]);
  }

  /** Zero while the sides turn against each other about this axis alone. */
  hinged(axis: Vector3): Scalar[] {
    const { on, to } = this;
    if (!hasDirection(on) || !hasDirection(to)) return [];
    if (this.context.space === "planar") return axis[2] === 0 ? this.locked() : [];
    if (on.rotation && to.rotation) return normalsOf(axis).map((normal) => this.keptAngle(normal, axis));
    if (on.rotation) return this.reversed.hinged(axis);
    const tangent = undeformedTangent(on);
    return areParallel(tangent, axis) ? this.locked() : [this.keptAngle(tangent, axis)];
  }

  /** Zero while the sides do not turn against each other. */
  locked(): Scalar[] {
    const { on, to } = this;
    if (!hasDirection(on) || !hasDirection(to)) return [];
    if (on.angle && to.angle) return [sub(on.angle(), to.angle())];
    if (on.rotation && to.rotation) return [0, 1, 2].map((i) => this.heldAbout(i));
    if (on.rotation) return this.reversed.locked();
    const tangent = undeformedTangent(on);
    if (to.rotation) return normalsOf(tangent).map((normal) => this.keptAngle(tangent, normal));
    const other = undeformedTangent(to);
    if (!areParallel(tangent, other)) return [this.keptAngle(tangent, other)];
    const [, ...normals] = sectionAxes(to);
    return normals.map((normal) => vec.dot(on.tangent!, normal));
  }

  /** Zero while the sides do not turn about one coordinate axis, as the shafts of a universal joint along it. */
  heldAbout(i: number): Scalar {
    const { on, to } = this;
    if (!hasDirection(on) || !hasDirection(to)) return 0;
    if (on.angle && to.angle) return i === 2 ? sub(on.angle(), to.angle()) : 0;
    if (on.rotation && to.rotation) return this.keptAngle(mat.IDENTITY[(i + 1) % 3], mat.IDENTITY[(i + 2) % 3]);
    if (on.rotation) return this.reversed.heldAbout(i);
    const [tangent, axis] = [undeformedTangent(on), mat.IDENTITY[i]];
    return areParallel(tangent, axis) ? 0 : this.keptAngle(tangent, snap(vec.unit(vec.cross(axis, tangent))));
  }

  /** Zero while neither cross-section changes its shape. */
  get distortions(): Scalar[] {
    return [...(this.on.distortions ?? []), ...(this.to.distortions ?? [])];
  }

  get welded(): Conditions {
    return { lengths: this.gap, angles: [...this.locked(), ...this.distortions] };
  }

  private get reversed(): Pair {
    return new Pair(this.to, this.on, this.context, this.unwrap);
  }
}
