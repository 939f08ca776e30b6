import { define, field, mul, rate, vec } from "../../core/index.ts";
import { siteOrRegion } from "../common/places.ts";

export const pressure = define("load", {
  name: "pressure",
  summary: "A pressure that follows a surface as it turns and stretches.",
  keys: {
    on: field.place("a plate or a face"),
    value: field.number("positive where it pushes against the normal", "Pa").varying("t"),
  },
  create({ on, value }, context) {
    const region = siteOrRegion(on, context, "on");
    const { name, plate } = region.body;
    const hint = plate ? `write on = ${name}` : "put it on a plate or a face, or use a force";
    const refuse = (): never => context.fail("a pressure needs a surface", { key: "on", hint });
    const integral = (region.kind === "region" ? region.integral : undefined) ?? refuse();
    integral.add(context, ({ position, area }) => ({
      forces: [{ value: vec.scale(mul(-1, context.level, value), area ?? refuse()), along: rate(position) }],
    }));
  },
});
