import {
  BEAM_KEYS,
  type BeamProps,
  type BuildContext,
  define,
  div,
  field,
  gaussLegendre,
  gaussLobatto,
  mul,
  type QuadratureRule,
  vec,
} from "../../../core/index.ts";
import { combined, moduliOf } from "../../materials/response.ts";
import { CONTINUUM_KEYS, type Response } from "../continuum/index.ts";
import { continuumForm, type Sampling } from "./beam-continuum.ts";
import { type BeamForm, beamOf, warnOfIdleOptions } from "./beam-form.ts";
import { type LineEnergy, lineForm } from "./beam-line.ts";
import { normalOf } from "./beam-sites.ts";

const KEYS = {
  order: field.integer("the degree of its shape functions").within({ min: 1, max: 2 }).default(2),
  energy: field
    .word("Reissner's beam theory, or a continuum with or without a cure for Poisson locking", [
      "reissner",
      "enhanced",
      "continuum",
    ])
    .default("reissner"),
  integration: field.word("along the axis; `full` locks", ["reduced", "full"]).default("reduced"),
  thickness_stiffness: field
    .number("a factor on EA as the stiffness of the section's height, in Reissner's energy")
    .positive()
    .default(1),
  ...CONTINUUM_KEYS,
};

type Props = BeamProps<typeof KEYS>;

const axialRule = ({ order, integration }: Props): QuadratureRule =>
  gaussLegendre(integration === "full" ? order + 1 : order);

/** At the reduced points the height would have a mode without energy. */
const atNodes = ({ order }: Props): QuadratureRule => gaussLobatto(order + 1);

/** Nachbagauer and others (2011), equations (26) to (31). */
function reissner(props: Props): LineEnergy[] {
  const beam: LineEnergy = {
    rule: axialRule(props),
    blends: (cell, u) => [...cell.slopes(u), ...cell.directors(u, 1)],
    strains([slope, director, change]) {
      const across = vec.unit(director);
      return [
        { value: vec.dot(normalOf([across]), slope), stiffness: "EA" },
        { value: vec.dot(across, slope), stiffness: "GAy" },
        { value: div(vec.cross(director, change)[2], vec.dot(director, director)), stiffness: "EIz" },
      ];
    },
  };
  const thickness: LineEnergy = {
    rule: atNodes(props),
    blends: (cell, u) => cell.directors(u),
    strains: ([director]) => [
      { value: mul(0.5, vec.dot(director, director)), stiffness: "EA", share: props.thickness_stiffness },
    ],
  };
  return [beam, thickness];
}

/** The enhanced energy keeps Poisson's coupling on the axis alone, and has the shear factor. */
function divided(props: Props, [response]: readonly Response[], shearFactor: number): Sampling[] {
  const { material, energy, integration } = props;
  const along = axialRule(props);
  if (material.law) return [{ along: gaussLegendre(props.order + 1), across: 2, response }];
  const [axial, height, shear] = [0, 1, 5].map((component) => moduliOf(material, [component]));
  const whole = moduliOf(material, [0, 1, 5]);
  const rest = combined(whole, -1, height);
  const through = energy === "enhanced" ? combined(axial, shearFactor, shear) : rest;
  const coupling = combined(combined(rest, -1, axial), -1, shear);
  return [
    { along, across: 2, response: { ...response, moduli: through } },
    { along: integration === "full" ? along : atNodes(props), across: 1, response: { moduli: height } },
    ...(energy === "enhanced" ? [{ along, across: 1, response: { moduli: coupling } }] : []),
  ];
}

function formOf(props: Props, context: BuildContext): BeamForm {
  const { material, section, energy, evaluation, integration } = props;
  const isIdle = {
    evaluation: evaluation !== "auto" && energy === "reissner",
    thickness_stiffness: props.thickness_stiffness !== 1 && energy !== "reissner",
  };
  warnOfIdleOptions(isIdle, energy, context);
  if (integration === "full") {
    context.warn("full integration locks in shear: a slender beam is too stiff unless its mesh is very fine", {
      key: "integration",
      hint: "write integration = reduced",
    });
  }
  if (energy === "reissner") return lineForm(reissner(props), props, context);
  const cure = {
    ...context,
    warn: (message, detail) => context.warn(message, { ...detail, hint: "write energy = reissner" }),
  } satisfies BuildContext;
  return continuumForm(
    { material, evaluation, section: { of: "beam", energy: energy === "enhanced" ? "split" : energy } },
    section,
    (responses, shearFactor) => divided(props, responses, shearFactor),
    cure,
  );
}

export const ancfShearBeam = define("element", {
  name: "ancf_shear_beam",
  summary: "A planar beam for large motion with shear. Each node has a position and a slope across the section.",
  source: "Nachbagauer and others (2011)",
  family: "beam",
  spaces: ["planar"],
  conformance: {
    order: 3,
    variants: [
      { options: "order = 1", order: 2 },
      { options: "energy = enhanced" },
      { options: "energy = enhanced; order = 1", order: 2 },
      { options: "energy = continuum", notClaimed: { locking: "Poisson's effect stiffens it in bending" } },
      { options: "integration = full", notClaimed: { locking: "it locks in shear" } },
    ],
  },
  keys: { ...BEAM_KEYS, ...KEYS },
  create: (props, context) => beamOf(formOf(props, context), props.order as 1 | 2, props),
});
