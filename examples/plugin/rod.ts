import { add, beamFields, type BeamPoint, defineBeam, gaussLegendre, lagrangeField, mat, mul, rate } from "limber-mbs";
import { type Physics, planarMotion, type Plugin, type Scalar, throughPoints, vec, type Vec3 } from "limber-mbs";

type Point = BeamPoint<"position" | "slope" | "angle" | "bend">;

/** Two points for the strains of three nodes: with a third, a slender rod would lock. */
const STRAIN_RULE = gaussLegendre(2);
const MASS_RULE = gaussLegendre(3);

/** Reissner's strains, which are measured against the turned cross-section, and the forces that go with them. */
function stressesAt({ now, drawn, EA, GA, EIz, prebendZ }: Point): { energy: Scalar; force: Vec3; moment: Vec3 } {
  const along = mat.apply(mat.rotation(vec.Z, now.angle[0]), drawn.slope);
  const across = vec.perp(along);
  const strain = vec.sub(now.slope, along);
  const [stretch, shear, curvature] = [vec.dot(strain, along), vec.dot(strain, across), add(now.bend[0], prebendZ)];
  const [N, Q, M] = [mul(EA, stretch), mul(GA, shear), mul(EIz, curvature)];
  return {
    energy: mul(0.5, add(mul(N, stretch), mul(Q, shear), mul(M, curvature))),
    force: vec.add(vec.scale(N, along), vec.scale(Q, across)),
    moment: [0, 0, M],
  };
}

const elasticity = (point: Point): Physics => ({ strainEnergy: stressesAt(point).energy });

function inertia({ now, rhoA, rhoIz }: Point): Physics {
  const spin = rate(now.angle[0]);
  return { masses: [{ mass: rhoA, position: now.position }], kineticEnergy: mul(0.5, rhoIz, spin, spin) };
}

const rod = defineBeam({
  name: "rod",
  summary: "A planar beam for large deflections, with shear. Each of its three nodes has a position and an angle.",
  source: "Reissner (1972)",
  spaces: ["planar"],
  conformance: { order: 3 },
  discretise(mesh, body, props) {
    const [position, slope] = lagrangeField(mesh, 2, (station) => body.node("position", station.position));
    const [angle, bend] = lagrangeField(mesh, 2, () => body.node("angle"));
    const beam = beamFields(mesh, body, props, { position, slope, angle, bend });
    beam.integrate(STRAIN_RULE, elasticity);
    beam.integrate(MASS_RULE, inertia);
    return (cell, u) => {
      const { now } = beam.at(cell, u);
      const fitted = (name: "force" | "moment"): Vec3 =>
        throughPoints(STRAIN_RULE, u, (at) => stressesAt(beam.at(cell, at))[name]);
      return {
        ...planarMotion(cell.at(u), now.position, now.angle[0]),
        resultants: () => ({ force: fitted("force"), moment: fitted("moment") }),
      };
    };
  },
});

export default { name: "limber-rod", apiVersion: 1, types: [rod] } satisfies Plugin;
