import { type BuildContext, field, type Vector3 } from "../../core/index.ts";

/** The keys of whatever connects two places. */
export const ENDS = {
  on: field.place("the site or region that it acts on"),
  to: field.place("the other side; a bare body means its point at `on`, and the default is the ground").optional(),
};

export const TURN_AXIS = field.direction("the axis of rotation").default([0, 0, 1]);

export function requireTurnAxis(axis: Vector3, context: BuildContext, key = "axis"): void {
  if (context.space === "spatial" || (axis[0] === 0 && axis[1] === 0)) return;
  context.fail("a planar model can only turn about z", { key, hint: `leave \`${key}\` out, or set space = spatial` });
}

export function requireInPlane(direction: Vector3, context: BuildContext, key: string): void {
  if (context.space === "spatial" || direction[2] === 0) return;
  context.fail(`in a planar model \`${key}\` must lie in the x-y plane`, { key, hint: "write x, y or [x, y]" });
}
