import { mat, type Vector3 } from "../../../core/index.ts";
import { checkOrder } from "../../checks/convergence.ts";
import type { Verdict } from "../../family.ts";
import type { Subject } from "../../subject.ts";
import { judge, mismatch } from "../../verdict.ts";
import { E, endText, type Layout, plateText, pointOf, rectangle, siteText, text, turned } from "./specimens.ts";

const LINEAR = "analysis loaded: static { linear = true }";
const THIN = 1e-3;

/** An even tension, which every mesh must hold exactly. */
export function patchTest(subject: Subject): Verdict {
  const layout = rectangle(subject, [3, 2], 0.7, 0.1);
  const { width, thickness, nu } = layout;
  const strain = 1e-7;
  const pull = E * strain * width * thickness;
  const readings = subject.solve(`${plateText(subject, layout)}
    joint first: support { on = ${siteText(layout, 0, 0)}; fix = [x, y, z] }
    joint second: support { on = ${siteText(layout, 1, 0)}; fix = [y, z] }
    joint third: support { on = ${siteText(layout, 0, 1)}; fix = [z] }
    load behind: force { on = ${endText(layout, 0)}; value = [${-pull}, 0, 0] }
    load ahead: force { on = ${endText(layout, 1)}; value = [${pull}, 0, 0] }
    output move = displacement(${siteText(layout, 0.55, 0.8)}); ${LINEAR}`);
  const [x, y] = pointOf(layout, 0.55, 0.8);
  return judge([["displacement", mismatch(readings.vector("move"), [strain * x, -nu * strain * y, 0]), 1e-6]]);
}

/** Navier's series for the middle of a simply supported rectangle, for a unit of pressure over stiffness. */
function navier(width: number): number {
  let total = 0;
  for (let m = 1; m < 200; m += 2) {
    for (let n = 1; n < 200; n += 2) total += (-1) ** ((m + n) / 2 - 1) / (m * n * (m * m + (n / width) ** 2) ** 2);
  }
  return (16 * total) / Math.PI ** 6;
}

function navierError(subject: Subject, cells: number, thickness: number): number {
  const layout = rectangle(subject, [cells, cells], 0.7, thickness);
  const stiffness = (E * thickness ** 3) / (12 * (1 - layout.nu ** 2));
  const side = (b: number): string => `specimen.edge(${text(pointOf(layout, 0, b))}, ${text(pointOf(layout, 1, b))})`;
  const supports = [0, 1].map(
    (k) => `joint end${k}: support { on = ${endText(layout, k)}; fix = [y, z, rx] }
    joint side${k}: support { on = ${side(k)}; fix = [x, z, ry] }\n`,
  );
  const readings = subject.solve(`${plateText(subject, layout)}${supports.join("")}
    load even: force { on = specimen; value = [0, 0, ${stiffness * layout.width}] }
    output move = displacement(${siteText(layout, 0.5, 0.5)}); ${LINEAR}`);
  return mismatch([readings.vector("move")[2]], [navier(layout.width)]);
}

export function convergence(subject: Subject): Verdict {
  const errors = [4, 8].map((cells) => navierError(subject, cells, THIN));
  return checkOrder({ "against Navier's plate": errors }, subject.claims.order);
}

/** A thin strip, curved as drawn, that a force at its end bends without stretching it. */
function archError(subject: Subject): number {
  const layout = { ...rectangle(subject, [8, 1], 0.2, THIN), nu: 0 };
  const surface = `revolved(line([1, 0, 0], [1, 0, ${layout.width}]), z, [0, 0, 0], 90 deg)`;
  const edge = (x: number, y: number): string => `specimen.edge([${x}, ${y}, 0], [${x}, ${y}, ${layout.width}])`;
  const readings = subject.solve(`${plateText(subject, layout, surface)}
    joint root: fixed { on = ${edge(1, 0)} }
    load tip: force { on = ${edge(0, 1)}; value = [0, ${(E * layout.width * THIN ** 3) / 12}, 0] }
    output move = displacement(specimen.at([0, 1, 0])); ${LINEAR}`);
  return mismatch(readings.vector("move"), [1 / 2, Math.PI / 4, 0]);
}

export function locking(subject: Subject): Verdict {
  return judge([
    ["thin plate on 8 x 8 cells", navierError(subject, 8, THIN), 0.03],
    ["thin arch on 8 cells", archError(subject), 0.03],
  ]);
}

/** In the plate's own axes. */
function cornerMove(subject: Subject, layout: Layout): Vector3 {
  const readings = subject.solve(`${plateText(subject, layout)}
    joint root: fixed { on = ${endText(layout, 0)} }
    load tip: force { on = ${siteText(layout, 1, 1)}; value = ${text(mat.apply(layout.axes, [3, 2, 1]))} }
    output move = displacement(${siteText(layout, 1, 0)}); ${LINEAR}`);
  return mat.apply(mat.transpose(layout.axes), readings.vector("move"));
}

export function orientation(subject: Subject): Verdict {
  const layout = rectangle(subject, [2, 2], 0.7, 0.1);
  const [plain, skew] = [layout, turned(layout)].map((each) => cornerMove(subject, each));
  return judge([["displacement of a cantilever in skew axes", mismatch(skew, plain), 1e-6]]);
}
