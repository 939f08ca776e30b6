import { type Body, type BuildContext, define, field, gaussLegendre, type Section } from "../../../core/index.ts";
import { collocated, COLLOCATION_CLAIMS, COLLOCATION_KEYS, type CollocationCell } from "./collocation.ts";

const made = new WeakMap<Section, Map<string, CollocationCell[]>>();

function note(section: Section, cell: CollocationCell, { name }: BuildContext): void {
  const byBody = made.get(section) ?? new Map<string, CollocationCell[]>();
  made.set(section, byBody.set(name, [...(byBody.get(name) ?? []), cell]));
}

/** None, unless the body is a beam of this element. */
export const taylorCellsOf = ({ beam, name }: Body): readonly CollocationCell[] =>
  (beam && made.get(beam.section)?.get(name)) ?? [];

export const taylorBeam = define("element", {
  name: "taylor_beam",
  summary: "A straight, uniform, planar beam: one polynomial in each division, whose equation holds at Gauss points.",
  source: "Bahsi, Tatar and Cevik (2025)",
  family: "beam",
  spaces: ["planar"],
  conformance: { ...COLLOCATION_CLAIMS, required: "degree = 5" },
  keys: {
    ...COLLOCATION_KEYS,
    degree: field.integer("of the deflection in each division").within({ min: 5, max: 30 }).default(12),
  },
  create: (props) =>
    collocated(props, {
      name: "taylor_beam",
      rule: gaussLegendre(props.degree - 3),
      note: (cell, body) => note(props.section, cell, body),
    }),
});
