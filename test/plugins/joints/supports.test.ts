import { describe, expect, test } from "vitest";
import {
  ball,
  dynamic,
  EI,
  g,
  INSTANT,
  near,
  nearZ,
  PLANE,
  refusal,
  RHO_A,
  simulate,
  SPACE,
  SPACES,
  STATIC,
  STRIP,
} from "../models.ts";

const strip = (from, to) => `${STRIP} body b: beam { element = e; path = line(${from}, ${to}); divisions = 4 }\n`;
const P = 0.01;

describe.each(SPACES)("in a $space model", ({ model, heavy, v, axial }) => {
  test("a guided end moves without turning", () => {
    const { last } = simulate(`${model}${strip(v(0, 0), v(1, 0))}
      joint clamp: support { on = b.start; fix = [x, y, z, rx, ry, rz] }
      joint guide: support { on = b.end; fix = [rz] }
      load push: force { on = b.end; value = ${v(0, P)} }
      output tip = displacement(b.end).y
      output torque = reaction_moment(guide)
      ${STATIC}`);
    near(last.tip, P / (12 * EI));
    nearZ(last.torque, -P / 2);
  });

  test("a prescribed end bends a cantilever", () => {
    const { last } = simulate(`${model}${strip(v(0, 0), v(1, 0))}
      joint drive: prescribed { on = b.start; displacement = ${v(0, 0.5)}; rotation = ${axial(4)} }
      output tip = position(b.end)
      ${STATIC}`);
    near(last.tip, [Math.cos(4), 0.5 + Math.sin(4)]);
  });

  test("a prescribed body reports the force and moment that move it", () => {
    const { last } = simulate(`${heavy}${ball("b", v(1, 0))}
      joint drive: prescribed { on = b; displacement = ${v("t^2", 0)}; rotation = ${axial("4 * t^2")} }
      output rim = position(b.at(${v(2, 0)}))
      output force = reaction(drive)
      output torque = reaction_moment(drive)
      ${dynamic(1)}`);
    near(last.rim, [2 + Math.cos(4), Math.sin(4)]);
    near(last.force, [10, 5 * g]);
    nearZ(last.torque, 16, 1e-4);
  });

  test("a joint on a whole beam holds every node, and sums its reactions", () => {
    const { last } = simulate(`${heavy}${strip(v(0, 0), v(1, 0))}
      joint bed: fixed { on = b }
      load push: force { on = b.end; value = ${v(0, -2)} }
      output force = reaction(bed)
      output torque = reaction_moment(bed)
      ${STATIC}`);
    near(last.force, [0, RHO_A * g + 2]);
    nearZ(last.torque, 1);
  });

  test("a prescribed region turns about its middle", () => {
    const { last } = simulate(`${model}${strip(v(0, 0), v(2, 0))}
      joint drive: prescribed { on = b; rotation = ${axial("pi / 2")} }
      output tip = position(b.end)
      ${STATIC}`);
    near(last.tip, [1, 1]);
  });

  test("two beams that are welded end to end act as one", () => {
    const { last } = simulate(`${model}${strip(v(0, 0), v(1, 0))}
      body c: beam { element = e; path = line(${v(1, 0)}, ${v(2, 0)}); divisions = 2 }
      joint clamp: fixed { on = b.start }
      joint weld: fixed { on = c.start; to = b.end }
      load push: force { on = c.end; value = ${v(0, P)} }
      output tip = displacement(c.end).y
      output torque = reaction_moment(weld)
      ${STATIC}`);
    near(last.tip, (8 * P) / (3 * EI));
    nearZ(last.torque, -P);
  });
});

test.each([
  ["rx", [1, 0, 0]],
  ["rx, rz", [1, 0, 3]],
  ["rx, ry, rz", [1, 2, 3]],
])("a support of %s takes those parts of a moment", (fix, held) => {
  const { first } = simulate(`${SPACE}${ball("b", "[0, 0, 0]")}
    joint j: support { on = b; fix = [${fix}] }
    load twist: moment { on = b; value = [-1, -2, -3] }
    output torque = reaction_moment(j)
    ${INSTANT}`);
  near(first.torque, held);
});

test("a rotation vector may change its direction, and pass half a turn", () => {
  const { all } = simulate(`${SPACE}${ball("b", "[0, 0, 0]")}
    joint drive: prescribed { on = b; rotation = [3 * t, 4 * t^2, 0] }
    output turn = rotation(b)
    ${dynamic(1, 200)}`);
  near(all.turn[100], [1.5, 1, 0]);
  near(all.turn[200], [0.6 * (5 - 2 * Math.PI), 0.8 * (5 - 2 * Math.PI), 0]);
});

test("a hinge keeps a cable in space in its plane", () => {
  const { last } = simulate(`${SPACE}${strip("[0, 0, 0]", "[0, -1, 0]")}
    joint hinge: revolute { on = b.start }
    joint guide: support { on = b.end; fix = [x] }
    load push: force { on = b.end; value = [0, 0, ${P}] }
    output torque = reaction_moment(hinge)
    ${STATIC}`);
  near(last.torque, [P, 0, 0]);
});

test.each([
  [`${PLANE}${ball("b", "[0, 0]")} joint j: support { on = b; fix = [w] }`, "choose from x, y, rz"],
  [`${PLANE}${ball("b", "[0, 0]")} joint j: support { on = b; fix = [z] }`, "holds nothing"],
  [`${PLANE}${strip("[0, 0]", "x")} joint j: revolute { on = b }`, "do not lie on one line along the axis"],
  [`${PLANE}${strip("[0, 0]", "x")} joint j: distance { on = b; to = ground }`, "needs a single point"],
  [`${SPACE}${strip("[0, 0, 0]", "x")} joint j: revolute { on = b.start; axis = x; speed = 1 }`, "no twist"],
  [`${SPACE}${strip("[0, 0, 0]", "x")} joint j: prescribed { on = b.start; rotation = [t, t, 0] }`, "no twist"],
])("a joint that makes no sense is refused (%#)", (source, message) => {
  expect(refusal(source)).toContain(message);
});
