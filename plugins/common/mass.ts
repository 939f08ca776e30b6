import { type Body, type BuildContext, div, vec, type Vec3 } from "../../core/index.ts";

/** The current centre of mass. A flexible body without mass has none. */
export function centerOfMass({ center, mass, name }: Body, context: BuildContext): Vec3 | undefined {
  if (center) return center.position;
  if (!(mass > 0)) return undefined;
  const moments = ["massX", "massY", "massZ"].slice(0, context.dimension).map((report) => context.total(report, name));
  return vec.scale(div(1, context.total("mass", name)), vec.from(moments));
}
