import { type AnalysisContext, rate, type Site, type System, vec } from "../../core/index.ts";
import { combine, type Values } from "./dense-model.ts";
import { findUnbalanced } from "./linearisation.ts";

/** The size of motion, in radians, at which forces are sampled for their powers. */
export const PROBE = 2e-3;
/** A site is on a node of a mode if it moves by less than this share of it. */
const STILL = 1e-6;

type Curve = (size: number) => Values;

/** The coefficient of the square in a function of one number, exact up to the fifth power. */
export function squareOf(curve: Curve): number[] {
  return combine(
    [-30 / 24, curve(0)],
    ...[1, -1].flatMap((x) => [[16 / 24, curve(x)] as const, [-1 / 24, curve(2 * x)] as const]),
  );
}

/** The coefficient of the cube, exact up to the sixth power. */
export function cubeOf(curve: Curve): number[] {
  return combine(
    ...[1, -1].flatMap((x) => [-13, 8, -1].map((weight, k) => [(x * weight) / 48, curve((k + 1) * x)] as const)),
  );
}

/** How far a site moves in the mode that the velocities hold, with the sign of its largest component. */
export function reachOf(context: AnalysisContext, site: Site): number {
  const { state, scales }: System = context.system;
  const motion = context.system.evaluate(rate(site.position));
  const reach = vec.norm(vec.from(motion)) * Math.sign(motion.toSorted((a, b) => Math.abs(b) - Math.abs(a))[0]);
  const whole = state.v.reduce((most, speed, i) => Math.max(most, Math.abs(speed) * scales.weights[i]), 0);
  if (Math.abs(reach) > STILL * whole * scales.length) return reach;
  return context.fail("the site `at` stands still in this mode", "choose a site that moves");
}

export function requireBalance(context: AnalysisContext, hint: string): void {
  const near = findUnbalanced(context.system);
  if (near >= 0) context.fail("the model is not at rest under its loads", hint, near);
}

/** Where the square of a frequency has changed by more than this share, a third-order expansion is off by about 0.5 %. */
const TRUSTED_SHIFT = 0.8;

export function warnOfRange(context: AnalysisContext, shift: number): void {
  if (Math.abs(shift) <= TRUSTED_SHIFT) return;
  context.warn(
    "an amplitude is too large for an expansion of third order, whose frequency may be off by more than 0.5 %",
    "confirm it in a dynamic analysis",
  );
}
