import {
  BEAM_KEYS,
  type BeamCell,
  type BeamMesh,
  type BeamProps,
  type BuildContext,
  define,
  field,
  interpolateCurve,
  mat,
  type Motion,
  type Node,
  sectionAt,
  splineBasis,
  vec,
  type Vector3,
} from "../../../core/index.ts";
import { isZero } from "../../common/geometry.ts";
import { Behaviour } from "../continuum/behaviour.ts";
import { type Patch, patchesOf, patchLocator } from "./patch.ts";
import { type SolidBeam, SolidSpan } from "./solid-cell.ts";
import { plainPhysics } from "./solid-energy.ts";
import { sectionForces } from "./solid-forces.ts";
import { checkSection, rectangleOf, sectionBasis } from "./solid-section.ts";
import { sectionMotion } from "./solid-sites.ts";

const KEYS = {
  degree: field.integer("of the spline along the beam").within({ min: 1, max: 5 }).default(3),
  ans: field.boolean("assumed natural strains, against shear and membrane locking").default(true),
  eas: field.boolean("enhanced strains, against Poisson locking").default(true),
  mip: field.boolean("the mixed integration point method, which saves Newton iterations").default(true),
  section_degree: field
    .integer("the degree across a rectangle; above 1, neither eas nor mip is used")
    .within({ min: 1, max: 5 })
    .default(1),
  section_divisions: field.integer("the elements each way across a rectangle").within({ min: 1, max: 3 }).default(1),
  start_face: field.direction("the normal of a slanted face at the start, as at a mitre").optional(),
  end_face: field.direction("the same at the end").optional(),
};

type Given = BeamProps<typeof KEYS>;

/** A slanted face may lean this far from square: about 75 deg. */
const LEAST_COSINE = 0.25;
/** A section is read this share of a patch inside its ends, so that at a step it is the patch's own. */
const INSET = 1e-12;

function checkOptions(props: Given, context: BuildContext): void {
  const { material, ans, eas, mip, section_degree: across } = props;
  if (!material.stiffness && material.poissonsRatio === 0.5) {
    context.fail("a solid beam needs a material that can change its volume", {
      key: "material",
      hint: "write nu = 0.499 or less",
    });
  }
  if (across > 1 && props.section_divisions > 1) {
    context.fail("a section is refined by its degree or by its divisions", {
      key: "section_divisions",
      hint: "keep section_degree alone, which converges faster",
    });
  }
  const warn = (key: string, what: string): void =>
    context.warn(`without ${key} ${what}`, { key, hint: `leave \`${key}\` out` });
  if (!ans) warn("ans", "a slender beam locks in shear and stretch, and is too stiff");
  if (!eas && across === 1) warn("eas", "the beam is too stiff in bending where nu is not 0, however fine the mesh");
  if (!mip && across === 1) warn("mip", "a slender beam takes more iterations and smaller steps to the same result");
}

/** How far the faces lean along the beam, per length along y and z, at its start and its end. */
function slantsOf(mesh: BeamMesh, props: Given, body: BuildContext): Vector3[] {
  return (["start_face", "end_face"] as const).map((key, end) => {
    const normal = props[key];
    if (!normal) return vec.ZERO;
    const [along, ...across] = mat.apply(mat.transpose(mesh.stations.at(-end)!.axes), normal);
    if (mesh.closed || mesh.stations[0].s > 0) {
      body.fail(`${key} needs an open beam without kinks`, { key: "path", hint: "make a beam of each stretch" });
    }
    if (Math.abs(along) < LEAST_COSINE) {
      body.fail(`${key} lies almost along the beam`, { key: "element", hint: "give the normal of the face" });
    }
    return [0, -across[0] / along, -across[1] / along];
  });
}

/** The control vectors of the rational spline that meets a vector field. That of an arc's normal is exact. */
function controlVectors({ curve }: Patch, vectorAt: (parameter: number) => Vector3): Vector3[] {
  const weighted = interpolateCurve(curve, (parameter) => {
    const { first, derivatives } = splineBasis(curve, parameter);
    const weight = derivatives[0].reduce((sum, shape, a) => sum + shape * curve.weights[first + a], 0);
    return vec.scale(weight, vectorAt(parameter));
  });
  return weighted.points.map((point, a) => vec.scale(1 / curve.weights[a], point));
}

/** For each control point of a patch: its position, and the slopes of the solid along y and z. */
function controlsOf(patch: Patch, mesh: BeamMesh, props: Given, slants: readonly Vector3[]): Vector3[][] {
  const first = rectangleOf(sectionAt(props.section, mesh.cells[0], 0));
  const [from, to] = [patch.breaks[0], patch.breaks.at(-1)!].map((end) => patch.lengthAt(end));
  const length = mesh.cells.at(-1)!.at(1).s;
  const [alongY, alongZ] = (["height", "width"] as const).map((size, k) =>
    controlVectors(patch, (parameter) => {
      const { s, axes } = patch.stationAt(parameter);
      const own = rectangleOf(props.section.at(s + INSET * (from + to - 2 * s)));
      const lean = slants[0][k + 1] + (s / length) * (slants[1][k + 1] - slants[0][k + 1]);
      return vec.scale(own[size] / first[size], vec.add(mat.column(axes, k + 1), vec.scale(lean, mat.column(axes, 0))));
    }),
  );
  return patch.curve.points.map((point, a) => [point, alongY[a], alongZ[a]]);
}

function discretise(mesh: BeamMesh, body: BuildContext, props: Given): (cell: BeamCell, u: number) => Motion {
  const { material, section, section_degree: across, section_divisions: divisions } = props;
  if (mesh.straightAtRest && mesh.cells.some((cell) => !isZero(cell.at(0.5).curvature))) {
    body.fail("a solid beam is free of stress as drawn", { key: "rest", hint: "write rest = drawn, or use iga_beam" });
  }
  checkSection(props, mesh.cells[0].at(0.5).s, across * divisions > 1, body);
  const basis = sectionBasis(rectangleOf(sectionAt(section, mesh.cells[0], 0)), across, divisions);
  const behaviour = new Behaviour(material, false);
  const cures = { ans: props.ans, eas: props.eas && across === 1, mip: props.mip && across === 1 };
  const { density } = material;
  const beam: SolidBeam = { ...cures, section, basis, behaviour, density, plain: plainPhysics(behaviour) };
  const [patches, slants] = [patchesOf(mesh, props.degree), slantsOf(mesh, props, body)];
  const all: Node[][] = [];
  const spans = patches.map((patch, p) => {
    const controls = controlsOf(patch, mesh, props, slants);
    controls.forEach((vectors, a) => {
      if (a === 0 && p > 0) return;
      const isClosing = mesh.closed && p === patches.length - 1 && a === controls.length - 1;
      const node = (_: unknown, k: number): Node => body.node(k ? "direction" : "position", vectors[k] ?? vec.ZERO);
      all.push(isClosing ? all[0] : Array.from({ length: basis.count }, node));
    });
    const sections = all.slice(-controls.length);
    return patch.breaks.slice(1).map((_, element) => new SolidSpan(patch, element, sections));
  });
  for (const span of spans.flat()) span.addTo(body, beam);
  const locate = patchLocator(patches);
  const forces = spans.map((own, p) => sectionForces(patches[p], own, beam));
  return (cell, u) => {
    const { patch, element, parameter } = locate(cell, u);
    const span = spans[patch][element];
    const station = cell.at(u);
    const motion = sectionMotion(span.sections, span.along(parameter)[0], basis, station);
    return { ...motion, resultants: () => forces[patch](station.s, motion) };
  };
}

export const igaSolidBeam = define("element", {
  name: "iga_solid_beam",
  summary: "A beam as a spline solid with displacements alone: it takes any solid material, and its section deforms.",
  source: "Shafqat, Weeger and Xu (2024)",
  family: "beam",
  spaces: ["spatial"],
  conformance: { notClaimed: { patch: "a bilinear section has the torsion constant 4 Iy Iz / (Iy + Iz)" } },
  keys: { ...BEAM_KEYS, ...KEYS },
  create(props, context) {
    checkOptions(props, context);
    const { material, section } = props;
    return { family: "beam", material, section, discretise: (mesh, body) => discretise(mesh, body, props) };
  },
});
