import { beamFields, type BeamPoint, defineBeam, gaussLegendre, lagrangeField, mul } from "limber-mbs";
import { type Physics, type Plugin, square, sub, vec } from "limber-mbs";

type Point = BeamPoint<"position" | "slope">;

// The physics at a point, per undeformed length. Limber traces it once, and derives the forces and tangents.
// Traced values have no number yet: write mul(a, b) for a * b, and select(less(a, b), x, y) for a < b ? x : y.
function elasticity({ now, drawn, EA }: Point): Physics {
  const strain = sub(vec.norm(now.slope), vec.norm(drawn.slope));
  return { strainEnergy: mul(0.5, EA, square(strain)) };
}

function inertia({ now, rhoA }: Point): Physics {
  return { masses: [{ mass: rhoA, position: now.position }] };
}

const element = defineBeam({
  name: "my_rod",
  summary: "A rod of two nodes that resists only stretching.",
  conformance: {
    notClaimed: {
      bending: "it only stretches",
      twist: "it only stretches",
      rotary_inertia: "its nodes do not turn",
      zero_energy_modes: "each inner node is a hinge",
    },
  },
  discretise(mesh, body, props) {
    const [position, slope] = lagrangeField(mesh, 1, (station) => body.node("position", station.position));
    const beam = beamFields(mesh, body, props, { position, slope });
    beam.integrate(gaussLegendre(1), elasticity);
    beam.integrate(gaussLegendre(2), inertia);
    // Joints, loads, contacts and outputs need only to know how a point of a cell moves.
    return (cell, fraction) => {
      const { now } = beam.at(cell, fraction);
      return { position: now.position, tangent: vec.unit(now.slope) };
    };
  },
});

export default { name: "my-rod", apiVersion: 1, types: [element] } satisfies Plugin;
