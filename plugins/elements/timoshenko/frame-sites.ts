import {
  add,
  interpolateCurrent,
  mat,
  type Mat3,
  type Motion,
  mul,
  planarMotion,
  type Scalar,
  vec,
} from "../../../core/index.ts";
import { isZero } from "../../common/geometry.ts";
import { blend, fromUnit, matrixOf, product } from "../rods/turns.ts";
import { type Bow, bowAt } from "./frame-bow.ts";
import { type FrameCell, isPlanar, motionOf, parameters, toWorld } from "./frame-cell.ts";
import { type FrameElement, resultantsAt } from "./frame-forces.ts";

function rotationAt(frame: FrameCell, u: number, bow: Bow | undefined): Mat3 {
  const turns = frame.ends.map(({ turn }) => turn.displacement);
  if (!bow) return mat.fromQuaternion(turns[u]);
  const mean = blend(turns.map(fromUnit), parameters([1 - u, u]));
  return matrixOf(product(mean, { w: 1, v: vec.scale(0.5, toWorld(frame, bow.turn)) }));
}

function componentsAt({ ends }: FrameCell, shares: readonly Scalar[]): Motion["components"] {
  const [start, end] = ends.map(({ shear }) => shear?.displacement ?? []);
  return Object.fromEntries(
    start.map((part, k) => [`shear_${"yz"[k]}`, add(mul(shares[0], part), mul(shares[1], end[k]))]),
  );
}

/** `all` has the elements of its mesh. */
export function frameSite(element: FrameElement, u: number, all: readonly FrameElement[]): Motion {
  const { frame } = element;
  const { cell, ends, packedAxes } = frame;
  const [station, isInside] = [cell.at(u), u > 0 && u < 1];
  const shares = isInside ? parameters([1 - u, u]) : [1 - u, u];
  const bow = isInside ? bowAt(element, motionOf(frame), u) : undefined;
  const positions = ends.map(({ position }) => position);
  const shift = bow ? toWorld(frame, bow.shift) : vec.ZERO;
  const position = vec.add(interpolateCurrent(positions, [1 - u, u]), shift);
  const poseAt = (): Motion => {
    if (isPlanar(packedAxes)) {
      const angles = ends.map(({ turn }, end) => mul(shares[end], turn.displacement[0]));
      return planarMotion(station, position, add(...angles, bow?.turn[2] ?? 0));
    }
    const rotation = rotationAt(frame, u, bow);
    return { position, rotation, tangent: mat.apply(rotation, mat.column(station.axes, 0)) };
  };
  const pose = poseAt();
  // On a curved path the site lies off the chord, and rides on the cross-section.
  const drawn = vec.add(vec.scale(1 - u, positions[0].reference), vec.scale(u, positions[1].reference));
  const rise = vec.sub(station.position, drawn).slice(0, isPlanar(packedAxes) ? 2 : 3);
  const arm = isInside && !isZero(station.curvature) ? mat.apply(pose.rotation!, vec.from(parameters(rise))) : vec.ZERO;
  return {
    ...pose,
    position: vec.add(position, arm),
    components: componentsAt(frame, shares),
    resultants: () => resultantsAt(element, u, vec.add(shift, arm), all),
  };
}
