import { describe, expect, test } from "vitest";
import { ball, dynamic, g, INSTANT, near, nearZ, PLANE, refusal, simulate, SPACE, SPACES, STATIC } from "../models.ts";

/** The motion of x'' + 2 x' + 26 x = 0 from x = 0 with x' = 1. */
const decaying = (t) => (Math.exp(-t) * Math.sin(5 * t)) / 5;

describe.each(SPACES)("in a $space model", ({ model, heavy, v, axial }) => {
  test.each([
    ["spring", `to = ground.at(${v(-2, 0)})`],
    ["spring", ""],
    ["bushing", ""],
    ["bushing", `to = ground.at(${v(-2, 1)})`],
  ])("a %s { %s } makes a damped oscillator", (type, keys) => {
    const { last } = simulate(`${model}
      body p: particle { center = ${v(0, 0)}; mass = 2; velocity = ${v(1, 0)} }
      load mount: ${type} { on = p; stiffness = 52; damping = 4; ${keys} }
      output place = position(p)
      ${dynamic(1, 2000)}`);
    near(last.place, [decaying(1), 0], 1e-4);
  });

  test.each([
    "torsion_spring { on = b; stiffness = 52; damping = 4 }",
    "bushing { on = b; rotational_stiffness = 52; rotational_damping = 4 }",
  ])("%s makes a damped torsional oscillator", (load) => {
    const { last } = simulate(`${model}${ball("b", v(0, 0), `angular_velocity = ${axial(1)}`)}
      load mount: ${load}
      output turn = rotation(b)
      ${dynamic(1, 2000)}`);
    nearZ(last.turn, decaying(1), 1e-4);
  });

  test.each([1.5, 0])("a mass hangs on a spring of length %d", (length) => {
    const { last } = simulate(`${heavy}
      body p: particle { center = ${v(0, -1)}; mass = 2 }
      joint guide: prismatic { on = p; axis = y }
      load coil: spring { on = p; to = ground.at(${v(0, 0)}); stiffness = 100; length = ${length} }
      output place = position(p)
      output total = energy()
      ${STATIC}`);
    const stretch = (2 * g) / 100;
    near(last.place, [0, -length - stretch]);
    near(last.total, 50 * stretch ** 2 - 2 * g * (length + stretch));
  });

  test("a spring keeps its stiffness while a static load rises", () => {
    const { all, loadFactor } = simulate(`${model}
      body p: particle { center = ${v(0, 0)}; mass = 2 }
      load coil: spring { on = p; stiffness = 100 }
      load pull: force { on = p; value = ${v(50, 0)} }
      output moved = displacement(p).x
      analysis run: static { steps = 4 }`);
    near(
      all.moved,
      loadFactor.map((factor) => factor / 2),
    );
  });

  test("a torsion spring counts whole turns from its relaxed angle", () => {
    const { last } = simulate(`${model}${ball("b", v(0, 0))}
      joint hinge: revolute { on = b }
      load coil: torsion_spring { on = b; stiffness = 2; angle = 1 }
      load twist: moment { on = b; value = ${axial(18)} }
      output rim = position(b.at(${v(1, 0)}))
      output stored = energy()
      ${STATIC}`);
    near(last.rim, [Math.cos(10), Math.sin(10)]);
    near(last.stored, 81);
  });

  test("a bushing's stiffnesses turn with `to`", () => {
    const { last } = simulate(`${model}${ball("b", v(0, 0))}
      body p: particle { center = ${v(0, 0)}; mass = 1 }
      joint motor: revolute { on = b; angle = pi / 2 }
      load mount: bushing { on = p; to = b; stiffness = ${model === PLANE ? "[10, 20]" : "[10, 20, 30]"} }
      load pull: force { on = p; value = ${v(1, 1)} }
      output moved = displacement(p)
      ${STATIC}`);
    near(last.moved, [1 / 20, 1 / 10]);
  });
});

test("a bushing in space turns about the moment on it", () => {
  const { last } = simulate(`${SPACE}${ball("b", "[0, 0, 0]")}
    load mount: bushing { on = b; stiffness = 1; rotational_stiffness = 10 }
    load twist: moment { on = b; value = [5, -10, 15] }
    output turn = rotation(b)
    ${STATIC}`);
  near(last.turn, [0.5, -1, 1.5]);
});

test.each([
  ["spring { on = p }", "resists nothing"],
  ["spring { on = p; stiffness = 1; length = 1 }", "no direction"],
  ["torsion_spring { on = p; stiffness = 1 }", "has no rotation"],
  ["bushing { on = p; rotational_stiffness = 1 }", "has no rotation"],
])("%s is refused", (load, message) => {
  expect(refusal(`${PLANE} body p: particle { center = [0, 0]; mass = 1 }\n load l: ${load}`)).toContain(message);
});

test("a spring that acts during one analysis lets go after it", () => {
  const { first } = simulate(`${PLANE}
    body p: particle { center = [0, 0]; mass = 2 }
    load stay: spring { on = p; stiffness = 100 }
    load latch: spring { on = p; to = ground.at([3, 0]); stiffness = 50; length = 0; during = [cock] }
    output pull = acceleration(p)
    analysis cock: static
    ${INSTANT}`);
  near(first.pull, [-50, 0]);
});
