import { add, define, field, mul, rate, undeformed, vec } from "../../../core/index.ts";
import { isNegligible } from "../../common/geometry.ts";
import { siteOf } from "../../common/places.ts";
import { faceOf } from "./solid-sites.ts";

export const sectionPressure = define("load", {
  name: "section_pressure",
  summary: "A pressure on an end face of a solid beam, per current area: even, or varying linearly to bend it.",
  source: "Shafqat, Weeger and Xu (2024)",
  keys: {
    on: field.place("the start or the end of a beam of iga_solid_beam"),
    value: field.number("its mean; positive where it pushes on the face", "Pa").varying("t").default(0),
    moment: field.axial("its moment on the undeformed face, in world axes", "N*m").varying("t").default(vec.ZERO),
  },
  create({ on, value, moment }, context) {
    const site = siteOf(on, context, "on");
    const [face, s] = [faceOf(site), site.station?.s ?? NaN];
    const length = site.body.beam?.length ?? NaN;
    if (!face || Math.min(s, length - s) > 1e-9 * length) {
      const hint = "name the start or end of a beam of iga_solid_beam, or use a force or moment with follower = true";
      return context.fail("this pressure needs an end face of a solid beam", { key: "on", hint });
    }
    const [side, size] = [s < length / 2 ? -1 : 1, site.body.beam!.section.at(s).area];
    const points = face.basis.parts
      .flatMap(({ samples }) => samples)
      .map((sample) => {
        const position = face.sum(sample.value);
        const area = vec.scale(side * sample.area, vec.cross(face.sum(sample.byY), face.sum(sample.byZ)));
        const [drawn, drawnArea] = [position, area].map((vector) => vec.from(undeformed(vector)));
        return { position, area, drawnArea, arm: vec.sub(drawn, site.reference) };
      });
    const whole = vec.add(...points.map(({ drawnArea }) => drawnArea));
    const normal = vec.unit(whole);
    const fill = size / Math.abs(vec.dot(whole, vec.from(site.station!.axes.map(([along]) => along))));
    if (!isNegligible([vec.dot(moment, normal), 0, 0], moment)) {
      context.fail("a pressure has no moment about the normal of its face", {
        key: "moment",
        hint: "twist the beam with a moment load",
      });
    }
    // The moments of the pressures that equal each of two coordinates of the face.
    const normals = vec.normalsOf(normal);
    const [first, second] = normals.map((axis) =>
      vec.add(...points.map(({ arm, drawnArea }) => vec.scale(fill * vec.dot(arm, axis), vec.cross(drawnArea, arm)))),
    );
    const determinant = vec.dot(normal, vec.cross(first, second));
    const slopes = [vec.cross(second, normal), vec.cross(normal, first)].map((row) =>
      vec.dot(moment, vec.scale(1 / determinant, row)),
    );
    const forces = points.map(({ position, area, arm }) => {
      const pressure = add(value, ...normals.map((axis, k) => mul(vec.dot(arm, axis), slopes[k])));
      return { value: vec.scale(mul(-fill, context.level, pressure), area), along: rate(position) };
    });
    context.addTerm({ forces });
  },
});
