import { describe, expect, test } from "vitest";
import { mat, vec } from "../../../core/index.ts";
import { BRICK_SHAPES } from "../../../plugins/elements/ancf/brick.ts";
import { cellShapes } from "../../../plugins/elements/ancf/solid-basis.ts";
import { tetShapes } from "../../../plugins/elements/ancf/tet.ts";
import { REFERENCE_CELLS } from "../../../plugins/bodies/solid/cells.ts";
import { runModel } from "../../support/run.ts";
import { near, refusal, simulate } from "../models.ts";
import { bodyIn, CUBE, DENSITY, DOWN, E, LINEAR, NU, solid } from "../solids.ts";

/** The shapes of a cell that lies on its own local axes. */
function unitShapes(shapes, local) {
  const vertices = REFERENCE_CELLS[shapes.shape].corners;
  const cell = {
    index: 0,
    corners: [...vertices.keys()],
    tangent: (from, to) => vec.sub(vertices[to], vertices[from]),
  };
  return cellShapes(shapes, { shape: shapes.shape, vertices, cells: [cell] }, undefined)[0].at(local).shapes;
}

test("zhang2020/shape-functions", () => {
  // Evaluated by hand from equation (5) of Zhang, Grossi and Shabana (2020), and from the brick that they cite.
  const tet = unitShapes(tetShapes("published"), [0.2, 0.3, 0.4]);
  const brick = unitShapes(BRICK_SHAPES, [0.2, 0.3, 0.6]);
  const ofTet = [0.08, -0.0026666667, -0.003, -0.0026666667, 0.18, -0.0066666667, -0.035];
  [0, 1, 2, 3, 4, 5, 10].forEach((a, k) => near(tet[a], ofTet[k], 1e-7));
  [0.44, 0.021333333, 0.036, -0.066666667].forEach((value, k) => near(tet[12 + k], value, 1e-7));
  const ofBrick = [0.25088, 0.03584, 0.04704, 0.05376, 0.01152, -0.00864];
  [0, 1, 2, 3, 24, 27].forEach((a, k) => near(brick[a], ofBrick[k], 1e-7));
});

describe("curvature continuity", () => {
  const options = "shape = published; continuity = curvature";

  test("zhang2020/curvature-constraints", () => {
    // Section 7.2 of Zhang, Grossi and Shabana (2020).
    const unknowns =
      3 * bodyIn(solid("ancf_tet", CUBE, [1, 1, 1], { options })).solid.unknowns.flatMap(({ nodes }) => nodes).length;
    expect(96 - unknowns).toBe(18);
    expect(unknowns).toBe(78);
  });

  test("holds for any values of the unknowns that remain", () => {
    const { topPairs, bases, vertices } = bodyIn(
      solid("ancf_tet", "block([0, 0, 0], [2, 1, 0.5])", [2, 1, 1], { options }),
    ).solid;
    const secondDerivative = (cell, vertex, i, j) => {
      const [origin, ...others] = cell.corners.map((corner) => vertices[corner]);
      const toLocal = mat.inverse(mat.fromColumns(...others.map((other) => vec.sub(other, origin))));
      const { nodes, at } = bases[cell.index];
      const valueAt = (a, b) => {
        const point = vec.add(vertices[vertex], vec.scale(a, mat.IDENTITY[i]), vec.scale(b, mat.IDENTITY[j]));
        const { shapes } = at(mat.apply(toLocal, vec.sub(point, origin)));
        return nodes.reduce((total, node, k) => total + shapes[k] * Math.sin(node.index ** 2), 0);
      };
      return (valueAt(1, 1) - valueAt(1, -1) - valueAt(-1, 1) + valueAt(-1, -1)) / 4;
    };
    for (const pair of topPairs) {
      const [first, second] = pair[0].corners.filter((v) => pair[1].corners.includes(v)).sort((a, b) => a - b);
      for (const i of [0, 1, 2]) {
        near(...pair.map((cell) => secondDerivative(cell, first, i, (i + 1) % 3) + 1), 1e-9);
        near(...pair.map((cell) => secondDerivative(cell, second, i, i) + 1), 1e-9);
      }
    }
  });

  test("is refused on a large top", () => {
    expect(refusal(solid("ancf_tet", CUBE, [5, 4, 1], { options }))).toContain("at most 16 cells on its top");
  });
});

test.each([
  ["ancf_brick", ""],
  ["ancf_tet", "continuity = curvature"],
])("%s { %s } gives the exact quadratic field of a bar that hangs by its weight", (element, options) => {
  // Timoshenko and Goodier (1970), section 98. The top is pulled evenly, and the supports carry nothing.
  const weight = DENSITY * 9.81;
  const { last } = simulate(`${DOWN}${solid(element, "block([0, 0, 0], [0.5, 0.5, 1])", [1, 1, 2], { options })}
    joint west: support { on = b.face(-x); fix = [x] }; joint south: support { on = b.face(-y); fix = [y] }
    joint foot: support { on = b.at([0, 0, 0]); fix = [z] }
    load hanger: force { on = b.face(z); value = [0, 0, ${weight / 4}] }
    output move = displacement(b.at([0.4, 0.3, 0.8])); output pull = stress(b.at([0.4, 0.3, 0.8]), zz)${LINEAR}`);
  const shape = [-NU * 0.4 * 0.8, -NU * 0.3 * 0.8, (0.8 ** 2 + NU * 0.25) / 2];
  near(last.move, vec.scale(weight / E, shape), 1e-5);
  near(last.pull, weight * 0.8, 1e-5);
});

test.each([
  [3, 0],
  [25, 1],
])("tetrahedra %s times as long as wide get %s warnings", (length, count) => {
  const bar = solid("ancf_tet", `block([0, 0, 0], [${length}, 1, 1])`, [1, 1, 1]);
  const { warnings } = runModel(`${bar}joint root: fixed { on = b.face(-x) }${LINEAR}`);
  expect(warnings.filter((warning) => /too stiff in bending/.test(warning))).toHaveLength(count);
});
