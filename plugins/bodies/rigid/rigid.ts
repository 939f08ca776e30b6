import {
  type Body,
  type BuildContext,
  define,
  field,
  mat,
  type Matrix3,
  mul,
  type Node,
  parameter,
  type Pose,
  type Scalar,
  type Shape,
  type Site,
  square,
  sum,
  vec,
  type Vector3,
} from "../../../core/index.ts";
import { DAMPING_KEYS, dampedRigidBody } from "../../materials/damping.ts";
import { offsetBetween, snap } from "../../common/geometry.ts";
import { RIGID_PLACES, VELOCITIES } from "../keys.ts";
import { drawRigid } from "./drawing.ts";
import { INERTIA_KEYS, inertiaOf, massOf } from "./inertia.ts";
import type { DrawnShape } from "./mesh.ts";

function rotationAbout(axis: Vector3, angle: number): Matrix3 {
  const [a, b, c] = mat.rotation(axis, angle);
  return [snap(a), snap(b), snap(c)];
}

export const rotate = define("orientation", {
  name: "rotate",
  summary: "The world axes, turned about an axis by the right-hand rule.",
  keys: { axis: field.direction("what they are turned about"), angle: field.number("how far", "rad") },
  positional: ["axis", "angle"],
  create: ({ axis, angle }) => rotationAbout(axis, angle),
});

function orientationOf(given: number | Matrix3 | undefined, context: BuildContext): Matrix3 {
  if (given === undefined || given === 0) return mat.IDENTITY;
  const key = "orientation";
  if (context.space === "spatial") {
    if (typeof given !== "number") return given;
    return context.fail("in space, an angle needs an axis", { key, hint: "write rotate(z, angle)" });
  }
  if (typeof given === "number") return rotationAbout(vec.Z, given);
  if (Math.abs(given[2][2] - 1) < 1e-12) return given;
  return context.fail("a planar model can only turn about z", { key, hint: "write an angle, such as 30 deg" });
}

function drawnCenter(shape: Shape | DrawnShape | undefined, context: BuildContext): Vector3 {
  if (shape && "centroid" in shape) return vec.from(shape.centroid.slice(0, context.dimension));
  return context.fail("a rigid body needs a `center`", { hint: "add center = […], where its centre of mass starts" });
}

/** The node that turns a body, and the rotation that it stands for. */
function addRotation(context: BuildContext): [Node, Required<Pick<Pose, "rotation">> & Pick<Pose, "angle">] {
  if (context.space === "spatial") {
    const node = context.node("rotation");
    return [node, { rotation: mat.fromQuaternion(node.displacement) }];
  }
  const node = context.node("angle");
  const [angle] = node.displacement;
  return [node, { rotation: mat.rotation(vec.Z, angle), angle: () => angle }];
}

function energyOfRotation(inertia: Matrix3, { velocity }: Node): Scalar {
  const spin = velocity.length === 1 ? [0, 0, velocity[0]] : velocity;
  const weighted = (weight: number, product: Scalar): Scalar => (weight === 0 ? 0 : mul(parameter(weight), product));
  return sum(
    [0, 1, 2].flatMap((i) => {
      const j = (i + 1) % 3;
      return [weighted(inertia[i][i] / 2, square(spin[i])), weighted(inertia[i][j], mul(spin[i], spin[j]))];
    }),
  );
}

export const rigid = define("body", {
  name: "rigid",
  summary: "A body that does not deform.",
  keys: {
    center: field.vector("where its centre of mass starts; a mesh needs none", "m").optional(),
    ...INERTIA_KEYS,
    orientation: field
      .either(
        "how its shape and inertia are turned about the centre: an angle when planar, else rotate(axis, angle)",
        field.number("the angle about z", "rad"),
        field.reference("the rotation", "orientation"),
      )
      .optional(),
    ...VELOCITIES,
    ...DAMPING_KEYS,
  },
  places: RIGID_PLACES,
  create(props, context) {
    const { shape, velocity, angular_velocity: angularVelocity } = props;
    const origin = props.center ?? drawnCenter(shape, context);
    const orientation = orientationOf(props.orientation, context);
    const mass = massOf(props, context);
    const inertia = inertiaOf(props, mass, orientation, context);

    const translation = context.node("position", origin);
    const [turn, axes] = addRotation(context);
    const siteAt = (reference: Vector3): Site => {
      const arm = mat.apply(axes.rotation, offsetBetween(origin, reference));
      const position = vec.add(origin, vec.add(vec.from(translation.displacement), arm));
      return { kind: "site", body, reference, position, ...axes };
    };
    const body: Body = {
      kind: "body",
      name: context.name,
      mass,
      shape,
      orientation,
      volume: shape && ((): number => shape.volume),
      draw: shape && ((pen): void => drawRigid(pen, center, shape, orientation)),
      siteAt,
      place: (place, { point }) => (place === "at" ? siteAt(point as Vector3) : center),
      get center(): Site {
        return center;
      },
    };
    const center = siteAt(origin);

    const { position } = center;
    const masses = mass > 0 ? [{ mass: parameter(mass), position }] : [];
    const kineticEnergy = energyOfRotation(inertia, turn);
    if (mass > 0 || kineticEnergy !== 0) dampedRigidBody(props, context).addTerm({ masses, kineticEnergy });
    if (velocity || angularVelocity) {
      context.giveVelocity({ nodes: [translation, turn], center: position, velocity, angularVelocity });
    }
    return body;
  },
});
