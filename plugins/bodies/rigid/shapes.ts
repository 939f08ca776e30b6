import { define, field, mat, type Matrix3, vec } from "../../../core/index.ts";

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
    const [about, across] = [radius ** 2 / 2, radius ** 2 / 4 + length ** 2 / 12];
    return {
      volume: Math.PI * radius ** 2 * length,
      gyration: mat.add(mat.scale(across, mat.IDENTITY), mat.scale(about - across, mat.outer(axis, axis))),
      geometry: { type: "cylinder", radius, length, axis },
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
