import {
  add,
  BEAM_KEYS,
  type BeamCell,
  beamData,
  type BeamElement,
  type BeamMesh,
  type BuildContext,
  cellNodes,
  type Conformance,
  field,
  gaussLegendre,
  mat,
  type Motion,
  mul,
  neg,
  type Node,
  type Physics,
  planarMotion,
  type Props,
  type QuadratureRule,
  type Scalar,
  vec,
  type Vec3,
} from "../../../core/index.ts";
import { type NodeLists, type Sampling, type Values, valuesAt } from "../../sections/points.ts";
import { watchRotations } from "../rods/kinematics.ts";
import { SMALL_KINEMATICS } from "../timoshenko/mixed-chord.ts";
import { type Basis, basisOf, type Datum } from "./collocation-basis.ts";
import { ACROSS, ALONG, endForces, equation, type Local, localOf, totals } from "./collocation-physics.ts";

export const COLLOCATION_KEYS = {
  ...BEAM_KEYS,
  kinematics: SMALL_KINEMATICS,
  preload: field
    .number("a constant tension that it bends against; at a free end it follows the tangent", "N")
    .default(0),
};

export const COLLOCATION_CLAIMS: Conformance = {
  notClaimed: {
    rigid_motion: "its rotations are small",
    locking: "its rotations are small",
    rotary_inertia: "the theory has none",
    convergence: "it is exact for the loads of this check",
  },
};

type CollocationProps = Props<typeof COLLOCATION_KEYS>;

/** A way to choose the points at which the beam's equation holds. Their weights only share out loads. */
export interface Method {
  readonly name: string;
  readonly rule: QuadratureRule;
  /** Hears of each cell that is made. */
  note?(cell: CollocationCell, body: BuildContext): void;
}

const SAME_SECTION = 1e-9;
const STRAIGHT = 1e-9;

/** One polynomial across the beam, and one of two degrees less along it, by their values at the points. */
export class CollocationCell {
  readonly cell: BeamCell;
  /** At the start, at each point of the rule, and at the end. */
  readonly positions: readonly Node[];
  readonly angles: readonly Node[];
  readonly fields: NodeLists;
  /** EA, EI, the mass per length and the preload. */
  readonly section: readonly number[];
  /** The spread forces at each point of the rule, times the length that it stands for. */
  readonly received: Vec3[];
  readonly across: Basis;
  private readonly along: Basis;

  constructor(cell: BeamCell, nodes: [Node[], Node[]], section: number[], [along, across]: [Basis, Basis]) {
    this.cell = cell;
    [this.positions, this.angles] = nodes;
    this.section = section;
    this.along = along;
    this.across = across;
    this.received = this.positions.slice(2).map(() => vec.ZERO);
    this.fields = Object.fromEntries([
      ...ALONG.map((d) => [`along ${d}`, this.positions]),
      ...ACROSS.map((d) => [`across ${d}`, this.positions]),
      ...ACROSS.map((d) => [`turn ${d}`, this.angles]),
    ]) as NodeLists;
  }

  sampling(u: number): Sampling {
    const { cell, section } = this;
    const shapes: Record<string, number[]> = {};
    for (const d of ALONG) shapes[`along ${d}`] = this.along(u, d).map((shape) => shape / cell.length ** d);
    for (const d of ACROSS) {
      const all = this.across(u, d);
      shapes[`across ${d}`] = all.slice(0, -2).map((shape) => shape / cell.length ** d);
      shapes[`turn ${d}`] = all.slice(-2).map((shape) => shape * cell.length ** (1 - d));
    }
    const { position, axes } = cell.at(u);
    const [drawn, tangent] = [position, mat.column(axes, 0)].map((vector) => vector.slice(0, 2));
    return { shapes, data: { drawn, tangent, section: [...section], outwards: [2 * u - 1] } };
  }
}

function sectionOf(
  props: CollocationProps,
  { name }: Method,
  mesh: BeamMesh,
  cell: BeamCell,
  body: BuildContext,
): number[] {
  const places = [0, ...gaussLegendre(4).map(({ at }) => at), 1];
  const detail = { key: "element", hint: "use euler_bernoulli" };
  if (places.some((u) => vec.norm(cell.at(u).curvature) * cell.length > STRAIGHT)) {
    body.fail(`${name} cannot follow a curved path`, detail);
  }
  const [first, ...others] = places
    .map((u) => beamData(props, mesh, cell, u))
    .map(({ EA, EIz, rhoA }) => [EA, EIz, rhoA]);
  if (others.some((other) => other.some((value, k) => Math.abs(value - first[k]) > SAME_SECTION * first[k]))) {
    body.fail(`${name} needs a section that is the same all along each division`, detail);
  }
  return [...first, props.preload];
}

function motionOf(element: CollocationCell, u: number, isLinear: boolean, { name, rule }: Method): Motion {
  const { cell, positions, angles, fields, received, section } = element;
  const { w, strain, position } = localOf(isLinear, ...valuesAt(fields, element.sampling(u)));
  const isEnd = Number.isInteger(u);
  const point = rule.findIndex(({ at }) => at === u);
  const node = isEnd ? positions.at(-u) : point >= 0 ? positions[point + 1] : undefined;
  const pose = planarMotion(cell.at(u), node?.current ?? position, isEnd ? angles[u].displacement[0] : w[1]);
  const [EA, EI, , preload] = section;
  const tangent = pose.tangent!;
  const tension = (): Scalar => add(mul(EA, strain), preload);
  const shear = (): Vec3 => vec.scale(mul(-EI, w[3]), [neg(tangent[1]), tangent[0], 0]);
  const resultants: Motion["resultants"] = () => ({
    force: vec.add(vec.scale(tension(), tangent), shear()),
    moment: [0, 0, mul(EI, w[2])],
  });
  if (isEnd) return { ...pose, tension, resultants };
  const receive = (force: Vec3): Vec3 => {
    if (point >= 0) received[point] = vec.add(received[point], force);
    return pose.position;
  };
  const refusal = {
    reason: `within a division, ${name} takes nothing but forces that are spread along it`,
    hint: "choose `divisions` so that one ends here, or use euler_bernoulli",
  };
  return { ...pose, tension, resultants, receive, refusal };
}

function discretise(
  props: CollocationProps,
  method: Method,
  mesh: BeamMesh,
  body: BuildContext,
): ReturnType<BeamElement["discretise"]> {
  const { rule } = method;
  const isLinear = props.kinematics === "linear";
  const gravity = vec.scale(body.level, body.gravity);
  const values = [0, ...rule.map(({ at }) => at), 1].map((at): Datum => [at, 0]);
  const bases: [Basis, Basis] = [basisOf(values), basisOf([...values, [0, 1], [1, 1]])];
  const ends = cellNodes(mesh, 1, ({ position }) => body.node("position", position));
  const angles = cellNodes(mesh, 1, () => body.node("angle"));
  watchRotations(props.kinematics, [...new Set(mesh.cells.flatMap(angles))], body);
  const pointwise =
    (physics: (local: Local, data: Values) => Physics) =>
    (fields: Values, data: Values): Physics =>
      physics(localOf(isLinear, fields, data), data);
  const inside = pointwise((local, data) => equation(local, data, isLinear, gravity));
  const [atEnds, inAll] = [pointwise(endForces), pointwise((local, data) => totals(local, data, gravity))];
  const elements = mesh.cells.map((cell) => {
    const [start, end] = ends(cell);
    const positions = [start, ...rule.map(({ at }) => body.node("position", cell.at(at).position)), end];
    const element = new CollocationCell(
      cell,
      [positions, angles(cell)],
      sectionOf(props, method, mesh, cell, body),
      bases,
    );
    const integrate = (places: QuadratureRule, scale: number, physics: typeof inside): void => {
      const points = places.map(({ at, weight }) => ({ ...element.sampling(at), weight: weight * scale }));
      body.addIntegral({ fields: element.fields, points, physics });
    };
    integrate(rule, cell.length, inside);
    integrate(
      [0, 1].map((at) => ({ at, weight: 1 })),
      1,
      atEnds,
    );
    integrate(gaussLegendre(rule.length + 4), cell.length, inAll);
    method.note?.(element, body);
    return element;
  });
  return (cell, u) => motionOf(elements[cell.ends[0]], u, isLinear, method);
}

/**
 * A straight beam whose equation holds at some points of each cell, while the forces at the ends of cells balance
 * exactly. Those ends have no mass, and so they stand for the boundary conditions.
 */
export function collocated(props: CollocationProps, method: Method): BeamElement {
  return {
    family: "beam",
    material: props.material,
    section: props.section,
    loadRule: method.rule,
    undamped: `${method.name} has no weak form for a damper on its strains to join`,
    discretise: (mesh, body) => discretise(props, method, mesh, body),
  };
}
