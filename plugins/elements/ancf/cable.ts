import {
  add,
  BEAM_KEYS,
  type BeamCell,
  type BeamElement,
  type BeamMesh,
  type BuildContext,
  define,
  field,
  type QuadratureRule,
  gaussLegendre,
  gaussLobatto,
  mat,
  type Motion,
  mul,
  type Physics,
  rate,
  type Scalar,
  type Section,
  square,
  sub,
  vec,
  type Vec3,
} from "../../../core/index.ts";
import type { SectionState } from "../../sections/law.ts";
import { HeardLoads } from "../rods/heard-loads.ts";
import { CableCell, strainsOf } from "./cable-cell.ts";
import { addInelastic, checkInelastic } from "./cable-inelastic.ts";
import { motionOf } from "./cable-sites.ts";
import { addFlowUnknown } from "./loop-flow.ts";

/** Exact for the mass and transport matrices. */
const MASS_RULE = gaussLegendre(4);
/**
 * Neighbours share the end points, so there are two conditions on the stretch for the two unknowns along each element,
 * and a slender cable does not lock (Gerstmayr and Irschik, 2008).
 */
const LOCKING_FREE_RULE = gaussLobatto(3);

type Fields = Record<"position" | "slope" | "bend", Vec3>;
type Data = Record<keyof Fields, readonly Scalar[]> & { rhoA: Scalar };

type Inertia = (u: Fields, data: Data) => Physics;

interface CablePoint {
  readonly weight: number;
  readonly shapes: Record<keyof Fields, number[]>;
  readonly data: Record<keyof Fields, number[]> & { rhoA: number };
}

function elasticity(
  u: Omit<Fields, "position">,
  data: Data & Record<"EA" | "EI" | "restStretch" | "restCurvature", Scalar>,
): Physics {
  const [slope, bend] = (["slope", "bend"] as const).map((name) => vec.add(vec.from(data[name]), u[name]));
  const { stretch, curvature } = strainsOf(slope, bend);
  const bending = vec.sub(curvature, [0, 0, data.restCurvature]);
  return {
    strainEnergy: mul(
      0.5,
      add(mul(data.EA, square(sub(stretch, data.restStretch))), mul(data.EI, vec.dot(bending, bending))),
    ),
  };
}

/** The inertia of material that flows through the mesh at a speed. */
function inertiaAt(speed: Scalar, speedRate: Scalar): Inertia {
  return (u, data) => {
    const [position, slope, bend] = (["position", "slope", "bend"] as const).map((name) =>
      vec.add(vec.from(data[name]), u[name]),
    );
    if (speed === 0) return { masses: [{ mass: data.rhoA, position }] };
    const velocity = vec.add(rate(position), vec.scale(speed, slope));
    const convective = vec.add(vec.scale(mul(2, speed), rate(slope)), vec.scale(square(speed), bend));
    const acceleration = vec.add(rate(rate(position)), convective, vec.scale(speedRate, slope));
    return { masses: [{ mass: data.rhoA, position, velocity, acceleration }] };
  };
}

function addCell(cell: CableCell, inertia: Inertia, body: BuildContext): void {
  const { nodes, length } = cell;
  const pointAt = ({ at, weight }: QuadratureRule[number]): CablePoint => ({
    weight: weight * length,
    shapes: { position: cell.shapes(at, 0), slope: cell.shapes(at, 1), bend: cell.shapes(at, 2) },
    data: {
      position: cell.reference(at, 0),
      slope: cell.reference(at, 1),
      bend: cell.reference(at, 2),
      rhoA: cell.massPerLength(at),
    },
  });
  const strainPoints = cell.strainRule.map((place) => {
    const { weight, shapes, data } = pointAt(place);
    return { weight, shapes, data: Object.assign(data, cell.elasticity(place.at)) };
  });
  if (!cell.states)
    body.addIntegral({ fields: { slope: nodes, bend: nodes }, points: strainPoints, physics: elasticity });
  body.addIntegral({
    fields: { position: nodes, slope: nodes, bend: nodes },
    points: MASS_RULE.map(pointAt),
    physics: inertia,
  });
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
  family: "beam",
  inelastic: true,
  conformance: {
    order: 4,
    variants: [
      { options: "transport_speed = 0.5 m/s", notClaimed: { locking: "a flow needs the tension integrated exactly" } },
    ],
  },
  keys: {
    ...BEAM_KEYS,
    transport_speed: field
      .number("the undeformed length that flows through the mesh each second", "m/s")
      .varying("t")
      .default(0),
  },
  create({ material, section, transport_speed: transport }, context): BeamElement {
    const { running, steady } = context;
    checkInelastic({ material, section }, transport, context);
    const givenSpeed = mul(running, transport);
    const speedRate = mul(sub(1, steady), rate(givenSpeed));
    // The momentum of a flow offsets the tension, nearly all of it at the critical speed, so both must then be exact.
    const strainRule = transport === 0 ? LOCKING_FREE_RULE : MASS_RULE;
    const givenInertia = inertiaAt(givenSpeed, speedRate);

    function discretise(mesh: BeamMesh, body: BuildContext): (cell: BeamCell, fraction: number) => Motion {
      if (body.space === "spatial") checkSpatial(mesh, section, body);
      const stations = mesh.stations.map(({ position, axes }) => [
        body.node("position", position),
        body.node("direction", mat.column(axes, 0)),
      ]);
      const findsFlow = mesh.closed && body.hasSteadyAnalysis;
      const axialStiffness = material.youngsModulus * section.at(0).area;
      const speed = findsFlow
        ? add(givenSpeed, mul(running, addFlowUnknown(body, stations[0], axialStiffness)))
        : givenSpeed;
      const inertia = findsFlow ? inertiaAt(speed, speedRate) : givenInertia;
      const properties = {
        material,
        section,
        dimension: body.dimension,
        straightAtRest: mesh.straightAtRest,
        strainRule,
      };
      let states: SectionState[][] = [];
      const cellOf = (cell: BeamCell): CableCell => {
        const nodes = [...stations[cell.ends[0]], ...stations[cell.ends[1]]];
        return Object.assign(new CableCell(cell, nodes, properties), { states: states.at(cell.ends[0]) });
      };
      if (material.inelastic) states = addInelastic({ material, section }, mesh, mesh.cells.map(cellOf), body);
      for (const cell of mesh.cells) addCell(cellOf(cell), inertia, body);
      const loads = new HeardLoads(mesh);
      return (cell, u) => loads.listeningWithoutShear(motionOf(cell, { loads, cellOf }, u, speed, body), cell, u);
    }
    return { family: "beam", material, section, discretise };
  },
});
