import {
  BEAM_KEYS,
  type BeamCell,
  type BeamMesh,
  type BeamProps,
  type BuildContext,
  define,
  field,
  gaussLegendre,
  interpolateReference,
  mat,
  type Motion,
  type QuadratureRule,
  type Scalar,
  type Station,
  vec,
  type Vec3,
} from "../../../core/index.ts";
import { SectionLaw } from "../../sections/law.ts";
import { valuesAt } from "../../sections/points.ts";
import { offsetBetween } from "../../common/geometry.ts";
import { inertiaData, isEccentric } from "../rods/inertia.ts";
import { poseOf, poseOfNode } from "../rods/kinematics.ts";
import { recover } from "../rods/recovery.ts";
import { turned } from "../rods/turns.ts";
import { finiteRotation, merged, type Sampled } from "../timoshenko/cell.ts";
import { type PointForces, sectionForces } from "./beam-forces.ts";
import { bendingPart, exactStrains, splineInertia, stretchingPart } from "./beam-physics.ts";
import { checkIntegration, INTEGRATION, isSelective } from "./beam-rules.ts";
import { lagrangeMesh, type Row, type Span, splineMesh } from "./beam-spans.ts";

const KEYS = {
  degree: field.integer("the degree of its polynomials").within({ min: 1, max: 8 }).default(3),
  basis: field
    .word("smooth splines, or polynomials that share only their ends", ["nurbs", "lagrange"])
    .default("nurbs"),
  integration: INTEGRATION,
};

type Props = BeamProps<typeof KEYS>;
type Laws = Readonly<Record<"whole" | "stretching" | "bending", SectionLaw>>;

const isSmooth = ({ basis, degree }: Props): boolean => basis === "nurbs" && degree > 1;

function addInertia(span: Span, law: SectionLaw, eccentric: boolean, body: BuildContext): void {
  const { cell, stretch } = span;
  const points = span.places(gaussLegendre(span.positions.length)).map(({ at, weight }) => ({
    ...merged(span.axis(at), { ...span.nodal(), data: inertiaData(law, cell, at, body.dimension, eccentric) }),
    weight: (weight * cell.length) / stretch,
  }));
  body.addIntegral({ fields: points[0].fields, points, physics: splineInertia });
}

/** Adds the energy of one law at the points of a rule. The result gives the forces there. */
function addStiffness(
  span: Span,
  law: SectionLaw,
  rule: QuadratureRule,
  enhanced: readonly Sampled[] = [],
): () => PointForces[] {
  const points = span
    .places(rule)
    .map((place, q) => ({ ...merged(span.sample("", place.at), ...enhanced.slice(q, q + 1)), places: [place] }));
  const states = law.add(span.cell, points[0].fields, points, exactStrains);
  return () =>
    states().map(({ at, resultants }, q) => {
      const { turn } = finiteRotation(...valuesAt(points[q].fields, points[q]), "");
      const { axes } = span.geometry(at);
      const drawn = [0, 3].map((k) => mat.apply(axes, vec.from<Scalar>(resultants.slice(k, k + 3))));
      return { at, weight: rule[q].weight, parts: drawn.map((part) => turned(turn, part)) };
    });
}

function addRow({ spans, stretching, bending, enhanced }: Row, laws: Laws): ReturnType<typeof sectionForces> {
  const forces = spans.map((span, e) =>
    bending
      ? [addStiffness(span, laws.stretching, stretching[e]), addStiffness(span, laws.bending, bending)]
      : [addStiffness(span, laws.whole, stretching[e], enhanced?.[e])],
  );
  return sectionForces(spans, (e) => forces[e].flatMap((read) => read()));
}

/** The end of a cell lies on the true path, which an interpolating spline may miss a little. */
function poseAt(span: Span, u: number, station: Station, isOnPath: boolean): Motion {
  const shapes = span.shapes(u);
  const nodes = shapes.flatMap((shape, a) => (Math.abs(shape) > 1e-14 ? [a] : []));
  if (nodes.length === 1) return poseOfNode(station, span.positions[nodes[0]], span.rotations[nodes[0]]);
  const sampled = merged(span.axis(u), span.sample("", u));
  const [fields, data] = valuesAt(sampled.fields, sampled);
  const { turn } = finiteRotation(fields, data, "");
  const miss = isOnPath
    ? offsetBetween(vec.from(interpolateReference(span.positions, shapes)), station.position)
    : vec.ZERO;
  const position = vec.add(vec.from(data.drawn), vec.from(fields.moved), turned(turn, miss));
  return poseOf(station, position, span.dimension === 2 ? { angle: fields.turn[0] } : turn);
}

function discretise(props: Props, mesh: BeamMesh, body: BuildContext): (cell: BeamCell, u: number) => Motion {
  const { degree, integration } = props;
  const spans = (isSmooth(props) ? splineMesh : lagrangeMesh)(mesh, degree, integration, body);
  const laws: Laws = {
    whole: new SectionLaw(props, mesh, body),
    stretching: new SectionLaw(props, mesh, body, { stiffness: stretchingPart }),
    bending: new SectionLaw(props, mesh, body, { stiffness: bendingPart }),
  };
  const eccentric = isEccentric(laws.whole, mesh);
  for (const span of spans.rows.flatMap((row) => row.spans)) addInertia(span, laws.whole, eccentric, body);
  const forces = spans.rows.map((row) => addRow(row, laws));
  // An element that is a patch of its own learns the trend of its forces from its neighbours.
  const recovered = (cell: BeamCell, u: number, part: number): Vec3 =>
    recover(mesh, cell, u, ({ ends: [row] }) =>
      gaussLegendre(degree).map(({ at }) => ({ at, value: forces[row](0, at)[part] })),
    ).value;
  return (cell, fraction) => {
    const { row, span, u } = spans.locate(cell, fraction);
    const resultants: Motion["resultants"] = () => {
      const [force, moment] = isSmooth(props) ? forces[row](span, u) : [0, 1].map((part) => recovered(cell, u, part));
      return { force, moment };
    };
    return { ...poseAt(spans.rows[row].spans[span], u, cell.at(fraction), Number.isInteger(fraction)), resultants };
  };
}

export const igaBeam = define("element", {
  name: "iga_beam",
  summary: "A beam with shear and rotary inertia on smooth splines, which follow arcs and NURBS paths exactly.",
  source: "Simo (1985); Bouclier and others (2012); Helgedagsrud (2015)",
  family: "beam",
  conformance: { order: 4 },
  keys: { ...BEAM_KEYS, ...KEYS },
  create(props, context) {
    const { material, section, integration, degree } = props;
    checkIntegration(integration, degree, isSmooth(props), context);
    if (material.sectionPoint && isSmooth(props) && isSelective(integration)) {
      context.fail("this material needs all strains at the same points, which this rule does not give", {
        key: "material",
        hint: "leave `integration` out",
      });
    }
    return { family: "beam", material, section, discretise: (mesh, body) => discretise(props, mesh, body) };
  },
});
