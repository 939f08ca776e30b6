import { mat, vec } from "../../../core/index.ts";
import { checkOrder } from "../../checks/convergence.ts";
import { checkMass } from "../../checks/mass.ts";
import { rigidMotionErrors } from "../../checks/rigid-motion.ts";
import { checkSites } from "../../checks/sites.ts";
import { checkTangent } from "../../checks/tangent.ts";
import { checkZeroEnergyModes } from "../../checks/zero-energy.ts";
import type { Family, Verdict } from "../../family.ts";
import type { Subject } from "../../subject.ts";
import { judge, mismatch } from "../../verdict.ts";
import { DENSITY, E, text } from "../plate/specimens.ts";
import { blockText, PROBED, SIZE, smallest } from "./specimens.ts";

const LINEAR = "analysis loaded: static { linear = true }";

function mass(subject: Subject): Verdict {
  const total = DENSITY * SIZE[0] * SIZE[1] * SIZE[2];
  const moments = { "of a block": SIZE.map((side) => (total * (vec.dot(SIZE, SIZE) - side ** 2)) / 12) };
  const inertia = { mass: total, center: vec.scale(0.5, SIZE), shifts: mat.IDENTITY, axes: mat.IDENTITY, moments };
  return checkMass(smallest(subject), inertia, 1);
}

/** Three unequal pressures on a block between three smooth walls, which every mesh must hold exactly. */
function patch(subject: Subject): Verdict {
  const [nu, pressures] = [0.3, [3, -2, 5]];
  const sides = ["x", "y", "z"].map(
    (axis, k) => `joint wall${k}: support { on = specimen.face(-${axis}); fix = [${axis}] }
    load push${k}: pressure { on = specimen.face(${axis}); value = ${pressures[k] * 1e-3} }\n`,
  );
  const readings = subject.solve(`${blockText(subject, [2, 1, 1], SIZE, nu)}${sides.join("")}
    output move = displacement(specimen.at(${text(PROBED[1])})); ${LINEAR}`);
  const total = pressures[0] + pressures[1] + pressures[2];
  const expected = pressures.map((own, k) => ((nu * total - (1 + nu) * own) * 1e-3 * PROBED[1][k]) / E);
  return judge([["displacement", mismatch(readings.vector("move"), expected), 1e-6]]);
}

/** A cantilever 20 times as long as thick under an even load, against Timoshenko's beam. */
function locking(subject: Subject): Verdict {
  const depth = 0.05;
  const readings = subject.solve(`${blockText(subject, [8, 1, 1], [1, depth, depth], 0)}
    joint root: fixed { on = specimen.face(-x) }
    load even: force { on = specimen; value = [0, 0, 1e-6] }
    output move = displacement(specimen.at([1, ${depth / 2}, ${depth / 2}])); ${LINEAR}`);
  const expected = (1e-6 / E) * (1.5 / depth ** 4 + 1.2 / depth ** 2);
  return judge([["cantilever on 8 cells", mismatch([readings.vector("move")[2]], [expected]), 0.03]]);
}

/** A bar that its own weight stretches by up to a fifth. With nu = 0, a stretch s takes the stress E s (s^2 - 1) / 2. */
function barError(subject: Subject, cells: number): number {
  const stressAt = (stretch: number): number => (stretch * (stretch ** 2 - 1)) / 2;
  const integralAt = (stretch: number): number => (3 * stretch ** 4) / 8 - stretch ** 2 / 4;
  const [atRoot, stretches] = [1.2, [1.17, 1.13, 1.1, 1.06, 1.02]];
  const places = stretches.map((stretch) => 1 - stressAt(stretch) / stressAt(atRoot));
  const outputs = places.map((x, k) => `output move${k} = displacement(specimen.at([${x}, 0.3, 0.1])).x\n`);
  const readings = subject.solve(`${blockText(subject, [cells, 1, 1], SIZE, 0)}${outputs.join("")}
    joint root: fixed { on = specimen.face(-x) }
    load weight: force { on = specimen; value = [${E * stressAt(atRoot) * SIZE[1] * SIZE[2]}, 0, 0] }
    analysis loaded: static { steps = 1 }`);
  const expected = stretches.map((s, k) => (integralAt(atRoot) - integralAt(s)) / stressAt(atRoot) - places[k]);
  return mismatch(
    places.map((_, k) => readings.number(`move${k}`)),
    expected,
  );
}

export const solid: Family = {
  spaces: ["spatial"],
  traits: [],
  checks: {
    tangent: (subject) => checkTangent(smallest(subject, "moving")),
    rigid_motion: (subject) => judge(rigidMotionErrors(smallest(subject))),
    zero_energy_modes: (subject) =>
      checkZeroEnergyModes(smallest(subject), subject.open(blockText(subject, [2, 1, 1])), 6),
    mass,
    patch,
    convergence: (subject) =>
      checkOrder({ "against a hanging bar": [2, 4].map((cells) => barError(subject, cells)) }, subject.claims.order),
    locking,
    sites: (subject) => checkSites(subject, smallest(subject), PROBED),
  },
};
