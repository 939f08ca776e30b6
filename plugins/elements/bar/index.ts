import {
  API_VERSION,
  type BeamCell,
  type BeamMesh,
  type BuildContext,
  defineBeam,
  field,
  gaussLegendre,
  mat,
  type Motion,
  neg,
  parameter,
  type Plugin,
  type Scalar,
  throughPoints,
  vec,
  type Vec3,
  type Vector3,
} from "../../../core/index.ts";
import { SectionLaw } from "../../sections/law.ts";
import { Member } from "./member.ts";

function refuseCurves({ cells }: BeamMesh, body: BuildContext): void {
  if (cells.every((cell) => vec.norm(cell.at(0.5).curvature) === 0)) return;
  body.fail("a bar is straight between its pins", { key: "path", hint: "use line or polyline, or a beam element" });
}

function addMass(member: Member, cell: BeamCell, law: SectionLaw, order: number, body: BuildContext): void {
  if (law.matricesAt(cell, 0.5).mass === 0) return;
  const masses = gaussLegendre(order + 1).map(({ at, weight }) => ({
    mass: parameter(law.matricesAt(cell, at).mass * weight * cell.length),
    position: member.positionAt(cell, at),
  }));
  body.addTerm({ masses });
}

/** How a planar member has turned from the direction in which it was drawn. */
function turnOf(drawn: Vector3, now: Vec3, body: BuildContext): Pick<Motion, "rotation" | "angle"> {
  const [cosine, sine] = [vec.dot(drawn, now), vec.cross(drawn, now)[2]];
  let angle: Scalar | undefined;
  return {
    rotation: mat.fromColumns<Scalar>([cosine, sine, 0], [neg(sine), cosine, 0], vec.Z),
    angle: () => (angle ??= body.unwrap(sine, cosine)),
  };
}

const NO_BENDING = "it stays straight";

const bar = defineBeam({
  name: "bar",
  summary:
    "A member of a truss, for large rotations. It stays straight between its pins, and carries only an axial force.",
  source: "Reddy (2015)",
  inelastic: true,
  conformance: {
    notClaimed: {
      bending: NO_BENDING,
      convergence: NO_BENDING,
      locking: NO_BENDING,
      rotary_inertia: "its mass lies on its axis",
    },
  },
  keys: { order: field.integer("the degree of the displacement along it").within({ min: 1, max: 5 }).default(1) },
  discretise(mesh, body, props) {
    refuseCurves(mesh, body);
    const member = new Member(mesh, props.order, body);
    const law = new SectionLaw(props, mesh, body);
    const rule = gaussLegendre(props.order);
    const tensions = mesh.cells.map((cell) => {
      addMass(member, cell, law, props.order, body);
      const states = rule.map((place) => law.addPoint(cell, place, [member.strainAt(cell, place.at), 0, 0, 0, 0, 0]));
      return new Map(states.map(({ at, resultants }) => [at, resultants[0]]));
    });
    const turn = body.space === "planar" && turnOf(mat.column(mesh.stations[0].axes, 0), member.direction, body);
    return (cell, u) => {
      const tension = (): Scalar => throughPoints(rule, u, (at) => [tensions[cell.ends[0]].get(at)!, 0, 0])[0];
      const strain = member.strainAt(cell, u);
      return {
        ...turn,
        position: member.positionAt(cell, u),
        tangent: member.direction,
        isPinned: true,
        tension,
        resultants: () => ({ force: vec.scale(tension(), member.direction), moment: vec.ZERO }),
        fibreStrain: () => strain,
      };
    };
  },
});

export const bars: Plugin = { name: "limber/bar", apiVersion: API_VERSION, types: [bar] };
