import { add, define, field, mat, type Scalar, type Site, sub, vec } from "../../core/index.ts";
import { endsOf } from "../common/places.ts";
import { driveOf } from "./axial.ts";
import { holdPair } from "./hold.ts";

export const track = define("joint", {
  name: "track",
  summary: "Carries a site along a railway. It keeps the place and attitude against the rails that it is drawn with.",
  source: "Zhang, Grossi and Shabana (2020)",
  keys: {
    on: field.place("the site that it carries, from the nearest point of the centre line"),
    alignment: field.reference("the line", "alignment"),
    speed: field.number("along the centre line", "m/s").varying("t").optional(),
    travel: field.number("in place of a speed: how far it has come along the centre line", "m").varying("t").optional(),
  },
  create({ on, alignment, speed, travel }, context) {
    const [site, ground] = endsOf({ on, to: undefined }, context);
    const start = alignment.nearest(site.reference);
    const distance = add(
      start,
      driveOf(travel, speed, context) ??
        context.fail("a track joint needs a `speed` or a `travel`", { hint: "add one, as in: speed = 60 km/h" }),
    );
    const rotation = mat.product(alignment.axes(distance), mat.transpose(alignment.axes(start)));
    const offset = vec.sub(site.reference, alignment.position(start));
    const carriage: Site = {
      ...ground,
      position: vec.add(alignment.position(distance), mat.apply(rotation, offset)),
      rotation,
      angle: ground.angle && ((): Scalar => sub(alignment.heading(distance), alignment.heading(start))),
    };
    return holdPair(site, carriage, context, (pair) => pair.welded);
  },
});
