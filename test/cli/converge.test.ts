import { expect, test } from "vitest";
import { estimate } from "../../cli/convergence.ts";
import { sandbox } from "./sandbox.ts";

const SIZES = [1 / 2, 1 / 3, 1 / 5, 1 / 11];

test("finds the order and the limit at any ratios", () => {
  const found = estimate(
    SIZES,
    SIZES.map((h) => 7 - 2 * h ** 3),
    7,
  );
  expect(found).toMatchObject({ status: "converging", isOrderSettled: true });
  expect([found.order, found.extrapolated, found.error]).toEqual([3, 7, 2 / 11 ** 3].map((x) => expect.closeTo(x, 8)));
});

test.each([
  ["not_converging", [1, 2, 4, 9]],
  ["not_converging", SIZES.map(Math.log)],
  ["not_converging", [1, -1, 1, -1]],
  ["oscillating", [2, 0.5, 1.1, 0.99]],
  ["round_off", [1, 1 + 1e-11, 1 - 3e-11, 1 + 9e-11]],
  ["round_off", [2, 1.1, 1, 1]],
])("says %s of %j", (status, values) => {
  expect(estimate(SIZES, values, 1)).toMatchObject({ status, order: null });
});

const SWING = `model "Swing" { space = planar }
param h = 0.1 s
param k = 1
body m: particle { center = [0, 0]; mass = 1; velocity = [0.1, 0] }
load coil: spring { on = m; to = ground.at([-1, 0]); stiffness = k }
output place = position(m)
analysis go: dynamic { duration = 1; step = h; integrator = hht { alpha = 0 } }
`;

test("the trapezoidal rule shows its second order", () => {
  const { status, stdout } = sandbox({ "a.mbs": SWING }).mbs(
    "converge",
    "a.mbs",
    "--param",
    "h",
    "--set",
    "k=4",
    "--json",
  );
  const { values, quantities } = JSON.parse(stdout);
  expect([status, values]).toEqual([0, [0.1, 0.05, 0.025, 0.0125]]);
  expect(quantities).toMatchObject([
    { name: "go.place.x", order: expect.closeTo(2, 1), extrapolated: expect.closeTo(0.05 * Math.sin(2), 7) },
    { name: "go.place.y", status: "round_off" },
  ]);
});

test("a param that is not there is a mistake", () => {
  const { status, stderr } = sandbox({ "a.mbs": SWING }).mbs("converge", "a.mbs", "--param", "n");
  expect([status, stderr]).toEqual([2, expect.stringContaining("choose from h, k")]);
});
