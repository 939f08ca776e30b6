import {
  add,
  type BeamCell,
  type BeamElement,
  type BeamMesh,
  type BuildContext,
  define,
  div,
  field,
  gaussLegendre,
  hermite,
  interpolate,
  type Mass,
  mat,
  type Material,
  type Motion,
  mul,
  neg,
  type Node,
  parameter,
  type Physics,
  rate,
  type Scalar,
  type Section,
  square,
  sub,
  sum,
  vec,
  type Vec3,
  type Vector3,
} from "../../../core/index.ts";
import { addFlowUnknown } from "./loop-flow.ts";

/** Exact for the mass and transport matrices. A fifth point only adds to membrane locking. */
const RULE = gaussLegendre(4);

interface Strains {
  readonly stretch: Scalar;
  /** The rate at which the tangent turns, by undeformed length, in world axes. */
  readonly curvature: Vec3;
}

/** The measures of Gerstmayr and Irschik (2008), in which stretching a curved cable does not bend it. */
function strainsOf(slope: Vec3, bend: Vec3): Strains {
  const stretch = vec.norm(slope);
  return { stretch, curvature: vec.scale(square(div(1, stretch)), vec.cross(slope, bend)) };
}

/** The unknowns of one cell, and its undeformed shape as the Hermite curve through its ends. */
class CableCell {
  readonly nodes: readonly Node[];
  readonly cell: BeamCell;
  private readonly isStraight: boolean;
  private readonly straightAtRest: boolean;

  constructor(cell: BeamCell, nodes: readonly Node[], straightAtRest: boolean) {
    this.cell = cell;
    this.nodes = nodes;
    this.straightAtRest = straightAtRest;
    this.isStraight = [0.25, 0.75].every((u) => vec.norm(cell.at(u).curvature) === 0);
  }

  shapes(u: number, derivative: 0 | 1 | 2 | 3): number[] {
    return hermite(u, this.cell.length, derivative);
  }

  reference(u: number, derivative: 0 | 1 | 2 | 3): Vector3 {
    // Exact values on a straight piece let all its elements share their numbers.
    if (this.isStraight && derivative > 0) return derivative === 1 ? this.nodes[1].reference : vec.ZERO;
    const shapes = this.shapes(u, derivative);
    const component = (k: number): number =>
      this.nodes.reduce((total, node, a) => total + shapes[a] * node.reference[k], 0);
    return [component(0), component(1), component(2)];
  }

  /** The stretch and the planar curvature at which the cable is free of stress. */
  rest(u: number): { stretch: number; curvature: number } {
    if (this.isStraight) return { stretch: 1, curvature: 0 };
    const { stretch, curvature } = strainsOf(this.reference(u, 1), this.reference(u, 2));
    return { stretch: stretch as number, curvature: this.straightAtRest ? 0 : (curvature[2] as number) };
  }

  /** A derivative of the position by undeformed length. Inside a cell, no number folds, so that sites share kernels. */
  current(u: number, derivative: 0 | 1 | 2 | 3, dimension: number): Vec3 {
    const isOnNode = u === 0 || u === 1;
    const reference = this.reference(u, derivative).slice(0, dimension);
    const displacement = interpolate(this.nodes, this.shapes(u, derivative));
    return vec.add(vec.from<Scalar>(isOnNode ? reference : reference.map(parameter)), displacement);
  }
}

function flowingMass(mass: Scalar, [position, slope, bend]: Vec3[], speed: Scalar, speedRate: Scalar): Mass {
  if (speed === 0) return { mass, position };
  const velocity = vec.add(rate(position), vec.scale(speed, slope));
  const convective = vec.add(vec.scale(mul(2, speed), rate(slope)), vec.scale(square(speed), bend));
  return {
    mass,
    position,
    velocity,
    acceleration: vec.add(rate(rate(position)), convective, vec.scale(speedRate, slope)),
  };
}

type CableData = Record<"EA" | "EI" | "rhoA" | "restStretch" | "restCurvature", Scalar> &
  Record<"position" | "slope" | "bend", readonly Scalar[]>;

function cablePhysics(speed: Scalar, speedRate: Scalar) {
  return (u: Record<"position" | "slope" | "bend", Vec3>, data: CableData): Physics => {
    const current = (["position", "slope", "bend"] as const).map((name) => vec.add(vec.from(data[name]), u[name]));
    const { stretch, curvature } = strainsOf(current[1], current[2]);
    const bending = vec.sub(curvature, [0, 0, data.restCurvature]);
    return {
      strainEnergy: mul(
        0.5,
        add(mul(data.EA, square(sub(stretch, data.restStretch))), mul(data.EI, vec.dot(bending, bending))),
      ),
      masses: [flowingMass(data.rhoA, current, speed, speedRate)],
    };
  };
}

/** The force and moment in a cross-section. */
function resultantsOf(
  cell: CableCell,
  u: number,
  material: Material,
  section: Section,
  dimension: number,
): { force: Vec3; moment: Vec3 } {
  const stiffnessAt = (at: number): { EA: number; EI: number } => {
    const { area, Iz } = section.at(cell.cell.at(at).s);
    return { EA: material.youngsModulus * area, EI: material.youngsModulus * Iz };
  };
  const strainsAt = (at: number): Strains => strainsOf(cell.current(at, 1, dimension), cell.current(at, 2, dimension));
  // The pointwise values swing about the true ones, so they are projected on a straight line along the element.
  const moments = RULE.map(({ at }) =>
    vec.scale(stiffnessAt(at).EI, vec.sub(strainsAt(at).curvature, [0, 0, cell.rest(at).curvature])),
  );
  const tensions = RULE.map(({ at }) => mul(stiffnessAt(at).EA, sub(strainsAt(at).stretch, cell.rest(at).stretch)));
  const slopes = RULE.map(({ at, weight }) => 12 * weight * (at - 0.5));
  const values = RULE.map(({ weight }, p) => weight + slopes[p] * (u - 0.5));
  const combine = (factors: number[]): Vec3 => vec.add(...moments.map((moment, p) => vec.scale(factors[p], moment)));
  const slope = cell.current(u, 1, dimension);
  const tangent = vec.unit(slope);
  const shear = vec.scale(div(1 / cell.cell.length, vec.norm(slope)), vec.cross(tangent, combine(slopes)));
  return {
    force: vec.add(vec.scale(sum(tensions.map((tension, p) => mul(values[p], tension))), tangent), shear),
    moment: combine(values),
  };
}

function motionOf(cell: CableCell, u: number, body: BuildContext, speed: Scalar): Motion {
  const [position, slope, bend] = ([0, 1, 2] as const).map((order) => cell.current(u, order, body.dimension));
  const tangent = vec.unit(slope);
  const change = vec.sub(slope, cell.reference(u, 1));
  const components = Object.fromEntries(
    ["x", "y", "z"].slice(0, body.dimension).map((axis, k) => [`slope_${axis}`, change[k]]),
  );
  const motion: Motion = { position, tangent, components, ...(speed !== 0 && { flow: { speed, slope, bend } }) };
  if (body.space === "spatial") return motion;
  const isOnNode = u === 0 || u === 1;
  const drawn = vec.unit(cell.reference(u, 1)).slice(0, 2);
  const start = vec.from<Scalar>(isOnNode ? drawn : drawn.map(parameter));
  const [cosine, sine] = [vec.dot(start, tangent), vec.cross(start, tangent)[2]];
  let angle: Scalar | undefined;
  return {
    ...motion,
    rotation: mat.fromColumns<Scalar>([cosine, sine, 0], [neg(sine), cosine, 0], vec.Z),
    angle: () => (angle ??= body.unwrap(vec.cross(start, slope)[2], vec.dot(start, slope))),
  };
}

function checkSpatial(mesh: BeamMesh, section: Section, body: BuildContext): void {
  if (!mesh.straightAtRest && mesh.cells.some((cell) => vec.norm(cell.at(0.5).curvature) > 0)) {
    body.fail("a cable in space has no twist, so it cannot be curved when free of stress", {
      key: "path",
      hint: "add rest = straight",
    });
  }
  const { Iy, Iz } = section.at(mesh.stations[0].s);
  if (Math.abs(Iy - Iz) > 1e-9 * Iz) {
    body.warn("a cable in space bends alike in all directions, so Iz is used and Iy is not", {
      key: "element",
      hint: "use a round or square section",
    });
  }
}

export const ancfCable = define("element", {
  name: "ancf_cable",
  summary:
    "A thin beam for large motion, with a position and a slope at each node. It has no shear, and in space no twist.",
  source: "Gerstmayr and Irschik (2008); Pechstein and Gerstmayr (2013)",
  keys: {
    material: field.reference("what it is made of", "material"),
    section: field.reference("its cross-section", "section"),
    transport_speed: field
      .number("the undeformed length that flows through the mesh each second", "m/s")
      .varying("t")
      .default(0),
  },
  create({ material, section, transport_speed: transport }, { running, steady }): BeamElement {
    const givenSpeed = mul(running, transport);
    const speedRate = mul(sub(1, steady), rate(givenSpeed));
    const sharedPhysics = cablePhysics(givenSpeed, speedRate);

    function discretise(mesh: BeamMesh, body: BuildContext): (cell: BeamCell, fraction: number) => Motion {
      const { dimension } = body;
      if (body.space === "spatial") checkSpatial(mesh, section, body);
      const stations = mesh.stations.map(({ position, axes }) => [
        body.node("position", position),
        body.node("direction", mat.column(axes, 0)),
      ]);
      const findsFlow = mesh.closed && body.hasSteadyAnalysis;
      const speed = findsFlow
        ? add(givenSpeed, mul(running, addFlowUnknown(body, stations[0], material.youngsModulus * section.at(0).area)))
        : givenSpeed;
      const physics = findsFlow ? cablePhysics(speed, speedRate) : sharedPhysics;
      const cellOf = (cell: BeamCell): CableCell =>
        new CableCell(
          cell,
          cell.ends.flatMap((end) => stations[end]),
          mesh.straightAtRest,
        );
      for (const cell of mesh.cells.map(cellOf)) {
        const points = RULE.map(({ at, weight }) => {
          const { area, Iz } = section.at(cell.cell.at(at).s);
          const rest = cell.rest(at);
          const [position, slope, bend] = ([0, 1, 2] as const).map((order) =>
            cell.reference(at, order).slice(0, dimension),
          );
          const { youngsModulus: E, density } = material;
          return {
            weight: weight * cell.cell.length,
            shapes: { position: cell.shapes(at, 0), slope: cell.shapes(at, 1), bend: cell.shapes(at, 2) },
            data: {
              EA: E * area,
              EI: E * Iz,
              rhoA: density * area,
              restStretch: rest.stretch,
              restCurvature: rest.curvature,
              position,
              slope,
              bend,
            },
          };
        });
        body.addIntegral({ fields: { position: cell.nodes, slope: cell.nodes, bend: cell.nodes }, points, physics });
      }
      return (cell, u) => ({
        ...motionOf(cellOf(cell), u, body, speed),
        resultants: () => resultantsOf(cellOf(cell), u, material, section, dimension),
      });
    }
    return { family: "beam", material, section, discretise };
  },
});
