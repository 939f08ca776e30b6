import { add, gradient, mat, mul, rate, type Scalar, sub, sum, vec, type Vec3 } from "../../../core/index.ts";
import type { HeardLoads } from "../rods/heard-loads.ts";
import { type BendingElement, bowAt } from "./frame-bow.ts";
import { chordOf, type FrameMotion, motionOf, toWorld } from "./frame-cell.ts";
import { deformationsOf } from "./frame-theory.ts";

export interface FrameElement extends BendingElement {
  readonly loads: HeardLoads;
  /** The stress of a strain rate is that of the strain times this, in s. */
  readonly retardation: number;
}

type Loads = Record<"force" | "moment", Vec3>;

/** After a small shift and turn of the far end. */
function nudged(motion: FrameMotion, [x, y, z, ...turn]: readonly Scalar[]): FrameMotion {
  const { shift, triads, angles } = motion;
  const small: Vec3 = angles ? [0, 0, turn[2]] : vec.from(turn);
  return {
    ...motion,
    shift: vec.add(shift, [x, y, angles ? 0 : z]),
    triads: [triads[0], mat.product(triads[1], mat.add(mat.IDENTITY, mat.skew(vec.neg(small))))],
    angles: angles && [angles[0], add(angles[1], small[2])],
  };
}

/** The work of the distributed moments in a nudge. That part of the strain forces is not held at the far end. */
function spreadWork(element: FrameElement, motion: FrameMotion, nudge: readonly Scalar[]): Scalar {
  const { frame, loads } = element;
  const [start, end] = motion.triads;
  return sum(
    loads.momentsOn(frame.cell).map(({ at, value }) => {
      const { turn } = bowAt(element, nudged(motion, nudge), at);
      const axes = mat.add(mat.scale(1 - at, start), mat.scale(at, end));
      const spin = vec.add(vec.scale(at, vec.from(nudge.slice(3))), mat.apply(mat.transpose(axes), turn));
      return vec.dot(value, toWorld(frame, spin));
    }),
  );
}

function findEndLoads(element: FrameElement): Loads {
  const { theory, frame, stiffness, retardation } = element;
  const motion = motionOf(frame);
  const strains = deformationsOf(theory, motion, stiffness.drawn).map((strain) =>
    retardation === 0 ? strain : add(strain, mul(retardation, rate(strain))),
  );
  const stresses = stiffness.matrix.map((row) => sum(row.map((entry, k) => mul(entry, strains[k]))));
  const work = (nudge: readonly Scalar[]): Scalar =>
    sum(deformationsOf(theory, nudged(motion, nudge), []).map((strain, k) => mul(stresses[k], strain)));
  const loads = gradient((nudge) => sub(work(nudge), spreadWork(element, motion, nudge)), [0, 0, 0, 0, 0, 0]);
  return { force: toWorld(frame, vec.from(loads.slice(0, 3))), moment: toWorld(frame, vec.from(loads.slice(3))) };
}

const known = new WeakMap<FrameElement, Loads>();

/** What holds the far end of an element, in world axes. */
function endLoads(element: FrameElement): Loads {
  if (!known.has(element)) known.set(element, findEndLoads(element));
  return known.get(element)!;
}

/** The force and moment at a fraction of an element, in a section that lies at `offset` from its chord. */
export function resultantsAt(element: FrameElement, u: number, offset: Vec3, all: readonly FrameElement[]): Loads {
  const { frame, loads } = element;
  const { force, moment } = endLoads(element);
  const chord = toWorld(frame, chordOf(motionOf(frame)));
  const slope = loads.evenPart("force", frame.cell, vec.unit(chord), ({ ends }) => endLoads(all[ends[0]]).force);
  const rise = vec.scale(frame.cell.length, slope);
  const arm = vec.sub(vec.scale(1 - u, chord), offset);
  // An even load adds a parabola to the moment, whose mean the element already has.
  const parabola = vec.scale((u * (1 - u) - 1 / 6) / 2, vec.cross(chord, rise));
  const spread = vec.scale((1 - u) * frame.cell.length, loads.momentPerLength(frame.cell, (1 + u) / 2));
  return {
    force: vec.add(force, vec.scale(u - 0.5, rise)),
    moment: vec.add(moment, vec.cross(arm, force), parabola, spread),
  };
}
