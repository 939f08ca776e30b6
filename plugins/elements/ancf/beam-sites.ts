import {
  type BeamMesh,
  type BeamProps,
  type BuildContext,
  div,
  interpolateCurrent,
  lagrange,
  mat,
  type Mat3,
  type Motion,
  mul,
  neg,
  parameter,
  type Pose,
  type Scalar,
  sectionAt,
  sub,
  sum,
  interpolate,
  vec,
  type Vec3,
} from "../../../core/index.ts";
import { applied, complianceOf, tensorOf } from "../../materials/voigt.ts";
import { asDrawn, asMoved, type Blend, type SlopeCell } from "./beam-cell.ts";
import type { SectionForces } from "./beam-forces.ts";
import type { BeamForm } from "./beam-form.ts";

/** What the sites of one mesh have in common. */
export interface SlopeBeam {
  readonly form: BeamForm;
  readonly mesh: BeamMesh;
  readonly body: BuildContext;
  readonly props: BeamProps;
  readonly forces: SectionForces;
}

const SLOPE_NAMES = ["slope", "height_slope", "width_slope"];

/** Of the section that r_y and, in space, r_z span. */
export const normalOf = ([y, z = vec.Z]: readonly Vec3[]): Vec3 => vec.cross(y, z);

/** From r_x, r_y and r_z, the measures that are constant while a section keeps its shape. */
export function shapeOfSection([, ...directors]: readonly Vec3[]): Scalar[] {
  const lengths = directors.map((director) => mul(0.5, vec.dot(director, director)));
  return directors.length === 1 ? lengths : [...lengths, vec.dot(directors[0], directors[1])];
}

/** The unit normal, local y and local z. The two slopes have an equal say in the twist. */
function axesOf(form: BeamForm, cell: SlopeCell, u: number, read: (blend: Blend) => Vec3): Mat3 {
  const directors = cell.directors(u).map(read);
  const normal = vec.unit(form.normal?.(cell, u, read) ?? normalOf(directors));
  if (directors.length === 1) return [normal, vec.perp(normal), vec.Z];
  const y = vec.unit(vec.add(vec.reject(directors[0], normal), vec.cross(directors[1], normal)));
  return [normal, y, vec.cross(normal, y)];
}

function orientationOf({ form, body }: SlopeBeam, cell: SlopeCell, u: number): Omit<Pose, "position"> {
  const now = axesOf(form, cell, u, asMoved);
  const drawn = axesOf(form, cell, u, asDrawn).map((axis) =>
    vec.from(axis.slice(0, body.dimension).map((part) => parameter(part as number))),
  );
  if (body.space === "spatial") {
    return { tangent: now[0], rotation: mat.add(...now.map((axis, i) => mat.outer(axis, drawn[i]))) };
  }
  const [cosine, sine] = [vec.dot(drawn[0], now[0]), vec.cross(drawn[0], now[0])[2]];
  let angle: Scalar | undefined;
  return {
    tangent: now[0],
    rotation: [[cosine, neg(sine), 0], [sine, cosine, 0], vec.Z],
    angle: () => (angle ??= body.unwrap(sine, cosine)),
  };
}

/** Interpolated from the nodes, since a slope between two that have turned apart is shorter than either. */
function distortionsOf(form: BeamForm, cell: SlopeCell, u: number): Scalar[] {
  const held = (slopes: readonly Vec3[]): Scalar[] => form.held?.(slopes) ?? shapeOfSection(slopes);
  const shares = lagrange(cell.degree, u, 1).flatMap((share, a) => {
    if (share === 0) return [];
    const slopes = cell.slopes(a / cell.degree);
    const drawn = held(slopes.map(asDrawn));
    return [held(slopes.map(asMoved)).map((value, k) => mul(share, sub(value, parameter(drawn[k] as number))))];
  });
  return shares[0].map((_, k) => sum(shares.map((values) => values[k])));
}

function componentsOf(cell: SlopeCell, u: number, dimension: number): Record<string, Scalar> {
  const entries = cell.slopes(u).flatMap(({ nodes, shapes }, k) => {
    if (k === 0 && !cell.hasAxialSlopes) return [];
    const change = interpolate(nodes, shapes).slice(0, dimension);
    return change.map((part, i) => [`${SLOPE_NAMES[k]}_${"xyz"[i]}`, part] as const);
  });
  return Object.fromEntries(entries);
}

/** The stress whose traction on a section is `traction`, and that leaves the sides of the beam free. */
function stressOf(traction: Vec3, normal: Vec3): Mat3 {
  const half = mat.outer(vec.sub(traction, vec.scale(mul(0.5, vec.dot(traction, normal)), normal)), normal);
  return mat.add(half, mat.transpose(half));
}

/** How the cross-section at a fraction of a cell moves. Its stress and strain are the means over it. */
export function motionOf(beam: SlopeBeam, cell: SlopeCell, u: number): Motion {
  const { form, mesh, body, props, forces } = beam;
  const orientation = orientationOf(beam, cell, u);
  const nominal = (): Vec3 => vec.scale(1 / sectionAt(props.section, cell.drawn, u).area, forces.at(cell, u).force);
  const state = form.state?.(cell, mesh, u);
  const stress = (): Mat3 => {
    const spread = state ? vec.norm(mat.column(mat.cofactor(state.deformationGradient()), 0)) : 1;
    return stressOf(vec.scale(div(1, spread), nominal()), orientation.tangent!);
  };
  const strain = (): Mat3 => {
    const [along, shearY, shearZ] = mat.apply(axesOf(form, cell, u, asMoved), nominal());
    const local = tensorOf(applied(complianceOf(props.material), [along, 0, 0, 0, shearZ, shearY]), 0.5);
    const { axes } = cell.drawn.at(u);
    return mat.product(mat.product(axes, local), mat.transpose(axes));
  };
  return {
    ...orientation,
    position: interpolateCurrent(cell.axisNodes, cell.axis(u, 0).shapes),
    distortions: distortionsOf(form, cell, u),
    components: componentsOf(cell, u, body.dimension),
    slopes: Object.fromEntries(cell.slopes(u).map((blend, k) => [SLOPE_NAMES[k], asMoved(blend)])),
    resultants: () => forces.at(cell, u),
    stress,
    strain: state?.strain ?? strain,
  };
}
