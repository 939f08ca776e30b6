import { expect, test } from "vitest";
import { cantilever, near, PLANE, simulate, SPACES, STATIC } from "../models.ts";

const FORCES = `
  output shear = [shear_force(b.start), shear_force(b.at(0.3))]
  output moment = [bending_moment(b.start), bending_moment(b.at(0.3))] ${STATIC}`;

test("a stepped beam has each section on its own side of the step", () => {
  const { last } = simulate(`${PLANE}
    material m: elastic { E = 12e12; density = 1 }
    section stepped: rectangle { width = 1 mm; height = if(s < 0.5 m, 2 mm, 1 mm) }
    element e: ancf_cable { material = m; section = stepped }
    body b: beam { element = e; path = line([0, 0], [1, 0]); divisions = 2 }
    joint clamp: fixed { on = b.start }
    load f: force { on = b.end; value = [0, 1e-4] }
    output tip = displacement(b.end).y ${STATIC}`);
  near(last.tip, (1e-4 * (0.875 / 8 + 0.125)) / 3);
});

test("the section forces under an even load are exact on four elements", () => {
  const { last } = simulate(`${PLANE}${cantilever(SPACES[0].v)}
    load f: distributed { on = b; value = [0, 0.1] } ${FORCES}`);
  near(last.shear, [0.1, 0.07]);
  near(last.moment, [0.05, 0.05 * 0.7 ** 2]);
});

test("a point load is not spread over its neighbours", () => {
  const { last } = simulate(`${PLANE}${cantilever(SPACES[0].v)}
    load f: force { on = b.at(0.25); value = [0, 0.1] } ${FORCES}`);
  near(last.shear, [0.1, 0]);
  expect(last.moment[0]).toBeCloseTo(0.025, 7);
});
