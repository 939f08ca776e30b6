import { vec } from "../../../core/index.ts";
import { checkOrder } from "../../checks/convergence.ts";
import { checkMass } from "../../checks/mass.ts";
import { checkTangent } from "../../checks/tangent.ts";
import { checkZeroEnergyModes } from "../../checks/zero-energy.ts";
import type { Family, Verdict } from "../../family.ts";
import type { Subject } from "../../subject.ts";
import { judge, mismatch } from "../../verdict.ts";

const [E, NU, DENSITY] = [2e6, 0.3, 1200];
const [THICK, THIN] = [0.1, 1e-4];
const LINEAR = "analysis loaded: static { linear = true }";

const bendingStiffness = (thickness: number): number => (E * thickness ** 3) / (12 * (1 - NU ** 2));

/** A disc of unit radius. */
function discText(subject: Subject, cells: number, thickness: number, more = ""): string {
  return `material stuff: elastic { E = ${E}; nu = ${NU}; density = ${DENSITY} }
    element tested: ${subject.element(`material = stuff; thickness = ${thickness}`)}
    body specimen: disc { element = tested; radius = 1; divisions = ${Math.max(cells, subject.claims.fewestCells)}${more} }\n`;
}

function zeroEnergyModes(subject: Subject): Verdict {
  const ring = subject.open(discText(subject, 1, THICK, "; inner_radius = 0.5"));
  return checkZeroEnergyModes(ring, subject.open(discText(subject, 3, THICK)), 1);
}

function mass(subject: Subject): Verdict {
  const inertia = { mass: DENSITY * Math.PI * THICK, center: vec.ZERO, shifts: [vec.Z], axes: [], moments: {} };
  return checkMass(subject.open(discText(subject, 3, THICK)), inertia, 1);
}

/** An even pull all round the rim, which every mesh must hold exactly. */
function patch(subject: Subject): Verdict {
  const strain = 1e-7;
  const tension = (E * THICK * strain) / (1 - NU);
  const readings = subject.solve(`${discText(subject, 3, THICK)}
    joint edge: support { on = specimen.rim; fix = [z] }
    load pull: force { on = specimen.rim; value = [${2 * Math.PI * tension}, 0, 0] }
    output move = displacement(specimen.at(0.55)); output forces = membrane_force(specimen.at(0.55)); ${LINEAR}`);
  return judge([
    ["displacement", mismatch(readings.vector("move"), [0.55 * strain, 0, 0]), 1e-6],
    ["forces", mismatch(readings.vector("forces"), [tension, tension, 0]), 1e-6],
  ]);
}

/** A thin clamped disc under the pressure that takes its centre down by 1/64 of its thickness. */
function clamped(subject: Subject, cells: number): { error: number; moment: number; shear: number } {
  const pressure = bendingStiffness(THIN) * THIN;
  const readings = subject.solve(`${discText(subject, cells, THIN)}
    joint edge: fixed { on = specimen.rim }
    load even: pressure { on = specimen; value = ${pressure} }
    output move = displacement(specimen.center)
    output moment = plate_moment(specimen.rim); output shear = plate_shear(specimen.rim); ${LINEAR}`);
  return {
    error: mismatch(readings.vector("move"), [0, 0, -THIN / 64]),
    moment: mismatch(readings.vector("moment"), [pressure / 8, (NU * pressure) / 8, 0]),
    shear: mismatch(readings.vector("shear"), [pressure / 2, 0, 0]),
  };
}

function sites(subject: Subject): Verdict {
  const { moment, shear } = clamped(subject, 32);
  return judge([
    ["moments at the rim", moment, 0.01],
    ["shear at the rim", shear, 1e-4],
  ]);
}

export const disc: Family = {
  spaces: ["spatial"],
  traits: [],
  checks: {
    tangent: (subject) => checkTangent(subject.open(discText(subject, 3, THICK), "moving")),
    zero_energy_modes: zeroEnergyModes,
    mass,
    patch,
    convergence: (subject) =>
      checkOrder(
        { "against Kirchhoff's plate": [16, 32].map((cells) => clamped(subject, cells).error) },
        subject.claims.order,
      ),
    locking: (subject) => judge([["thin disc on 16 cells", clamped(subject, 16).error, 0.02]]),
    sites,
  },
};
