import { add, beamFields, defineBeam, field, gaussLegendre, lagrangeField, mat, mul } from "../../core/index.ts";
import { planarMotion, rate, square, sub, throughPoints, vec, withSlope } from "../../core/index.ts";
import { beamData, div, interpolateReference, sqrt } from "../../core/index.ts";

/** A sound planar beam, unless it is told to have a fault. */
export function planted(fault = "", { conformance = {}, degree = 1 } = {}) {
  const is = (name) => fault === name;
  function elasticity({ now, drawn, EA, GA, EIz, prebendZ }) {
    const turn = is("small rotations")
      ? mat.add(mat.IDENTITY, mat.skew([0, 0, now.angle[0]]))
      : mat.rotation(vec.Z, now.angle[0]);
    const turned = mat.apply(turn, drawn.slope);
    const along = is("small rotations") ? drawn.slope : turned;
    const strain = vec.sub(now.slope, turned);
    const [stretch, shear] = [vec.dot(strain, along), vec.dot(strain, vec.perp(along))];
    const curvature = add(now.bend[0], is("no prebend") ? 0 : prebendZ);
    const bending = is("wrong sign") ? -1 : is("favours x") ? add(1, square(drawn.slope[1])) : 1;
    const [N, Q, M] = [mul(EA, stretch), mul(GA, shear), mul(bending, EIz, curvature)];
    const energy = mul(0.5, add(mul(N, stretch), mul(Q, shear), mul(M, curvature)));
    const damping = withSlope(mul(-1, rate(curvature)), mul(is("wrong slope") ? -2 : -1, rate(curvature)));
    return {
      strainEnergy: energy,
      forces: [{ value: mul(0.01, EIz, damping), along: rate(curvature) }],
      force: vec.add(vec.scale(N, along), vec.scale(is("shear force reversed") ? sub(0, Q) : Q, vec.perp(along))),
      moment: [0, 0, M],
    };
  }
  const inertia = ({ now, rhoA, rhoIz }) => ({
    masses: [{ mass: mul(is("wrong mass") ? 1.01 : 1, rhoA), position: now.position }],
    kineticEnergy: mul(is("wrong rotary inertia") ? 1 : 0.5, rhoIz, square(rate(now.angle[0]))),
  });
  return defineBeam({
    name: "planted",
    summary: "A beam to test the kit with.",
    spaces: ["planar"],
    keys: { points: field.integer("for the strains").default(is("locking") ? 2 : 1) },
    conformance,
    discretise(mesh, body, props) {
      const rule = gaussLegendre(props.points);
      const [position, slope] = lagrangeField(mesh, degree, (station) => body.node("position", station.position));
      const [angle, bend] = lagrangeField(mesh, degree, () => body.node("angle"));
      const beam = beamFields(mesh, body, props, { position, slope, angle, bend });
      beam.integrate(rule, (point) => {
        const { strainEnergy, forces } = elasticity(point);
        return { strainEnergy, forces };
      });
      beam.integrate(gaussLegendre(degree + 1), inertia);
      return (cell, u) => {
        const { now } = beam.at(cell, is("sites reversed") && u % 1 !== 0 ? 1 - u : u);
        const fitted = (name) => throughPoints(rule, u, (at) => elasticity(beam.at(cell, at))[name]);
        const resultants = () => ({ force: fitted("force"), moment: fitted("moment") });
        return { ...planarMotion(cell.at(u), now.position, now.angle[0]), resultants };
      };
    },
  });
}

/** A spatial beam with a quaternion at each end, whose strains are taken at its middle. */
export function spatial(fault = "") {
  function physics({ slope, turn, bend }, data) {
    const size = add(...turn.map((part) => square(part)));
    const [w, ...v] = turn;
    const [dw, ...dv] = bend;
    const unturn = (x) => vec.add(x, vec.scale(div(2, size), vec.cross(v, vec.sub(vec.cross(v, x), vec.scale(w, x)))));
    const axes = [data.x, data.y, data.z];
    const strain = mat.apply(axes, vec.sub(unturn(vec.add(data.slope, slope)), data.slope));
    const spin = vec.sub(vec.sub(vec.scale(w, dv), vec.scale(dw, v)), vec.cross(v, dv));
    const curvature = vec.add(mat.apply(axes, vec.scale(div(2, size), spin)), [0, data.prebendY, data.prebendZ]);
    const [EIy, EIz] = fault === "axes swapped" ? [data.EIz, data.EIy] : [data.EIy, data.EIz];
    const stiffnesses = [data.EA, data.GA, data.GA, fault === "no torsion" ? 0 : data.GJ, EIy, EIz];
    return { strainEnergy: add(...[...strain, ...curvature].map((e, k) => mul(0.5, stiffnesses[k], square(e)))) };
  }
  return defineBeam({
    name: "spatial_rod",
    summary: "A beam to test the kit with.",
    spaces: ["spatial"],
    discretise(mesh, body, props) {
      const [position, slope] = lagrangeField(mesh, 1, (station) => body.node("position", station.position));
      const [turn, bend] = lagrangeField(mesh, 1, () => body.node("rotation"));
      const beam = beamFields(mesh, body, props, { position });
      beam.integrate(gaussLegendre(2), ({ now, rhoA }) => ({ masses: [{ mass: rhoA, position: now.position }] }));
      for (const cell of mesh.cells) {
        const [x, y, z] = mat.transpose(cell.at(0.5).axes);
        const each = (pick) => ({ slope: pick(slope), turn: pick(turn), bend: pick(bend) });
        const [fields, shapes] = [each((f) => f.nodes(cell)), each((f) => f.shapes(cell, 0.5))];
        const drawn = interpolateReference(fields.slope, shapes.slope);
        const data = { ...beamData(props, mesh, cell, 0.5), x, y, z, slope: drawn };
        body.addIntegral({ fields, points: [{ weight: cell.length, shapes, data }], physics });
        const inertias = [data.rhoIy + data.rhoIz, data.rhoIy, data.rhoIz];
        for (const { velocity } of fields.turn) {
          const parts = mat.apply([x, y, z], velocity).map((w, k) => mul((inertias[k] * cell.length) / 4, square(w)));
          body.addTerm({ kineticEnergy: add(...parts) });
        }
      }
      return (cell, u) => {
        const [a, b] = turn.nodes(cell).map(({ displacement }) => displacement);
        const blend = a.map((part, k) => add(mul(1 - u, part), mul(u, b[k])));
        const length = sqrt(add(...blend.map((part) => square(part))));
        const rotation = mat.fromQuaternion(blend.map((part) => div(part, length)));
        const tangent = mat.apply(rotation, mat.column(cell.at(u).axes, 0));
        return { position: beam.at(cell, u).now.position, rotation, tangent };
      };
    },
  });
}
