import { define, field, mat, type Matrix3, vec, type Vector3 } from "../../../core/index.ts";

export const diagonal = (values: readonly number[]): Matrix3 => mat.build((i, j) => (i === j ? values[i] : 0));

export const box = define("shape", {
  name: "box",
  summary: "A solid box.",
  keys: { size: field.list(field.number("its three lengths, along the body's x, y and z", "m").positive(), 3) },
  positional: ["size"],
  create: ({ size: [a, b, c] }) => ({
    volume: a * b * c,
    gyration: diagonal([b * b + c * c, c * c + a * a, a * a + b * b].map((squares) => squares / 12)),
    geometry: { type: "box", size: [a, b, c] },
  }),
});

const symmetricAbout = (axis: Vector3, about: number, across: number): Matrix3 =>
  mat.add(mat.scale(across, mat.IDENTITY), mat.scale(about - across, mat.outer(axis, axis)));

export const cylinder = define("shape", {
  name: "cylinder",
  summary: "A solid cylinder.",
  keys: {
    radius: field.number("its radius", "m").positive(),
    length: field.number("along its axis", "m").positive(),
    axis: field.direction("in the body's axes").default(vec.Z),
  },
  positional: ["radius", "length", "axis"],
  create({ radius, length, axis }) {
    return {
      volume: Math.PI * radius ** 2 * length,
      gyration: symmetricAbout(axis, radius ** 2 / 2, radius ** 2 / 4 + length ** 2 / 12),
      geometry: { type: "cylinder", radius, length, axis },
    };
  },
});

export const capsule = define("shape", {
  name: "capsule",
  summary: "A solid cylinder with half an ellipsoid on each end, such as the tank of a lorry.",
  keys: {
    radius: field.number("its radius", "m").positive(),
    length: field.number("of the straight part, without the ends", "m").positive(),
    axis: field.direction("in the body's axes").default(vec.Z),
    bulge: field.number("how far each end stands out; by default the radius", "m").positive().optional(),
  },
  positional: ["radius", "length", "axis", "bulge"],
  create({ radius, length, axis, bulge = radius }) {
    // The lengths of cylinders with the volume of the two ends, and of the whole.
    const [ends, whole] = [(4 * bulge) / 3, length + (4 * bulge) / 3];
    const about = (radius ** 2 * (length / 2 + 0.4 * ends)) / whole;
    const along = (length ** 3 / 12 + ends * (length ** 2 / 4 + (3 * length * bulge) / 8 + bulge ** 2 / 5)) / whole;
    return {
      volume: Math.PI * radius ** 2 * whole,
      gyration: symmetricAbout(axis, about, about / 2 + along),
      geometry: { type: "cylinder", radius, length, axis, bulge },
    };
  },
});

export const sphere = define("shape", {
  name: "sphere",
  summary: "A solid sphere.",
  keys: { radius: field.number("its radius", "m").positive() },
  positional: ["radius"],
  create: ({ radius }) => ({
    volume: (4 / 3) * Math.PI * radius ** 3,
    gyration: mat.scale(0.4 * radius ** 2, mat.IDENTITY),
    geometry: { type: "sphere", radius },
  }),
});
