import { define, field, mul, type Scalar, sub, vec } from "../../core/index.ts";
import { areParallel, distanceBetween } from "../common/geometry.ts";
import { ENDS, requireTurnAxis, TURN_AXIS } from "../common/keys.ts";
import { Pair } from "../common/pair.ts";
import { counterpart, endsOf } from "../common/places.ts";
import { hold, holdPair } from "./hold.ts";

export const fixed = define("joint", {
  name: "fixed",
  summary: "A clamp or weld. It holds a beam's cross-section, and leaves its axial and shear strain free.",
  keys: ENDS,
  create: (ends, context) => hold(ends, context, (pair) => pair.welded),
});

export const spherical = define("joint", {
  name: "spherical",
  summary: "A ball joint. On a region it pins every node.",
  keys: ENDS,
  create: (ends, context) => hold(ends, context, (pair) => ({ lengths: pair.gap })),
});

export const universal = define("joint", {
  name: "universal",
  summary: "A Cardan joint: a cross with one pin in each side.",
  keys: {
    ...ENDS,
    axis: field.direction("the pin that is fixed in `on`"),
    to_axis: field.direction("the pin that is fixed in `to`; it keeps its angle to the other, usually a right one"),
  },
  create({ axis, to_axis: toAxis, ...ends }, context) {
    if (areParallel(axis, toAxis)) {
      context.fail("the two pins are parallel", { key: "to_axis", hint: "give the two arms of the cross" });
    }
    const [on, to] = endsOf(ends, context);
    const isPoint = [on, to].some(({ rotation, tangent }) => !rotation && !tangent);
    return holdPair(on, to, context, (pair) => ({
      lengths: pair.gap,
      angles: isPoint ? [] : [pair.keptAngle(axis, toAxis)],
    }));
  },
});

export const distance = define("joint", {
  name: "distance",
  summary: "A massless rod with a ball joint at each end.",
  keys: {
    on: field.place("one end"),
    to: field.place("the other end"),
    length: field.number("between the ends; by default as drawn", "m").positive().varying("t").optional(),
  },
  create({ length, ...ends }, context) {
    const [on, to] = endsOf(ends, context);
    const drawn = distanceBetween(on.reference, to.reference);
    if (drawn === 0) {
      context.fail("both ends are at the same point, so the rod has no direction", {
        key: "to",
        hint: `name the other end, as in ${to.body.name}.at([…]), or use a spherical joint`,
      });
    }
    return holdPair(on, to, context, (pair) => ({ lengths: [sub(vec.norm(pair.gap), length ?? drawn)] }));
  },
});

export const gear = define("joint", {
  name: "gear",
  summary: "Couples the turning of two bodies by torques alone. Each needs its own bearing.",
  keys: {
    on: field.place("one wheel"),
    to: field.place("the other wheel"),
    ratio: field.number("the turns of `on` for one turn of `to`; negative for external teeth on parallel axes"),
    axis: TURN_AXIS,
    to_axis: field.direction("the axis of `to`, if it is not that of `on`").optional(),
    carrier: field.place("the body that both turns are measured against; by default the ground").optional(),
  },
  create({ ratio, axis, to_axis: toAxis = axis, carrier, ...ends }, context) {
    requireTurnAxis(axis, context);
    requireTurnAxis(toAxis, context, "to_axis");
    const [on, to] = endsOf(ends, context);
    const housing = counterpart(carrier, on.reference, context);
    const output: Scalar = mul(ratio, new Pair(to, housing, context).turn(toAxis, "to"));
    return holdPair(on, housing, context, (pair) => ({ angles: [sub(pair.turn(axis, "on"), output)] }));
  },
});
