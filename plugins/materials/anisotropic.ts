import { CholeskyDecomposition, Matrix } from "ml-matrix";
import {
  add,
  type BuildContext,
  define,
  field,
  type Field,
  mat,
  type Material,
  type Matrix3,
  mul,
  parameter,
  type Props,
  vec,
  type VoigtMatrix,
} from "../../core/index.ts";
import { SOLID_KEYS, solidOf } from "./damping.ts";
import {
  applied,
  COMPONENTS,
  inverseOn,
  quadraticForm,
  strainVector,
  tensorOf,
  transformed,
  voigtMatrix,
} from "./voigt.ts";

const SOURCE = "Langerholc, Slavič and Boltežar (2013)";

const KEYS = {
  orientation: field
    .either(
      "how the axes 1, 2 and 3 are turned from the element's x, y and z: an angle about z, or rotate(axis, angle)",
      field.number("the angle about z", "rad"),
      field.reference("the rotation", "orientation"),
    )
    .optional(),
  ...SOLID_KEYS,
};

const modulus = (summary: string): Field<number> => field.number(summary, "Pa").positive();

/** Takes the six strains from the element's axes to the material's. */
function toMaterialAxes(orientation: number | Matrix3 = 0): number[][] {
  const axes = typeof orientation === "number" ? mat.rotation(vec.Z, orientation) : orientation;
  const columns = COMPONENTS.map((k) => {
    const unit = tensorOf(
      COMPONENTS.map((i) => Number(i === k)),
      0.5,
    );
    return strainVector(mat.product(mat.transpose(axes), mat.product(unit, axes))) as number[];
  });
  return voigtMatrix((i, j) => (Math.abs(columns[j][i]) < 1e-15 ? 0 : columns[j][i]));
}

/** The fewest components whose part of a symmetric matrix is not positive definite, or none. */
function unstablePart(matrix: VoigtMatrix): number[] | undefined {
  const subsets = Array.from({ length: 63 }, (_, bits) => COMPONENTS.filter((i) => ((bits + 1) >> i) & 1));
  const partOf = (kept: number[]): Matrix =>
    new Matrix(kept.map((i) => kept.map((j) => (i === j ? 1 - 1e-12 : 1) * matrix[Math.min(i, j)][Math.max(i, j)])));
  return subsets
    .toSorted((a, b) => a.length - b.length)
    .find((kept) => !new CholeskyDecomposition(partOf(kept)).isPositiveDefinite());
}

/** Refuses a matrix for which some strain would store no energy. `nameOf` gives the key of an entry. */
function requireStable(
  matrix: VoigtMatrix,
  nameOf: (i: number, j: number) => string,
  hint: string,
  context: BuildContext,
  key?: string,
): void {
  const part = unstablePart(matrix);
  if (!part) return;
  const couplings = part.flatMap((i) => part.filter((j) => j > i && matrix[i][j] !== 0).map((j) => nameOf(i, j)));
  const names = [...new Set(couplings.length > 0 ? couplings : [nameOf(part[0], part[0])])];
  context.fail(
    `${names.join(" and ")} ${names.length > 1 ? "make" : "makes"} the material unstable: some strain would store no energy`,
    {
      key: key ?? names[0],
      hint,
    },
  );
}

const entryName = (i: number, j: number): string => `c${i + 1}${j + 1}`;
const SMALLER_COUPLINGS = "each cij^2 must be well below cii * cjj, and each cii above 0";

function materialOf(inOwnAxes: VoigtMatrix, props: Props<typeof KEYS>, context: BuildContext): Material {
  const stiffness = transformed(inOwnAxes, toMaterialAxes(props.orientation));
  if (context.space === "planar" && [0, 1, 2, 5].some((i) => stiffness[i][3] !== 0 || stiffness[i][4] !== 0)) {
    context.fail(
      "this material shears out of the plane when it is strained in it, which a planar model cannot follow",
      {
        key: props.orientation === undefined ? undefined : "orientation",
        hint: "keep one of its axes along z, or set space = spatial",
      },
    );
  }
  const S = inverseOn(stiffness);
  const moduli = { youngsModulus: 1 / S[0][0], shearModulus: 1 / S[5][5], poissonsRatio: -S[0][1] / S[0][0] };
  const isCoupled = S[0][4] !== 0 || S[0][5] !== 0 || S[4][5] !== 0;
  const notForBeams = isCoupled
    ? "its axes do not lie along those of the beam, so stretch and shear are coupled"
    : undefined;
  return { ...solidOf(props, context), ...moduli, stiffness, notForBeams };
}

const ENGINEERING = {
  E1: modulus("Young's modulus along axis 1").optional(),
  E2: modulus("Young's modulus along axis 2").optional(),
  E3: modulus("Young's modulus along axis 3; E2, if left out").optional(),
  nu12: field.number("the contraction along 2 for a stretch along 1").optional(),
  nu13: field.number("the contraction along 3 for a stretch along 1; nu12, if left out").optional(),
  nu23: field.number("the contraction along 3 for a stretch along 2; nu12, if left out").optional(),
  G12: modulus("the shear modulus in the plane of 1 and 2").optional(),
  G13: modulus("the shear modulus in the plane of 1 and 3; G12, if left out").optional(),
  G23: modulus("the shear modulus in the plane of 2 and 3; E2 / (2 + 2 nu23), if left out").optional(),
};

const ENTRIES = ["c11", "c22", "c33", "c12", "c13", "c23", "c44", "c55", "c66"] as const;
const STIFFNESSES = Object.fromEntries(
  ENTRIES.map((name) => [name, field.number("an entry of the stiffness, in place of E, nu and G", "Pa").optional()]),
) as Record<(typeof ENTRIES)[number], Field<number | undefined>>;

function requireAll(given: Readonly<Record<string, unknown>>, names: readonly string[], context: BuildContext): void {
  const missing = names.filter((name) => given[name] === undefined);
  if (missing.length === 0) return;
  context.fail(`an orthotropic material needs ${missing.join(", ")}`, {
    hint: `give at least E1, E2, nu12 and G12, or else all of ${ENTRIES.join(", ")}`,
  });
}

function fromEngineering(props: Props<typeof ENGINEERING>, context: BuildContext): VoigtMatrix {
  requireAll(props, ["E1", "E2", "nu12", "G12"], context);
  const [E1, E2, nu12, G12] = [props.E1!, props.E2!, props.nu12!, props.G12!];
  const { E3 = E2, nu13 = nu12, nu23 = nu12, G13 = G12, G23 = E2 / (2 + 2 * nu23) } = props;
  const moduli = [E1, E2, E3, G23, G13, G12];
  const compliance = voigtMatrix((i, j) => {
    if (i === j) return 1 / moduli[i];
    return i < 3 && j < 3 ? -[nu12, nu13, nu23][i + j - 1] / moduli[Math.min(i, j)] : 0;
  });
  const nameOf = (i: number, j: number): string => (i === j ? "nu23" : `nu${i + 1}${j + 1}`);
  requireStable(compliance, nameOf, "each nuij^2 must be well below Ei / Ej; check that nuij is not nuji", context);
  return inverseOn(compliance);
}

function fromEntries(props: Props<typeof STIFFNESSES>, context: BuildContext): VoigtMatrix {
  requireAll(props, ENTRIES, context);
  const entries: Readonly<Record<string, number | undefined>> = props;
  const stiffness = voigtMatrix((i, j) => entries[entryName(Math.min(i, j), Math.max(i, j))] ?? 0);
  requireStable(stiffness, entryName, SMALLER_COUPLINGS, context);
  return stiffness;
}

export const orthotropic = define("material", {
  name: "orthotropic",
  summary: "A linear material with three planes of symmetry, such as wood, paper or a ply of a composite.",
  source: SOURCE,
  keys: { ...ENGINEERING, ...STIFFNESSES, ...KEYS },
  create(props, context) {
    const entry = ENTRIES.find((name) => props[name] !== undefined);
    const constant = (Object.keys(ENGINEERING) as (keyof typeof ENGINEERING)[]).find(
      (name) => props[name] !== undefined,
    );
    if (entry && constant) {
      context.fail(`${entry} and ${constant} are two ways to give one stiffness`, {
        key: entry,
        hint: "keep one of the two sets",
      });
    }
    return materialOf((entry ? fromEntries : fromEngineering)(props, context), props, context);
  },
});

export const anisotropic = define("material", {
  name: "anisotropic",
  summary: "A linear material with all 21 constants.",
  source: SOURCE,
  keys: {
    stiffness: field.list(
      field.list(
        field.number("six rows of six, for the strains 11, 22, 33, 23, 13, 12 with engineering shear", "Pa"),
        6,
      ),
      6,
    ),
    ...KEYS,
  },
  create(props, context) {
    const { stiffness } = props;
    for (const [i, j] of COMPONENTS.flatMap((row) => COMPONENTS.slice(row + 1).map((column) => [row, column]))) {
      if (Math.abs(stiffness[i][j] - stiffness[j][i]) <= 1e-9 * Math.abs(stiffness[i][i] + stiffness[j][j])) continue;
      context.fail(`the stiffness must be symmetric, but ${entryName(i, j)} and ${entryName(j, i)} differ`, {
        key: "stiffness",
        hint: "write both halves of the matrix",
      });
    }
    requireStable(stiffness, entryName, SMALLER_COUPLINGS, context, "stiffness");
    return materialOf(stiffness, props, context);
  },
});

export const cauchyOrthotropic = define("material", {
  name: "cauchy_orthotropic",
  summary: "An orthotropic material whose stress has a term in the square of the strain along its axes 1 and 2.",
  source: SOURCE,
  keys: {
    c11: modulus("the stiffness along axis 1"),
    c22: modulus("the stiffness along axes 2 and 3"),
    c12: field.number("the coupling of any two axes", "Pa"),
    c44: modulus("the shear stress for a unit of tensor shear strain: twice the shear modulus"),
    D1: field.number("adds c11 D1 E11^2 to the stress along axis 1").default(0),
    D2: field.number("adds c22 D2 E22^2 to the stress along axis 2").default(0),
    ...KEYS,
  },
  create(props, context) {
    const { c11, c22, c12, c44, D1, D2 } = props;
    const diagonal = [c11, c22, c22, c44 / 2, c44 / 2, c44 / 2];
    const stiffness = voigtMatrix((i, j) => (i === j ? diagonal[i] : i < 3 && j < 3 ? c12 : 0));
    requireStable(stiffness, () => "c12", "make c12 smaller beside c11 and c22", context);
    const linear = materialOf(stiffness, props, context);
    if (D1 === 0 && D2 === 0) return linear;
    const turn = toMaterialAxes(props.orientation);
    return {
      ...linear,
      law: {
        energy(strain) {
          const own = applied(turn, strainVector(strain));
          const cubes = [c11 * D1, c22 * D2].map((factor, i) => mul(parameter(factor / 3), own[i], own[i], own[i]));
          return add(quadraticForm(stiffness, own), ...cubes);
        },
      },
    };
  },
});
