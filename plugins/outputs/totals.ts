import { define, type Definition, field, sum } from "../../core/index.ts";
import { centerOfMass } from "../common/mass.ts";

const OF_JOINT = { keys: { joint: field.reference("the joint", "joint") }, positional: ["joint"] } as const;
const OF_BODY = { keys: { body: field.reference("the body", "body") }, positional: ["body"] } as const;

function energyOutput(name: string, summary: string, reports: readonly string[]): Definition<"output"> {
  return define("output", {
    name,
    summary,
    keys: { body: field.reference("one body; by default the whole model", "body").optional() },
    positional: ["body"],
    result: { shape: "number", unit: "J" },
    create: ({ body }, context) => sum(reports.map((report) => context.total(report, body?.name))),
  });
}

export const totalOutputs = [
  define("output", {
    name: "reaction",
    summary: "The force that a joint applies to its `on` side.",
    ...OF_JOINT,
    result: { shape: "vector", unit: "N" },
    create: ({ joint }) => joint.reaction().force,
  }),
  define("output", {
    name: "reaction_moment",
    summary: "The moment that a joint applies to its `on` side, about that site. It includes the torque of a drive.",
    ...OF_JOINT,
    result: { shape: "axial", unit: "N*m" },
    create: ({ joint }) => joint.reaction().moment,
  }),
  define("output", {
    name: "contact_force",
    summary: "The total force of a contact on its `on` side.",
    keys: { contact: field.reference("the contact", "contact") },
    positional: ["contact"],
    result: { shape: "vector", unit: "N" },
    create: ({ contact }) => contact.force(),
  }),
  define("output", {
    name: "center_of_mass",
    summary: "Where the centre of mass of a body is.",
    ...OF_BODY,
    result: { shape: "vector", unit: "m" },
    create: ({ body }, context) =>
      centerOfMass(body, context) ??
      context.fail(`"${body.name}" has no mass`, { key: "body", hint: "give its material a density" }),
  }),
  define("output", {
    name: "volume",
    summary: "The volume of a body. That of a beam is taken undeformed.",
    ...OF_BODY,
    result: { shape: "number", unit: "m^3" },
    create: ({ body }, context) =>
      body.volume?.() ??
      context.fail(`"${body.name}" has no volume`, {
        key: "body",
        hint: "name a flexible body, or one with a `shape`",
      }),
  }),
  energyOutput("kinetic_energy", "The kinetic energy.", ["kineticEnergy"]),
  energyOutput("strain_energy", "The energy stored in flexible bodies.", ["strainEnergy"]),
  energyOutput("energy", "Kinetic and strain energy, with that of springs and of gravity, measured from the origin.", [
    "kineticEnergy",
    "strainEnergy",
    "potential",
  ]),
  define("output", {
    name: "constraint_error",
    summary: "The largest violation of a joint's condition on positions, in m or rad.",
    keys: {},
    positional: [],
    result: { shape: "number", unit: "m" },
    create: (_, context) => context.constraintError(),
  }),
];
