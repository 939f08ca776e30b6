import type { Verdict } from "../family.ts";
import { figure, verdict } from "../verdict.ts";

/** The digits that a linear analysis keeps. */
const ROUND_OFF = 1e-7;
/** Meshes this coarse have not quite reached their final order. */
const SLACK = 0.3;

/** From the relative errors of a mesh and of one twice as fine, by the name of each theory that is right. */
export function checkOrder(errors: Readonly<Record<string, readonly number[]>>, claimed: number): Verdict {
  const rated = Object.entries(errors).map(([theory, [coarse, fine]]) => {
    const order = Math.log2(coarse / fine);
    const found = fine <= ROUND_OFF ? "exact to round-off" : `order ${order.toFixed(2)}, for a claim of ${claimed}`;
    const detail = `${found}: the error falls from ${figure(coarse)} to ${figure(fine)}; ${theory}`;
    return { fine, ...verdict(fine <= ROUND_OFF || order >= claimed - SLACK, detail) };
  });
  rated.sort((a, b) => a.fine - b.fine);
  const { status, detail } = rated.find((each) => each.status === "passed") ?? rated[0];
  return { status, detail };
}
