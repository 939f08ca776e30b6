import { type BeamCell, type Motion, vec, type Vec3 } from "../../../core/index.ts";
import type { Reading } from "./recovery.ts";

type MotionAt = (cell: BeamCell, u: number) => Motion;

/** The moment per length at a fraction of a cell: the line that fits the moments at its load points. */
export function momentPerLength(moments: readonly Reading[], length: number, u: number): Vec3 {
  return vec.add(
    vec.ZERO,
    ...moments.map(({ at, value }) => vec.scale((1 + 12 * (at - 0.5) * (u - 0.5)) / length, value)),
  );
}

/** For an element that finds its shear force from the slope of the moment, part of which a distributed moment makes. */
export function withSpreadMoments(motionAt: MotionAt): MotionAt {
  const heard: Reading[][] = [];
  return (cell, u) => {
    const motion = motionAt(cell, u);
    const moments = (heard[cell.ends[0]] ??= []);
    return {
      ...motion,
      receiveMoment: (value): void => void moments.push({ at: u, value }),
      resultants(): { force: Vec3; moment: Vec3 } {
        const { force, moment } = motion.resultants!();
        return { force: vec.add(force, vec.cross(motion.tangent!, momentPerLength(moments, cell.length, u))), moment };
      },
    };
  };
}
