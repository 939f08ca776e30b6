import {
  type BeamMesh,
  type BeamProps,
  type BuildContext,
  field,
  gaussLegendre,
  mul,
  parameter,
  type Props,
  rate,
  type Scalar,
  square,
  sum,
  type UsesOf,
  vec,
} from "../../../core/index.ts";
import type { SectionLaw, SectionState } from "../../sections/law.ts";
import type { HermiteCell } from "./cell.ts";
import { differenceWeights } from "./fd-stencil.ts";

export const NONLOCAL_KEYS = {
  nonlocal: field
    .word("a length scale in the inertia of the slope or of the curvature, or in the stiffness", [
      "none",
      "eringen",
      "fourth_order",
      "gradient",
    ])
    .default("none"),
  length_scale: field.number("that of a nonlocal beam", "m").notNegative().optional(),
};

export type Nonlocal = Props<typeof NONLOCAL_KEYS>;

interface Stretch {
  readonly mesh: BeamMesh;
  readonly law: SectionLaw;
  readonly elements: readonly HermiteCell[];
  /** For each cell, at its two Gauss points. */
  readonly states: readonly (() => SectionState[])[];
}

const SLOPE_RULE = gaussLegendre(3);
/** The places of the two curvatures among the strains. */
const BENDING = [4, 5];

export function checkNonlocal(props: BeamProps & Nonlocal & { mixed: boolean }, context: BuildContext): void {
  const { nonlocal, length_scale: scale } = props;
  const key = "nonlocal";
  if (nonlocal === "none") {
    if (scale === undefined) return;
    const hint = "add nonlocal = eringen, fourth_order or gradient";
    return context.warn("a classical beam has no use for a length scale", { key: "length_scale", hint });
  }
  if (scale === undefined) context.fail("a nonlocal beam needs a length scale", { key, hint: "add `length_scale`" });
  if (props.mixed) context.fail("the mixed model has no nonlocal form", { key, hint: "leave out `mixed`" });
  if (props.material.inelastic) {
    context.fail("a nonlocal beam needs an elastic material", { key, hint: "leave out `nonlocal`" });
  }
}

function addSlopeInertia({ law, elements }: Stretch, scale: number, body: BuildContext): void {
  for (const element of elements) {
    for (const { at, weight } of SLOPE_RULE) {
      const inertia = weight * element.cell.length * law.matricesAt(element.cell, at).mass * scale ** 2;
      const turning = rate(element.poseAt(at).tangent!);
      body.addTerm({ kineticEnergy: mul(parameter(inertia / 2), vec.dot(turning, turning)) });
    }
  }
}

function addCurvatureInertia({ mesh, law, states }: Stretch, scale: number, body: BuildContext): void {
  mesh.cells.forEach((cell, i) => {
    for (const { at, strains } of states[i]()) {
      const inertia = (cell.length / 2) * law.matricesAt(cell, at).mass * scale ** 4;
      body.addTerm({ kineticEnergy: mul(parameter(inertia / 2), sum(BENDING.map((k) => square(rate(strains[k]))))) });
    }
  });
}

/**
 * A cubic has no fourth derivative, so it is taken from the mean curvatures of three cells. Beyond an end that is free
 * to turn lies the opposite curvature, which makes that of the end zero. A clamp leaves the curvature free.
 */
function addGradientEnergy(stretch: Stretch, scale: number, body: BuildContext, usesOf: UsesOf): void {
  const { mesh, law, elements, states } = stretch;
  const { cells, closed } = mesh;
  const neighbour = (i: number, side: 1 | -1): { index: number; sign: number } | undefined => {
    if (closed || cells[i + side]) return { index: (i + side + cells.length) % cells.length, sign: 1 };
    const [rotation] = elements[i].fields[side < 0 ? "start" : "end"];
    return usesOf(rotation).some(({ kind }) => kind === "joint") ? undefined : { index: i, sign: -1 };
  };
  cells.forEach((cell, i) => {
    const [before, after] = [neighbour(i, -1), neighbour(i, 1)];
    if (!before || !after) return;
    const row = [before, { index: i, sign: 1 }, after];
    const offsets = row.map(({ index }, k) => ((k - 1) * (cell.length + cells[index].length)) / 2);
    const weights = differenceWeights(2, offsets);
    const stiffness = law.stiffnessAt(cell, 0.5);
    const fourth = (k: number): Scalar =>
      sum(
        row.flatMap(({ index, sign }, r) =>
          states[index]().map(({ strains }) => mul(parameter((sign * weights[r]) / 2), strains[k])),
        ),
      );
    const parts = BENDING.flatMap((j) =>
      BENDING.map((k) => mul(parameter((cell.length * scale ** 4 * stiffness[j][k]) / 2), fourth(j), fourth(k))),
    );
    body.addTerm({ strainEnergy: sum(parts) });
  });
}

function requireGradientFits({ mesh, elements }: Stretch, body: BuildContext): void {
  const hint = "use nonlocal = eringen or fourth_order";
  if (elements[0].fields.start[0].size > 1) body.fail("a gradient beam is planar", { key: "element", hint });
  if (mesh.stations[0].s > 0) body.fail("a gradient beam cannot have a kink", { key: "path", hint });
  if (mesh.cells.length < 3) body.fail("a gradient beam needs 3 divisions", { key: "divisions", hint: "use more" });
}

/** Adds the terms of Challamel et al. (2015) to those of the classical beam. */
export function addNonlocal({ nonlocal, length_scale: scale }: Nonlocal, stretch: Stretch, body: BuildContext): void {
  if (!scale) return;
  if (nonlocal === "eringen") addSlopeInertia(stretch, scale, body);
  if (nonlocal === "fourth_order") addCurvatureInertia(stretch, scale, body);
  if (nonlocal !== "gradient") return;
  requireGradientFits(stretch, body);
  body.whenConnected((usesOf) => addGradientEnergy(stretch, scale, body, usesOf));
}
