import {
  add,
  type BeamMesh,
  type BeamProps,
  type BuildContext,
  gaussLegendre,
  type Material,
  mul,
  type Node,
  type Physics,
  type QuadratureRule,
  rate,
  type Scalar,
  sectionAt,
  type SectionProperties,
  square,
  sub,
  sum,
  vec,
  type Vec3,
} from "../../../core/index.ts";
import { axialViscosity } from "../../materials/response.ts";
import { complianceOf } from "../../materials/voigt.ts";
import { asDrawn, type Blend, type SlopeCell } from "./beam-cell.ts";
import type { BeamForm } from "./beam-form.ts";

type Stiffness = "EA" | "GAy" | "GAz" | "GJ" | "EIy" | "EIz";

/** The stiffnesses against shear along local y and z. */
export const SHEARS = ["GAy", "GAz"] as const;
const CURVATURES: readonly Stiffness[] = ["GJ", "EIy", "EIz"];

/** A measure whose change since the stress-free state, squared, gives energy. */
export interface Strain {
  readonly value: Scalar;
  readonly stiffness: Stiffness;
  /** A factor on that stiffness. */
  readonly share?: number;
  /** The fraction of the cell that it belongs to, if not that of its point. */
  readonly at?: number;
}

/** A part of a beam's energy that is an integral along its axis. */
export interface LineEnergy {
  readonly rule: QuadratureRule;
  blends(cell: SlopeCell, u: number): Blend[];
  strains(vectors: readonly Vec3[], length: Scalar): Strain[];
}

type Fields = Record<string, Vec3>;
type StrainData = Record<"drawn" | "rest" | "stiffness" | "damping", readonly Scalar[]> & { length: Scalar };
type AddPart = (cell: SlopeCell, mesh: BeamMesh, body: BuildContext) => void;

/** The rule of an energy that reads all of a cell at once. */
export const WHOLE_CELL = gaussLegendre(1);

/** Keeps a material that cannot change its volume finitely stiff across the section, where no beam result feels it. */
const LEAST_COMPRESSIBILITY = 1e-3;

/**
 * The strains of a section beyond Poisson's contraction. With that of a free bar, their energy is Hooke's law in full:
 * for plane stress if there is one strain across the beam, and for a solid if there are two and a shear between them.
 */
export function sectionStrains(material: Material, axial: Scalar, across: readonly Scalar[], shear: Scalar): Strain[] {
  const { poissonsRatio: nu, shearModulus, youngsModulus } = material;
  const [y, z] = across.map((strain) => add(strain, mul(nu, axial)));
  const stiffer = (compressibility: number): number => 1 / Math.max(compressibility, LEAST_COMPRESSIBILITY);
  if (across.length === 1) return [{ value: y, stiffness: "EA", share: stiffer(1 - nu * nu) }];
  const share = shearModulus / youngsModulus;
  return [
    { value: add(y, z), stiffness: "EA", share: share * stiffer(1 - 2 * nu) },
    { value: sub(y, z), stiffness: "EA", share },
    { value: shear, stiffness: "EA", share },
  ];
}

/** A strain that is linear along a cell, by its values at the ends. */
export function linearStrain(stiffness: Stiffness, start: Scalar, end: Scalar): Strain[] {
  return gaussLegendre(2).map(({ at, weight }) => ({
    value: add(mul(1 - at, start), mul(at, end)),
    stiffness,
    share: weight,
    at,
  }));
}

const named = <T>(values: readonly T[]): Record<string, T> =>
  Object.fromEntries(values.map((value, k) => [`v${k}`, value]));

function withoutIdleNodes({ nodes, shapes, drawn }: Blend): Blend {
  return { nodes: nodes.filter((_, a) => shapes[a] !== 0), shapes: shapes.filter((shape) => shape !== 0), drawn };
}

const halfSquares = (factors: readonly Scalar[], values: readonly Scalar[]): Scalar =>
  mul(0.5, sum(factors.map((factor, k) => mul(factor, square(values[k])))));

type Moduli = Record<Stiffness, number>;

/**
 * The stiffnesses of a section, and its dampings. The modulus of twist lies between the two shear moduli as it does
 * for an ellipse, and for a thin strip.
 */
function moduliFor(material: Material): (section: SectionProperties) => Record<"stiffness" | "damping", Moduli> {
  const { youngsModulus: E, shearModulus: Gy, viscosity = 0, retardation } = material;
  const Gz = 1 / complianceOf(material)[4][4];
  const normal = axialViscosity(material);
  const viscous = (G: number): number => viscosity + G * (retardation?.shear ?? 0);
  return ({ area, Iy, Iz, J, shearFactor }) => {
    const shears = [Gy, Gz, (Iy + Iz) / (Iz / Gy + Iy / Gz)];
    const of = (along: number, [y, z, twist]: number[]): Moduli => ({
      EA: along * area,
      EIy: along * Iy,
      EIz: along * Iz,
      GAy: shearFactor * y * area,
      GAz: shearFactor * z * area,
      GJ: twist * J,
    });
    return { stiffness: of(E, shears), damping: of(normal, shears.map(viscous)) };
  };
}

function elasticPart(energy: LineEnergy, { material, section }: BeamProps, dimension: number): AddPart {
  const moduliAt = moduliFor(material);
  const isDamped = Boolean(material.viscosity || material.retardation);
  const physics = (fields: Fields, data: StrainData): Physics => {
    const vectors = Object.values(fields).map((moved, k) =>
      vec.add(vec.from(data.drawn.slice(dimension * k, dimension * (k + 1))), moved),
    );
    const strains = energy.strains(vectors, data.length).map(({ value }, k) => sub(value, data.rest[k]));
    return {
      strainEnergy: halfSquares(data.stiffness, strains),
      dissipation: isDamped ? halfSquares(data.damping, rate(strains)) : 0,
    };
  };
  return (cell, mesh, body) => {
    const { length } = cell;
    const known = new Map<number, ReturnType<typeof moduliAt>>();
    const moduli = (u: number): ReturnType<typeof moduliAt> =>
      known.get(u) ?? known.set(u, moduliAt(sectionAt(section, cell.drawn, u))).get(u)!;
    let nodes: (readonly Node[])[] = [];
    const points = energy.rule.map(({ at: u, weight }) => {
      const blends = energy
        .blends(cell, u)
        .map((blend) => (energy.rule.length === 1 ? withoutIdleNodes(blend) : blend));
      nodes = blends.map((blend) => blend.nodes);
      const strains = energy.strains(blends.map(asDrawn), length);
      const [stiffness, damping] = (["stiffness", "damping"] as const).map((name) =>
        strains.map(({ stiffness: kind, share = 1, at = u }) => share * moduli(at)[name][kind]),
      );
      const rest = strains.map(({ stiffness: kind, value }) =>
        mesh.straightAtRest && CURVATURES.includes(kind) ? 0 : (value as number),
      );
      const data = {
        length,
        stiffness,
        damping,
        rest,
        drawn: blends.flatMap(({ drawn }) => drawn.slice(0, dimension)),
      };
      return { weight: weight * length, shapes: named(blends.map(({ shapes }) => shapes)), data };
    });
    body.addIntegral({ fields: named(nodes), points, physics });
  };
}

function inertia(
  { position, ...directors }: Fields,
  data: { drawn: readonly Scalar[]; rhoA: Scalar; rhoI: readonly Scalar[] },
): Physics {
  const rates = Object.values(directors).map((director) => rate(director));
  return {
    masses: [{ mass: data.rhoA, position: vec.add(vec.from(data.drawn), position) }],
    kineticEnergy: mul(0.5, sum(rates.map((speed, k) => mul(data.rhoI[k], vec.dot(speed, speed))))),
  };
}

function addInertia(cell: SlopeCell, { material: { density }, section }: BeamProps, body: BuildContext): void {
  const points = gaussLegendre(cell.axisNodes.length).map(({ at, weight }) => {
    const { area, Iy, Iz } = sectionAt(section, cell.drawn, at);
    const { shapes, drawn } = cell.axis(at, 0);
    return {
      weight: weight * cell.length,
      shapes: { position: shapes, ...named(cell.directors(at).map((blend) => blend.shapes)) },
      data: { drawn: drawn.slice(0, body.dimension), rhoA: density * area, rhoI: [density * Iz, density * Iy] },
    };
  });
  body.addIntegral<string, (typeof points)[number]["data"]>({
    fields: { position: cell.axisNodes, ...named(cell.directorNodes) },
    points,
    physics: inertia,
  });
}

/** A beam whose energy lies on its axis, with the section's own stiffnesses. */
export function lineForm(energies: readonly LineEnergy[], props: BeamProps, context: BuildContext): BeamForm {
  const { notForBeams, law } = props.material;
  if (notForBeams) {
    context.fail(`this energy cannot describe the material: ${notForBeams}`, {
      key: "material",
      hint: "use ancf_beam with energy = split, or ancf_shear_beam with energy = enhanced",
    });
  }
  if (law) {
    context.warn("this energy uses the moduli of the material at small strain, and not its nonlinear law", {
      key: "material",
      hint: "if strains pass a few per cent, write energy = continuum",
    });
  }
  const parts = energies.map((energy) => elasticPart(energy, props, context.dimension));
  return {
    addCell(cell, mesh, body) {
      for (const addTo of parts) addTo(cell, mesh, body);
      addInertia(cell, props, body);
    },
  };
}
