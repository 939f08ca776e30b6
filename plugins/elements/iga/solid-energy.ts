import {
  add,
  type BuildContext,
  type Force,
  frozen,
  gradient,
  mat,
  type Mat3,
  mul,
  neg,
  type Node,
  type Physics,
  rate,
  type Scalar,
  select,
  sub,
  sum,
  vec,
  type Vec3,
  withSlope,
} from "../../../core/index.ts";
import { carried, strainVector, tensorOf } from "../../materials/voigt.ts";
import type { Behaviour } from "../continuum/behaviour.ts";

type Fields = Readonly<Record<string, Vec3>>;
type Data = Readonly<Record<string, readonly Scalar[]>>;
export type SolidPhysics = (fields: Fields, data: Data) => Physics;

/** The field of the five enhanced strains. */
export const ENHANCED = "enhanced";

/** The fields of the slopes along the beam, y and z: at a tying point, or without one at the Gauss point itself. */
export const slopeNames = (tie: number | "" = ""): string[] => ["x", "y", "z"].map((axis) => `${axis}${tie}`);

const matrixIn = (entries: readonly Scalar[]): Mat3 => mat.build((i, j) => entries[3 * i + j]);

/**
 * The Green strain in local axes, from covariant components. Those along the beam are the polynomial through their
 * values at the tying points, if there are any. Without `drawn` it is the quadratic part alone.
 */
function compatibleStrain(moved: Fields, data: Data, drawn?: Data): Mat3 {
  const component = (a: string, b: string): Scalar => {
    const [A, B] = [a, b].map((name) => vec.from(drawn?.[name] ?? []));
    return mul(0.5, add(vec.dot(vec.add(A, moved[a]), moved[b]), vec.dot(moved[a], B)));
  };
  const own = slopeNames();
  const covariant = (i: number, j: number): Scalar =>
    i > 0 || data.ties.length === 0
      ? component(own[i], own[j])
      : sum(data.ties.map((share, k) => mul(share, component(slopeNames(k)[0], slopeNames(k)[j]))));
  const upper = mat.build((i, j) => (i <= j ? covariant(i, j) : 0));
  const strain = mat.build((i, j) => upper[Math.min(i, j)][Math.max(i, j)]);
  return symmetric(carried(matrixIn(data.dual), strain));
}

const symmetric = (tensor: Mat3): Mat3 => mat.build((i, j) => tensor[Math.min(i, j)][Math.max(i, j)]);

function totalStrain(fields: Fields, data: Data): Mat3 {
  const strain = compatibleStrain(fields, data, data);
  if (!(ENHANCED in fields)) return strain;
  const modes = data.modes.map((mode, k) => mul(mode, fields[ENHANCED][k]));
  const enhanced = tensorOf([0, modes[0], modes[1], sum(modes.slice(2)), 0, 0], 0.5);
  return mat.add(strain, symmetric(carried(matrixIn(data.middleDual), enhanced)));
}

/** The force on a cross-section, per undeformed area. */
export function tractionOf(behaviour: Behaviour, fields: Fields, data: Data): Vec3 {
  const dual = matrixIn(data.dual);
  const stress = tensorOf(behaviour.stress(behaviour.whole, totalStrain(fields, data)), 1);
  const components = mat.apply(mat.transpose(dual), mat.apply(stress, mat.column(dual, 0)));
  return vec.add(
    ...slopeNames().map((name, k) => vec.scale(components[k], vec.add(vec.from(data[name]), fields[name]))),
  );
}

export const plainPhysics =
  (behaviour: Behaviour): SolidPhysics =>
  (fields, data) =>
    behaviour.physics(behaviour.whole, totalStrain(fields, data));

export const shapesKey = (name: string): string => `shapes ${name}`;

/** Forces of zero, whose slopes are the geometric stiffness of a stress. */
function stiffening(stress: readonly Scalar[], fields: Fields, data: Data, names: readonly string[]): Force[] {
  const parts = names.flatMap((name) => fields[name]);
  const work = (free: readonly Scalar[]): Scalar => {
    const moved = Object.fromEntries(names.map((name, k) => [name, vec.from(free.slice(3 * k, 3 * k + 3))]));
    return sum(strainVector(compatibleStrain(moved, data)).map((strain, k) => mul(stress[k], strain)));
  };
  return gradient(work, parts).map((force, k) => ({ value: withSlope(0, neg(force)), along: rate(parts[k]) }));
}

/**
 * The mixed integration point method (Magisano, Leonetti and Garcea, 2017): the geometric stiffness takes its stress
 * from the strain that the last tangent predicted. The strain is quadratic, so that is the true one less the square of
 * the last correction, and an element need only remember where its nodes were. Its last point notes that.
 */
export function mixedPhysics(behaviour: Behaviour, nodes: readonly Node[], body: BuildContext): SolidPhysics {
  const last = nodes.map(() => vec.from([0, 1, 2].map(() => body.history(0, "tangent"))));
  const isOn = mul(sub(1, body.firstTangent), sub(1, body.vibrating));
  const stressAt = (strain: Mat3): Scalar[] =>
    gradient(
      (free) => behaviour.physics({ ...elastic, isViscous: false }, tensorOf(free, 0.5)).strainEnergy!,
      strainVector(strain),
    );
  const elastic = { ...behaviour.whole, moduli: { stiffness: behaviour.whole.moduli!.stiffness } };
  return (fields, data) => {
    const names = Object.keys(fields).filter((name) => name !== ENHANCED);
    const correctionOf = (name: string): Vec3 =>
      vec.sub(fields[name], vec.add(...last.map((was, a) => vec.scale(data[shapesKey(name)][a], was))));
    const excess = compatibleStrain(Object.fromEntries(names.map((name) => [name, correctionOf(name)])), data);
    const strain = totalStrain(fields, data);
    const [predicted, actual] = [mat.add(strain, mat.scale(-1, excess)), strain].map(stressAt);
    const change = predicted.map((stress, k) => frozen(select(isOn, sub(stress, actual[k]), 0)));
    return {
      ...behaviour.physics(behaviour.whole, strain),
      forces: stiffening(change, fields, data, names),
      updates: nodes.flatMap(({ displacement }, a) =>
        last[a].map((was, k) => [was, select(data.isLast[0], displacement[k], was)] as const),
      ),
    };
  };
}
