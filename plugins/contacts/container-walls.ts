import {
  add,
  type Body,
  type BuildContext,
  div,
  mat,
  type Mat3,
  type Matrix3,
  max,
  min,
  mul,
  type Scalar,
  sqrt,
  square,
  sub,
  vec,
  type Vec3,
  type Vector3,
} from "../../core/index.ts";
import { separation } from "../common/kinematics.ts";

/** In the axes of its tank, about the tank's centre. */
export interface Wall {
  /** Outwards, if it is flat. */
  readonly normal?: Vector3;
  /** How far a point is beyond it. Near the wall that is the distance. */
  depth(point: Vec3): Scalar;
  /** Outwards, and of unit length on the wall. */
  normalAt(point: Vec3): Vec3;
}

const flat = (normal: Vector3, distance: number): Wall => ({
  normal,
  depth: (point) => sub(vec.dot(point, normal), distance),
  normalAt: () => normal,
});

function tube(radius: number, axis: Vector3): Wall {
  const across = (point: Vec3): Vec3 => vec.reject(point, axis);
  return {
    depth: (point) => div(sub(vec.dot(across(point), across(point)), radius ** 2), 2 * radius),
    normalAt: (point) => vec.scale(1 / radius, across(point)),
  };
}

/** A tube whose ends are half ellipsoids that stand out by `bulge`. */
function capsule(radius: number, length: number, axis: Vector3, bulge: number): Wall {
  const measure = (point: Vec3): { level: Scalar; slope: Vec3; steepness: Scalar } => {
    const [along, across] = [vec.dot(point, axis), vec.reject(point, axis)];
    const beyond = add(max(sub(along, length / 2), 0), min(add(along, length / 2), 0));
    const slope = vec.add(vec.scale(radius ** -2, across), vec.scale(div(beyond, bulge ** 2), axis));
    const level = add(div(vec.dot(across, across), radius ** 2), square(div(beyond, bulge)), -1);
    return { level, slope, steepness: sqrt(max(vec.dot(slope, slope), (0.1 / Math.max(radius, bulge)) ** 2)) };
  };
  return {
    depth(point) {
      const { level, steepness } = measure(point);
      return div(level, mul(2, steepness));
    },
    normalAt(point) {
      const { slope, steepness } = measure(point);
      return vec.scale(div(1, steepness), slope);
    },
  };
}

/** The inside of a rigid body's shape. */
export class Tank {
  readonly name: string;
  readonly walls: readonly Wall[];
  /** The open top of a box. */
  readonly rim: Wall | undefined;
  /** From the tank's axes to the world's, now and as drawn. */
  readonly axes: Mat3;
  readonly drawnAxes: Matrix3;
  private readonly center: NonNullable<Body["center"]>;

  constructor({ name, shape, center, orientation = mat.IDENTITY }: Body, context: BuildContext) {
    const geometry = shape?.geometry;
    if (!center?.rotation || (geometry?.type !== "box" && geometry?.type !== "cylinder")) {
      context.fail(`"${name}" cannot be a container`, {
        key: "to",
        hint: "name a rigid body whose `shape` is a box or a cylinder",
      });
    }
    this.name = name;
    this.center = center;
    this.drawnAxes = orientation;
    this.axes = mat.product(center.rotation, orientation);
    if (geometry.type === "cylinder") {
      const { radius, length, axis, bulge = 0 } = geometry;
      const lids = [flat(axis, length / 2), flat(vec.neg(axis), length / 2)];
      this.walls = bulge > 0 ? [capsule(radius, length, axis, bulge)] : [tube(radius, axis), ...lids];
      return;
    }
    const sides = [2, 1, 0].flatMap((k) =>
      [1, -1].map((sign) => flat(vec.scale(sign, mat.IDENTITY[k]), geometry.size[k] / 2)),
    );
    const fall = (wall: Wall): number => vec.dot(wall.normal!, this.drawnDirection(context.gravity));
    this.rim = sides.reduce((top, side) => (fall(side) < fall(top) ? side : top));
    this.walls = sides.filter((side) => side !== this.rim);
  }

  /** In the tank's axes, a vector of the world as drawn. */
  drawnDirection(vector: Vector3): Vector3 {
    return mat.apply(mat.transpose(this.drawnAxes), vector);
  }

  /** From the centre to a point of the undeformed model, in world axes. */
  armOf(point: Vector3): Vector3 {
    return vec.sub(point, this.center.reference);
  }

  /** In the tank's axes, where a point with this arm is after a displacement. */
  locate(arm: Vec3, displacement: Vec3): Vec3 {
    const { position, reference } = this.center;
    return mat.apply(mat.transpose(this.axes), vec.add(arm, vec.sub(displacement, separation(position, reference))));
  }
}
