import {
  add,
  type BeamData,
  beamData,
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
  square,
  sub,
  sum,
  vec,
  type Vec3,
} from "../../../core/index.ts";
import { axialViscosity } from "../../materials/response.ts";
import { asDrawn, type Blend, type SlopeCell } from "./beam-cell.ts";
import type { BeamForm } from "./beam-form.ts";

type Stiffness = "EA" | "GA" | "GJ" | "EIy" | "EIz";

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

/** The viscous stress of a strain rate over the elastic stress of a strain. */
function retardationTimes(material: Material): Record<Stiffness, number> {
  const normal = axialViscosity(material) / material.youngsModulus;
  const shear = (material.viscosity ?? 0) / material.shearModulus + (material.retardation?.shear ?? 0);
  return { EA: normal, EIy: normal, EIz: normal, GA: shear, GJ: shear };
}

function elasticPart(energy: LineEnergy, props: BeamProps, dimension: number): AddPart {
  const times = retardationTimes(props.material);
  const isDamped = times.EA > 0 || times.GA > 0;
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
    const sections = new Map<number, BeamData<number>>();
    const sectionAt = (u: number): BeamData<number> =>
      sections.get(u) ?? sections.set(u, beamData(props, mesh, cell.drawn, u)).get(u)!;
    let nodes: (readonly Node[])[] = [];
    const points = energy.rule.map(({ at: u, weight }) => {
      const blends = energy
        .blends(cell, u)
        .map((blend) => (energy.rule.length === 1 ? withoutIdleNodes(blend) : blend));
      nodes = blends.map((blend) => blend.nodes);
      const strains = energy.strains(blends.map(asDrawn), length);
      const stiffness = strains.map(({ stiffness: kind, share = 1, at = u }) => share * sectionAt(at)[kind]);
      const isBent = (kind: Stiffness): boolean => mesh.straightAtRest && kind !== "EA" && kind !== "GA";
      const data = {
        length,
        stiffness,
        drawn: blends.flatMap(({ drawn }) => drawn.slice(0, dimension)),
        rest: strains.map((strain) => (isBent(strain.stiffness) ? 0 : (strain.value as number))),
        damping: strains.map((strain, k) => times[strain.stiffness] * stiffness[k]),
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

function addInertia(cell: SlopeCell, mesh: BeamMesh, props: BeamProps, body: BuildContext): void {
  const points = gaussLegendre(cell.axisNodes.length).map(({ at, weight }) => {
    const { rhoA, rhoIy, rhoIz } = beamData(props, mesh, cell.drawn, at);
    const { shapes, drawn } = cell.axis(at, 0);
    return {
      weight: weight * cell.length,
      shapes: { position: shapes, ...named(cell.directors(at).map((blend) => blend.shapes)) },
      data: { drawn: drawn.slice(0, body.dimension), rhoA, rhoI: [rhoIz, rhoIy] },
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
  const { notForBeams } = props.material;
  if (notForBeams) {
    context.fail(`this energy knows a material by one E and one G, but ${notForBeams}`, {
      key: "material",
      hint: "use ancf_beam with energy = split, or ancf_shear_beam with energy = enhanced",
    });
  }
  const parts = energies.map((energy) => elasticPart(energy, props, context.dimension));
  return {
    addCell(cell, mesh, body) {
      for (const addTo of parts) addTo(cell, mesh, body);
      addInertia(cell, mesh, props, body);
    },
  };
}
