import { describe, expect, test } from "vitest";
import { rate } from "../../core/index.ts";
import { at, compile, filesOf, keysOf, onlyError, outputOf, PLANAR, sound } from "./mocks.ts";

const BODY = "body b: rigid\n";

test.each([
  ["-2^2", -4, ""],
  ["2^3^2 + 2^-1", 512.5, ""],
  ["2. + .5 + 1e-1", 2.6, ""],
  ["7800 kg/m^3", 7800, "kg/m^3"],
  ["5 kN·m", 5000, "N*m"],
  ["2 kJ", 2000, "J"],
  ["3 mm²", 3e-6, "m^2"],
  ["2 g/(cm*s)", 0.2, "Pa*s"],
  ["4 1/min", 4 / 60, "1/s"],
  ["1 psi", 6894.757293168, "Pa"],
  ["1 lbf*ft", 1.3558179483314, "N*m"],
  ["1 slug", 14.5939029372, "kg"],
  ["1 hp", 745.69987158227, "W"],
  ["30°", Math.PI / 6, "rad"],
  ["1500 rpm", 50 * Math.PI, "rad/s"],
  ["2 m / 4", 0.5, "m"],
  ["2 m/4", 0.5, "m"],
  ["2 m*cos(0)", 2, "m"],
  ["1 m + 2", 3, "m"],
  ["sqrt(9 m^2)", 3, "m"],
  ["norm([3, 4] mm)", 0.005, "m"],
  ["dot([1, 2, 3] N, [0, 1 m, 0])", 2, "N*m"],
  ["cross(x, y).z", 1, ""],
  ["atan2(1 m, 1000 mm)", Math.PI / 4, ""],
  ["max(1 m, 2, 3 mm) + min([4, 5])", 6, "m"],
  ["mod(-1, 3) + round(-2.5) + ceil(1.2) + floor(0.3 / 0.1) + sign(-4 m)", 3, ""],
  ["log10(1000) + log(exp(2))", 5, ""],
  ["if(0.1 * 3 == 0.3 and not 1 > 2, 1, 1 / 0)", 1, ""],
  ["if(false and 1 / 0 > 1 or 2 >= 2, 7, 8)", 7, ""],
  ["[[1, 2], [3, 4]][2, 1]", 3, ""],
  ["gust(3 s) + gust(1 s, growth = 4)", 10, "m/s"],
  [`1${" + 1".repeat(9999)}`, 10000, ""],
])("value %#", (expression, value, unit) => {
  const output = outputOf(expression);
  expect(output.value / value).toBeCloseTo(1, 10);
  expect(output.unit).toBe(unit);
});

test.each([
  ["param L = 2\nlet a = 2 m*L", /2 m \* L for the name, or 2 m \* \(1 L\)/],
  ["let a = 2 m/s*t", /2 m\/s \* t/],
  ["let a = 5 in", /"inch"/],
  ["let a = 5 mpa", /"MPa" or "mPa"/],
  ["let a = 2 pi", /2 \* pi/],
  ["let a = 1/4 rev", /divisor or for the quotient/],
  ["let a = 4 mm ^ 3", /unit or for the value/],
  ["let a = 1 m + 1 s", /cannot add a value in m and a value in s/],
  ["let a = [1 m, 2] m", /second unit/],
  ["let a = sin(2 m)", /pure number/],
  ["let a = sin(5 Hz * t)", /counts turns/],
  ["let a = 1 / 0", /^1 \/ 0 \| this is infinite/],
  ["let a = t / 0", /infinite/],
  ["let a = 2 + sqrt(-1)", /^sqrt\(-1\) \| this is not a number/],
  ["let a = x * y", /dot\(a, b\)/],
  ["let a = [1, 2][3]", /no item 3/],
  ["let a = sinn(1)", /did you mean "sin"/],
  ["let a = sqrt(2,5)", /decimal comma/],
  ["let a = ramp(t, 2 s, 1 s)", /ends before it starts/],
  ["let a = typo", /unknown name "typo"/],
  ["param a = 2 * t", /must be a constant/],
  ["let L = 1 m\nmaterial m: elastic { E = 2 * L }", /^2 \* L \| "E" needs a value in Pa/],
  [`${BODY}joint j: revolute { on = b; speed = 5 Hz * ramp(t, 0, 1) }`, /rev\/s/],
  ["analysis m: modal { below = 100 rad/s }", /divide it by 2 \* pi/],
  [`${BODY}joint j: prescribed { on = b; displacement = 2 m * t * x }`, /needs a value in m/],
  [`${BODY}output o = position(b).x + velocity(b).x`, /cannot add/],
])("%s is refused", (source, expected) => {
  expect(onlyError(source)).toMatch(expected);
});

test.each([
  "2 m/s * t",
  "2 m/s * (t - 1)",
  "1 m * (1 + 0.1 * t)",
  "0.3 m * sin(3 * t)",
  "3 * t^2",
  "1 m * sin(2 * pi * 5 Hz * t)",
  "1 m * sin(2 * pi * t * 5 Hz)",
  "1 m * sin(t * 2 * pi * 5 Hz)",
])("%s is a length", (expression) => {
  const source = `${BODY}joint j: prescribed { on = b; displacement = ${expression} * x }`;
  expect(compile(source).diagnostics).toEqual([]);
});

test("a model without units may mix its measurements with its numbers", () => {
  const output = outputOf("0.5 * m * norm(velocity(b))^2 + energy()", `${BODY}param m = 2`);
  expect(output.unit).toBe("J");
  expect(output.measurements.map(({ call }) => call.type)).toEqual(["velocity", "energy"]);
});

test("a frequency times 2 pi is an angular speed", () => {
  const compiled = sound(`${BODY}param f = 5 Hz\njoint j: revolute { on = b; speed = 2 * pi * f }`);
  expect(keysOf(compiled, "j").speed).toBeCloseTo(10 * Math.PI, 12);
});

test("in a planar model the axes have two components, and a cross product is a number", () => {
  expect(outputOf("[1, 2] + 3 * x", PLANAR).value).toEqual([4, 2]);
  expect(outputOf("cross([2, 0], y)", PLANAR).value).toBe(2);
  expect(outputOf("cross(z, [2, 0])", PLANAR).value).toEqual([0, 2]);
});

describe("at a kink in time, the slope is that of the piece to come", () => {
  test.each([
    ["ramp(t, 1 s, 3 s)", 1, 0, 0.5],
    ["ramp(t, 1 s, 3 s)", 3, 1, 0],
    ["ramp(t, 1 s, 1 s)", 1, 1, 0],
    ["smooth(t, 0, 2)", 1, 0.5, Math.PI / 4],
    ["max(0, t - 1)", 1, 0, 1],
    ["max(t - 1, 0)", 1, 0, 1],
    ["min(t, 1)", 1, 1, 0],
    ["min(1, t^2)", 1, 1, 0],
    ["max(0, sin(t))", 0, 0, 1],
    ["abs(1 - t)", 1, 0, 1],
    ["if(t > 1, 2 * t, 2)", 1, 2, 2],
    ["if(t <= 1, 2 * t, 2)", 1, 2, 0],
    ["if(t > 0, 5, 0)", 0, 0, 0],
    ["if(t >= 0 and t < 1, 5, 0)", 0, 5, 0],
  ])("%s at %d", (expression, t, value, slope) => {
    const formula = outputOf(expression).value;
    expect(at(formula, t)).toBeCloseTo(value, 14);
    expect(at(rate(formula), t)).toBeCloseTo(slope, 14);
  });
});

describe("tables", () => {
  const files = filesOf({
    "load.csv": '# measured\r\ntime [ms],force [kN],"travel (mm)"\r\n0,1,0\r\n1000,3,5\r\n2000,2,6\r\n',
    "german.csv": "t;F\n0;0,5\n2;1,5\n",
    "plain.csv": "0,1\n1,2\n",
    "falls.csv": "0,1\n2,2\n1,3\n",
    "gap.csv": "t,F\n0,1\n1,n/a\n",
    "commas.csv": "t,F\n0,1\n1,2,5\n",
  });
  const table = (args) => outputOf(`table(${args})`, "", { files });

  test("interpolate in the units of the header, and hold their ends", () => {
    const { value, unit } = table('"load.csv", t');
    expect(unit).toBe("N");
    expect([-1, 0.5, 1.5, 9].map((t) => at(value, t))).toEqual([1000, 2000, 2500, 2000]);
    expect([-1, 0, 1, 2].map((t) => at(rate(value), t))).toEqual([0, 2000, -1000, 0]);
    expect([-1, 0, 0.5, 1, 2].map(value.primitive.piece)).toEqual([0, 1, 1, 2, 3]);
  });

  test("choose a column, and read other dialects", () => {
    expect(table('"load.csv", 1 s, "travel"').value).toBe(0.005);
    expect(table('"load.csv", 1 s, 3').value).toBe(0.005);
    expect(table('"german.csv", 1').value).toBe(1);
    expect(table('"plain.csv", 0.25').value).toBe(1.25);
  });

  test.each([
    ['"falls.csv", t', /does not rise at line 3/],
    ['"gap.csv", t', /line 3 of "gap.csv" has "n\/a"/],
    ['"commas.csv", t', /line 3 .* more than 2 cells/],
    ['"load.csv", t, "forse"', /did you mean "force"/],
    ['"load.csv", 1 m', /needs a value in s/],
    ['"none.csv", t', /no such file/],
  ])("table(%s) is refused", (args, expected) => {
    expect(onlyError(`let a = table(${args})`, { files })).toMatch(expected);
  });
});
