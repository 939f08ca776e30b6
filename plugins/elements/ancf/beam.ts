import {
  BEAM_KEYS,
  type BeamProps,
  type BuildContext,
  define,
  field,
  gaussLegendre,
  gaussLobatto,
  type SectionProperties,
} from "../../../core/index.ts";
import { combined, type Moduli, moduliOf } from "../../materials/response.ts";
import { CONTINUUM_KEYS, type Response } from "../continuum/index.ts";
import { continuumForm, type Sampling } from "./beam-continuum.ts";
import { elasticLineForm, SHEAR_FORMS } from "./beam-elastic-line.ts";
import { type BeamForm, beamOf, warnOfIdleOptions } from "./beam-form.ts";
import { splitForm } from "./beam-split.ts";

const KEYS = {
  energy: field
    .word("`split` converges to beam theory; the others are as published", ["split", "continuum", "elastic_line"])
    .default("split"),
  shear: field.word("how the elastic line measures its shear", SHEAR_FORMS).default("hu_washizu"),
  plane: field
    .word("what is zero across a planar continuum; by default strain if energy = continuum, else stress", [
      "strain",
      "stress",
    ])
    .optional(),
  ...CONTINUUM_KEYS,
};

/** Exact for a straight element. */
const EXACT = { along: gaussLegendre(5), across: 3 };

/**
 * At no more points than a slender beam can meet. The coupling of stretch and shear is no positive energy by itself,
 * so it shares the points of what acts through the section. Only the section's own change of shape is taken at the nodes.
 */
function reduced([through, centre]: readonly Response[], stretchAndShear: Moduli): Sampling[] {
  const coupling = combined(stretchAndShear, -1, through.moduli!);
  return [
    { along: gaussLobatto(3), across: 2, response: through },
    { along: gaussLobatto(3), across: 1, response: { moduli: coupling } },
    { along: gaussLobatto(2), across: 1, response: { moduli: combined(centre.moduli!, -1, coupling) } },
  ];
}

const isRound = ({ J, Iy, Iz }: SectionProperties): boolean => Math.abs(J - Iy - Iz) <= 1e-9 * J;

function formOf(props: BeamProps<typeof KEYS>, context: BuildContext): BeamForm {
  const { material, section, energy, shear, evaluation } = props;
  const isContinuum = energy === "continuum" || (energy === "split" && Boolean(material.law ?? material.notForBeams));
  const isIdle = {
    shear: shear !== "hu_washizu" && energy !== "elastic_line",
    plane: props.plane !== undefined && !isContinuum,
    evaluation: evaluation !== "auto" && !isContinuum,
  };
  warnOfIdleOptions(isIdle, energy, context);
  if (energy === "elastic_line") return elasticLineForm(props, shear, context);
  if (!isContinuum) return splitForm(props, context);
  if (energy === "split" && context.space === "spatial" && !isRound(section.at(0))) {
    context.warn("with this material the sections cannot warp, so twist meets their polar moment and not J", {
      key: "material",
      hint: "if twist matters, use a round section, or an elastic material",
    });
  }
  const plane = props.plane ?? (energy === "continuum" ? "strain" : "stress");
  const alongAxis = context.space === "planar" && plane === "stress" ? [0, 5] : [0, 4, 5];
  return continuumForm(
    { material, evaluation, plane, section: { of: "beam", energy } },
    section,
    (responses): Sampling[] =>
      responses.length === 1
        ? [{ ...EXACT, response: responses[0] }]
        : reduced(responses, moduliOf(material, alongAxis)),
    context,
  );
}

const LOCKS = { locking: "as published, its sections get thinner between the nodes as it bends" };
const THINS = { ...LOCKS, curved: "when it is bent from straight, that thinning adds to its energy" };

export const ancfBeam = define("element", {
  name: "ancf_beam",
  summary: "A beam for large motion with shear and twist. Each node has a position and a slope along each local axis.",
  source: "Omar and Shabana (2001); Garcia-Vallejo and others (2004); Schwab and Meijaard (2010)",
  family: "beam",
  conformance: {
    order: 4,
    variants: [
      { options: "energy = continuum", spaces: ["planar"], order: 2, notClaimed: THINS },
      {
        options: "energy = continuum",
        spaces: ["spatial"],
        order: 2,
        notClaimed: { ...THINS, patch: "a moment at the end also distorts a section that is not square" },
      },
      { options: "energy = elastic_line", notClaimed: LOCKS },
      { options: "energy = elastic_line; shear = hellinger_reissner", spaces: ["planar"], notClaimed: LOCKS },
      { options: "energy = elastic_line; shear = plain", spaces: ["planar"], notClaimed: LOCKS },
    ],
  },
  keys: { ...BEAM_KEYS, ...KEYS },
  create: (props, context) => beamOf(formOf(props, context), "hermite", props),
});
