import { describe, expect, test } from "vitest";
import { mat, vec } from "../../../core/index.ts";
import { Model } from "../../../index.ts";
import { cellRule } from "../../../plugins/bodies/solid/cells.ts";
import { dynamic, near, refusal, simulate, STATIC } from "../models.ts";
import { bodyIn, CUBE, DENSITY, DOWN, E, ELEMENTS, LINEAR, NU, solid } from "../solids.ts";

const tank = (shape, more = "") => `body tank: rigid { center = [1, 2, 3]; shape = ${shape}; mass = 1; ${more} }\n`;
const filled = (shape, depth, divisions, element = "ancf_brick") =>
  DOWN + tank(shape) + solid(element, `fill(tank, ${depth})`, divisions, { options: "evaluation = quadrature" });

test("the rule of a tetrahedron is exact to degree 7", () => {
  const total = cellRule("tetrahedron", 4).reduce(
    (sum, { local: [x, y, z], weight }) => sum + weight * x ** 2 * y * z ** 4,
    0,
  );
  near(total, (2 * 24) / 3628800, 1e-13);
});

test("like cells share their tables", () => {
  const kinds = (element) =>
    new Set(
      bodyIn(solid(element, "block([0.1, 7, 0], [1, 0.7, 0.3])", [3, 2, 2])).solid.bases.map((basis) => basis.likeness),
    ).size;
  expect(ELEMENTS.map(kinds)).toEqual([1, 10]);
});

describe("fill", () => {
  test.each([
    ["cylinder(1, 2)", 1.5, [4, 4, 1], "ancf_tet", 1.5 * Math.PI],
    ["cylinder(1, 4, y)", 0.5, [4, 1, 2], "ancf_brick", 4 * (Math.PI / 3 - Math.sqrt(3) / 4)],
    ["capsule(1, 6, x, 0.5)", 1, [6, 4, 3], "ancf_brick", 3 * Math.PI + Math.PI / 3],
  ])("of %s holds its volume within 0.1 %%", (shape, depth, divisions, element, volume) => {
    const body = bodyIn(filled(shape, depth, divisions, element));
    near(body.mass, DENSITY * volume, 1e-3);
    near(body.solid.fill.volume, volume, 1e-12);
  });

  test("lies against gravity, whichever way that points and the tank is turned", () => {
    const { vertices, fill } = bodyIn(`model "Test" { gravity = [1, -10, 0] }
      ${tank("box([2, 1, 4])", "orientation = rotate(x, 90 deg)")}${solid("ancf_brick", "fill(tank, 1)", [2, 1, 1])}`).solid;
    near(fill.surfacePoint, [1, 1, 3], 1e-12);
    const levels = vertices.filter(([, y]) => y > 0.5).map(([x, y]) => y - 0.1 * (x - 1));
    near(levels, Array(6).fill(1), 1e-12);
  });

  test.each([
    ["box([1, 1, 1])", 1.2, "write a depth of 1 m at most"],
    ["capsule(1, 2, z)", 1, "only be filled while it lies level"],
    ["cylinder(1, 2, [1, 0, 0.2])", 1, "neither stands nor lies level"],
  ])("of %s to %d m is refused", (shape, depth, message) => {
    expect(refusal(filled(shape, depth, [2, 2, 2]))).toContain(message);
  });
});

test("a capsule has the inertia of a stack of discs", () => {
  const { shape } = bodyIn(tank("capsule(0.7, 2, x, 0.4)"), "tank");
  const discs = Array.from({ length: 28000 }, (_, k) => {
    const x = 1e-4 * (k + 0.5) - 1.4;
    const squared = 0.49 * (1 - (Math.max(Math.abs(x) - 1, 0) / 0.4) ** 2);
    return vec.scale(1e-4 * Math.PI * squared, [1, squared / 2, squared / 4 + x * x]);
  });
  const found = vec.scale(shape.volume, [1, shape.gyration[0][0], shape.gyration[1][1]]);
  near(
    found,
    discs.reduce((a, b) => vec.add(a, b)),
    1e-7,
  );
});

describe.each(ELEMENTS)("a solid of %s", (element) => {
  test("follows a rigid body with every point of a fixed face", () => {
    const { last } = simulate(`${solid(element, CUBE, [1, 1, 1])}
      body base: rigid { center = [0, 0, 0]; mass = 1; inertia = [1, 1, 1] }
      joint turn: prescribed { on = base.center; rotation = [0, 0, 0.5] }
      joint glue: fixed { on = b.face(-x); to = base }
      load twist: moment { on = b.at([1, 1, 1]); value = [0, 0, 500] }
      output point = position(b.at([0, 0.3, 0.6])); output held = reaction_moment(glue)${STATIC}`);
    near(last.point, mat.apply(mat.rotation(vec.Z, 0.5), [0, 0.3, 0.6]), 1e-8);
    near(last.held, [0, 0, -500], 1e-5);
  });

  test("shrinks evenly under a pressure on its boundary", () => {
    const { last } = simulate(`${solid(element, CUBE, [1, 1, 1])}
      ${["x", "y", "z"].map((axis) => `joint ${axis}wall: support { on = b.face(-${axis}); fix = [${axis}] }`).join("\n")}
      load deep: pressure { on = b.boundary; value = 1 }; output size = volume(b)${LINEAR}`);
    near(1 - last.size, (3 * (1 - 2 * NU)) / E, 1e-4);
  });

  test("is drawn with pieces that fill it, and with its stress", async () => {
    const run = Model.fromText(
      `${solid(element, CUBE, [2, 1, 1], { nu: 0 })}
      joint root: fixed { on = b.face(-x) }; load pull: force { on = b.face(x); value = [1, 0, 0] }${LINEAR}`,
    ).start({ drawing: true });
    await run.finish();
    const { cells, reference } = run.drawing;
    const [count, edges, share] = element === "ancf_tet" ? [4, [1, 2, 3], 1 / 6] : [8, [1, 3, 4], 1];
    const point = (k) => [...reference.subarray(3 * cells.points[k], 3 * cells.points[k] + 3)];
    const volumes = cells.ends.map((end) =>
      mat.determinant(edges.map((k) => vec.sub(point(end - count + k), point(end - count)))),
    );
    near(share * volumes.reduce((a, b) => a + b), 1, 1e-12);
    const { values } = run.drawing.frame().fields.find(({ name }) => name === "von_mises");
    near([...values], [...values].fill(1), 1e-5);
  });
});

test("drag and damping slow a thrown solid", () => {
  const keys = "velocity = [2, 0, 0]; damping = rayleigh { mass = 1 }";
  const { last } = simulate(`${solid("ancf_brick", CUBE, [1, 1, 1], { keys })}
    load air: drag { on = b; linear = ${DENSITY} }; output center = center_of_mass(b)${dynamic(0.5, 50)}`);
  near(last.center, [1.5 - Math.exp(-1), 0.5, 0.5], 1e-3);
});

test.each(ELEMENTS)("%s rests on a plane with an even pressure", (element) => {
  const { last } = simulate(`${DOWN}${solid(element, CUBE, [1, 1, 1], { nu: 0 })}
    joint west: support { on = b.face(-x); fix = [x] }; joint south: support { on = b.face(-y); fix = [y] }
    contact floor: plane { on = b; stiffness = 1e8 }
    output carried = contact_force(floor); output sink = displacement(b.at([0.3, 0.8, 0])).z${STATIC}`);
  near(last.carried, [0, 0, DENSITY * 9.81], 1e-6);
  near(last.sink, (-DENSITY * 9.81) / 1e8, 0.01);
});

test("a capsule stands on the tip of its end", () => {
  const { last } = simulate(`${DOWN}${tank("capsule(1, 2, z, 0.5)")}
    joint guide: prismatic { on = tank.center; axis = z }; contact floor: plane { on = tank; point = [0, 0, 1.5] }
    output height = position(tank.center).z${dynamic(0.2, 40)}`);
  near(last.height, 3, 1e-3);
});

test.each([
  ["output far = position(b.at([2, 0.5, 0.5]))", "near that is [1, 0.5, 0.5]"],
  ["joint j: fixed { on = b.face([1, 1, 0]) }", "no flat face"],
  ['joint j: fixed { on = b.group("root") }', "physical groups of a mesh file"],
])("%s is refused", (line, message) => {
  expect(refusal(solid("ancf_brick", CUBE, [1, 1, 1]) + line)).toContain(message);
});
