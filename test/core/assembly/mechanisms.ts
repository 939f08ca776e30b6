import { ModelError } from "../../../core/index.ts";
import { attemptModel } from "../../support/run.ts";

export const g = 9.81;
export const norm = (vector) => Math.hypot(...vector);
export const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
export const spread = (values) => largest(values.map((value) => value - values[0]));

export const TILTED = { space: "spatial", isTilted: true };
export const STATIC = "\nanalysis rest: static";
export const dynamic = (duration, keys = "") => `\nanalysis run: dynamic { duration = ${duration}; ${keys} }`;

/** The message of the mistake that a model is refused for. */
export function refusalOf(source) {
  try {
    return `it ended as ${attemptModel(source).status}`;
  } catch (error) {
    if (!(error instanceof ModelError)) throw error;
    return error.message;
  }
}

/** A ball of 1 kg and radius 0.1, level with its hinge and 1 from it. */
export const pendulum = ({ body = "", hinge = "" } = {}) => `model "m" { gravity = [0, 0, -${g}] }
  body bob: rigid { center = [1, 0, 0]; shape = sphere(0.1); mass = 1; ${body} }
  joint hinge: revolute { on = bob.at([0, 0, 0]); axis = y; ${hinge} }
  output speed = velocity(bob.center)
  output rate = acceleration(bob.center)
  output force = reaction(hinge)
`;

/** The model's header, `p(x, y)` as `origin + x * ex + y * ey`, and a uniform bar from a to b. */
export function plane({ space = "planar", size = 1, origin = 0, isTilted = false } = {}) {
  const [ex, ey, axis] = isTilted ? ["[2, 2, 1] / 3", "[-2, 1, 2] / 3", "[1, -2, 2] / 3"] : ["x", "y", "z"];
  const inertia = space === "planar" ? "J" : "[J, J, J]";
  const header = `model "m" { space = ${space}; gravity = -${g * size} * ey }
    let ex = ${ex}; let ey = ${ey}; let ez = ${axis}
    template bar(a, b, mass = ${size ** 3}) {
      let J = mass * dot(b - a, b - a) / 12; body it: rigid { center = (a + b) / 2; mass = mass; inertia = ${inertia} } }`;
  return { header, p: (x, y) => `((${origin} + ${size} * (${x})) * ex + (${origin} + ${size} * (${y})) * ey)` };
}

/** A crank of 1, a coupler of 4 and a rocker of sqrt(10), with feet 3 apart. The joints are on lines 6 to 9. */
export function fourBar({ crank = "", rocker = "", foot = [3, 0], couplerMass = 1, ...layout } = {}) {
  const { header, p } = plane(layout);
  return `${header}
    part crank: bar { a = ${p(0, 0)}; b = ${p(0, 1)} }; part rocker: bar { a = ${p(3, 0)}; b = ${p(4, 3)} }; part coupler: bar { a = crank.b; b = rocker.b; mass = ${couplerMass} * crank.mass }
    joint A: revolute { on = crank.it.at(crank.a); axis = ez; ${crank} }
    joint B: revolute { on = coupler.it.at(crank.b); to = crank.it; axis = ez }
    joint C: revolute { on = coupler.it.at(rocker.b); to = rocker.it; axis = ez }
    joint D: revolute { on = rocker.it.at(rocker.a); to = ground.at(${p(...foot)}); axis = ez; ${rocker} }
    output tip = dot(displacement(crank.it.at(crank.b)), ex)
    output gap = constraint_error()
    output total = energy()
  `;
}

/** Parallel cranks of length 1 at an angle to x, one apart, under one coupler or with a coupler for each pair. */
export function parallelogram({
  cranks = 2,
  angle = Math.PI / 2,
  drive = "",
  isLadder = false,
  spin = 0,
  ...layout
} = {}) {
  const { header, p } = plane(layout);
  const top = (i) => p(`${i} + cos(${angle})`, `sin(${angle})`);
  const couplers = isLadder
    ? `for i in 2..${cranks} {
        part link[i]: bar { a = crank[i - 1].b; b = crank[i].b }
        joint left[i]: revolute { on = link[i].it.at(crank[i - 1].b); to = crank[i - 1].it; axis = ez }
        joint right[i]: revolute { on = link[i].it.at(crank[i].b); to = crank[i].it; axis = ez } }`
    : `part link: bar { a = ${top(1)}; b = ${top(cranks)} }
      for i in 1..${cranks} { joint pin[i]: revolute { on = link.it.at(crank[i].b); to = crank[i].it; axis = ez } }`;
  const flywheel = `body wheel: rigid { center = crank[1].a; mass = 0; inertia = ${layout.space === "spatial" ? "[0, 0, 0]" : 0}; angular_velocity = ${spin} ${layout.space === "spatial" ? "* ez" : ""} }
    joint key: fixed { on = wheel.center; to = crank[1].it }`;
  return `${header}
    for i in 1..${cranks} { part crank[i]: bar { a = ${p("i", 0)}; b = ${top("i")} } }
    joint foot[1]: revolute { on = crank[1].it.at(crank[1].a); axis = ez; ${drive} }
    for i in 2..${cranks} { joint foot[i]: revolute { on = crank[i].it.at(crank[i].a); axis = ez } }
    ${couplers}
    ${spin === 0 ? "" : flywheel}
    let arm = position(crank[${cranks}].it.at(crank[${cranks}].b)) - crank[${cranks}].a
    output last = [dot(arm, ex), dot(arm, ey) ${layout.space === "spatial" ? ", 0" : ""}]
    output skew = norm(position(crank[1].it.at(crank[1].b)) - crank[1].a - arm)
    output gap = constraint_error()
    output total = energy()
  `;
}

export function bricard() {
  return `model "m" { gravity = [0, -9.81, 0] }
    let P = [[0, 0, 0], [1, 0, 0], [1, -1, 0], [1, -1, 1], [0, -1, 1], [0, 0, 1]]
    let axes = [y, z, x, y, z]
    for i in 1..5 {
      body bar[i]: rigid { center = (P[i] + P[i + 1]) / 2; shape = sphere(0.4); mass = 1 }
      joint hinge[i]: revolute { on = bar[i].at(P[i]); to = if(i == 1, ground, bar[i - 1]); axis = axes[i] }
    }
    joint hinge[6]: revolute { on = bar[5].at(P[6]); axis = x }
    output gap = constraint_error()
    output total = energy()
  `;
}

/** Bennett's linkage on the corners of a tetrahedron with equal opposite edges; each hinge is normal to its two links. */
export function bennett(drive = "") {
  const corners = [
    [1, 0.7, 0.4],
    [1, -0.7, -0.4],
    [-1, -0.7, 0.4],
    [-1, 0.7, -0.4],
  ];
  const axes = corners.map((corner, i) => {
    const [a, b] = [1, 3].map((k) => corners[(i + k) % 4].map((value, c) => value - corner[c]));
    const normal = [0, 1, 2].map((c) => a[(c + 1) % 3] * b[(c + 2) % 3] - a[(c + 2) % 3] * b[(c + 1) % 3]);
    return normal;
  });
  return `model "m" { gravity = [0, 0, -9.81] }
    let P = ${JSON.stringify(corners)}
    let axes = ${JSON.stringify(axes)}
    for i in 1..3 { body bar[i]: rigid { center = (P[i] + P[i + 1]) / 2; shape = sphere(0.4); mass = 1 } }
    joint hinge[1]: revolute { on = bar[1].at(P[1]); axis = axes[1]; ${drive} }
    for i in 2..3 { joint hinge[i]: revolute { on = bar[i].at(P[i]); to = bar[i - 1]; axis = axes[i] } }
    joint hinge[4]: revolute { on = bar[3].at(P[4]); axis = axes[4] }
    output corner = position(bar[3].at(P[3]))
    output gap = constraint_error()
    output total = energy()
  `;
}
