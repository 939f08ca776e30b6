import {
  add,
  BEAM_KEYS,
  type BeamCell,
  type BeamMesh,
  type BeamProps,
  type BuildContext,
  cellNodes,
  define,
  field,
  gaussLegendre,
  mat,
  type Motion,
  mul,
  type Physics,
  rate,
  type Six,
  square,
  vec,
  type Vec3,
} from "../../../core/index.ts";
import { SectionLaw, type SectionState, type StrainsOf } from "../../sections/law.ts";
import { SHEAR_Y, SHEAR_Z, withoutShear } from "../../sections/matrices.ts";
import type { Values } from "../../sections/points.ts";
import { bodyLoad, HeardLoads } from "../rods/heard-loads.ts";
import { carriedOffset, inertiaData, isEccentric, spinOfNode } from "../rods/inertia.ts";
import { KINEMATICS, rotationNode, watchRotations } from "../rods/kinematics.ts";
import { fibreStrainIn, type Reading, recover } from "../rods/recovery.ts";
import { HermiteCell, positionOf, STRAIN_PLACES, STRAIN_RULE, type Theory } from "./cell.ts";
import { mixedEulerBernoulli } from "./mixed.ts";
import { addNonlocal, checkNonlocal, type Nonlocal, NONLOCAL_KEYS } from "./nonlocal.ts";
import { strainsAt } from "./shape.ts";

const MASS_RULE = gaussLegendre(4);

/** The theory has no rotary inertia in bending. That about the axis is kept, since twist has no other. */
function inertiaOf(theory: Theory): (fields: Values, data: Values) => Physics {
  return (fields, data) => {
    const offset = carriedOffset(theory.kinematics, [fields.start, fields.end], data.shapes, data.massCenter);
    const masses = [{ mass: data.mass[0], position: vec.add(positionOf(theory, fields, data), offset) }];
    if (fields.start.length < 4) return { masses };
    const spin = add(
      ...["start", "end"].map((end, a) =>
        mul(data.shapes[a], vec.dot(spinOfNode(fields[end]), vec.from(data[`${end} tangent`]))),
      ),
      mul(4, ...data.shapes, rate(fields.twist?.[0] ?? 0)),
    );
    return { masses, kineticEnergy: mul(0.5, data.polar[0], square(spin)) };
  };
}

function warnOfShearCoupling(law: SectionLaw, { cells }: BeamMesh, body: BuildContext): void {
  const isCoupled = (stiffness: Six<Six<number>>): boolean =>
    (body.dimension === 2 ? [SHEAR_Y] : [SHEAR_Y, SHEAR_Z]).some((i) =>
      (body.dimension === 2 ? [0, 5] : [0, 3, 4, 5]).some((j) => stiffness[i][j] !== 0),
    );
  if (!cells.some((cell) => isCoupled(law.matricesAt(cell, 0.5).stiffness))) return;
  body.warn("in this section a shear force twists, bends or stretches the beam, and euler_bernoulli leaves that out", {
    key: "element",
    hint: "use timoshenko",
  });
}

/** In world axes, where it varies least. Small rotations leave those axes as they were drawn. */
function momentAt({ kinematics }: Theory, element: HermiteCell, { at, resultants }: SectionState): Vec3 {
  if (element.fields.start[0].kind === "angle") return [0, 0, resultants[5]];
  const drawn = mat.apply(element.cell.at(at).axes, vec.from(resultants.slice(3)));
  return kinematics === "finite" ? mat.apply(element.poseAt(at).rotation!, drawn) : drawn;
}

function discretise(
  props: BeamProps & Theory & Nonlocal,
  mesh: BeamMesh,
  body: BuildContext,
): (cell: BeamCell, u: number) => Motion {
  const law = new SectionLaw(props, mesh, body, { stiffness: withoutShear });
  warnOfShearCoupling(law, mesh, body);
  const positions = cellNodes(mesh, 1, ({ position }) => body.node("position", position));
  const rotations = cellNodes(mesh, 1, () => rotationNode(body));
  watchRotations(props.kinematics, [...new Set(mesh.cells.flatMap(rotations))], body);
  const strains: StrainsOf = (fields, data) => strainsAt(props, STRAIN_PLACES, fields, data);
  const [inertia, eccentric] = [inertiaOf(props), isEccentric(law, mesh)];
  const elements = mesh.cells.map((cell) => new HermiteCell(cell, positions(cell), rotations(cell), props, body));
  const states = elements.map((element) => {
    const { cell, fields } = element;
    const points = MASS_RULE.map(({ at, weight }) => {
      const { shapes, data } = element.sampling(at);
      const own = {
        ...inertiaData(law, cell, at, body.dimension, eccentric),
        polar: [law.matricesAt(cell, at).inertia[0][0]],
      };
      return { weight: weight * cell.length, shapes, data: { ...data, ...own } };
    });
    body.addIntegral({ fields, points, physics: inertia });
    return law.add(cell, fields, [{ ...element.strainSampling(), places: STRAIN_RULE }], strains);
  });
  addNonlocal(props, { mesh, law, elements, states }, body);
  const known: Reading[][] = [];
  const moments = ({ ends: [i] }: BeamCell): Reading[] =>
    (known[i] ??= states[i]().map((state) => ({ at: state.at, value: momentAt(props, elements[i], state) })));
  const tensions = ({ ends: [i] }: BeamCell): Reading[] => {
    const each = states[i]().map(({ at, resultants }): Reading => ({ at, value: [resultants[0], 0, 0] }));
    // Where the stretch cannot vary along a cell, only the mean force is in balance.
    return elements[i].fields.taper
      ? each
      : [{ at: 0.5, value: vec.scale(0.5, vec.add(each[0].value, each[1].value)) }];
  };
  const loads = new HeardLoads(mesh, (cell) =>
    bodyLoad(law.matricesAt(cell, 0.5).mass, elements[cell.ends[0]].poseAt(0.5).position, body),
  );
  return (cell, u) => {
    const pose = elements[cell.ends[0]].poseAt(u);
    const tension = (): Vec3[number] => recover(mesh, cell, u, tensions).value[0];
    const resultants = (): { force: Vec3; moment: Vec3 } => {
      const { value, slope } = recover(mesh, cell, u, moments, { quantity: "moment", loads, tangent: pose.tangent! });
      const [moment, change] = [value, slope].map((x) =>
        props.kinematics === "finite" ? x : mat.apply(pose.rotation!, x),
      );
      return { force: vec.add(vec.scale(tension(), pose.tangent!), vec.cross(pose.tangent!, change)), moment };
    };
    const fibreStrain = fibreStrainIn(states[cell.ends[0]], u);
    return loads.listeningWithoutShear({ ...pose, resultants, tension, fibreStrain }, cell, u);
  };
}

export const eulerBernoulli = define("element", {
  name: "euler_bernoulli",
  summary:
    "A slender beam without shear, for any section and any motion. Its two nodes have a position and a rotation.",
  source: "Reddy, An Introduction to Nonlinear Finite Element Analysis, section 4.2; Crisfield (1990)",
  family: "beam",
  inelastic: true,
  conformance: {
    order: 4,
    variants: [
      {
        options: "kinematics = von_karman",
        spaces: ["planar"],
        order: 2,
        notClaimed: { rigid_motion: "its rotations are small" },
      },
    ],
  },
  keys: {
    ...BEAM_KEYS,
    kinematics: KINEMATICS.optional(),
    membrane: field
      .word("the stretch from bending: once for each element, or at two points, which locks", ["reduced", "full"])
      .default("reduced"),
    mixed: field
      .boolean("a linear deflection and moment in place of the cubic; planar, and von_karman unless linear")
      .default(false),
    ...NONLOCAL_KEYS,
  },
  create(given, context) {
    const props = { ...given, kinematics: given.kinematics ?? (given.mixed ? "von_karman" : "finite") };
    checkNonlocal(props, context);
    if (props.mixed) return mixedEulerBernoulli(props, context);
    const { material, section, kinematics, membrane } = props;
    if (membrane === "full" && kinematics !== "linear") {
      context.warn("the full membrane rule locks: a slender beam cannot bend without stretching, and is too stiff", {
        key: "membrane",
        hint: "use membrane = reduced",
      });
    }
    return {
      family: "beam",
      material,
      section,
      discretise: (mesh, body) => discretise(props, mesh, body),
    };
  },
});
