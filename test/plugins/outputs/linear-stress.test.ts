import { test } from "vitest";
import { EAST, expectWithin, finals, LINEAR, plate, SQUARE, WEST } from "../plates.ts";

test("a linear analysis keeps the measures of stress that do not change sign with the load", () => {
  const { principal, equivalent } = finals(`${plate("ancf_thin_plate", SQUARE, [1, 1], { h: 0.1, nu: 0 })}
    joint root: fixed { on = ${WEST} }; load pull: force { on = ${EAST}; value = [3, 0, 0] }
    output principal = stress(p.at([0.5, 0.5, 0])); output equivalent = von_mises(p.at([0.5, 0.5, 0]))${LINEAR}`);
  expectWithin(principal, 30, 1e-6);
  expectWithin(equivalent, 30, 1e-6);
});
