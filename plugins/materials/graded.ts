import {
  type BuildContext,
  define,
  field,
  type Grading,
  type Material,
  type Section,
  type SectionMatrices,
} from "../../core/index.ts";
import { uniformMatrices } from "../sections/matrices.ts";

type Property = (layer: Material) => number;

/** Of the points across a section that is no rectangle. */
const FIBRE_COUNT = 48;
/** The means of the powers 0, 1 and 2 of a height from -1/2 to 1/2. */
const PLAIN_MOMENTS = [1, 0, 1 / 12];

/** The means of a property times the powers 0, 1 and 2 of the height, through a unit of thickness. */
export const heightMoments = (material: Material, property: Property): number[] =>
  material.grading?.moments(property) ?? PLAIN_MOMENTS.map((mean) => mean * property(material));

function mixture(top: Material, bottom: Material, share: number): Material {
  const mix = (property: Property): number => share * property(top) + (1 - share) * property(bottom);
  return {
    density: mix((layer) => layer.density),
    youngsModulus: mix((layer) => layer.youngsModulus),
    shearModulus: mix((layer) => layer.shearModulus),
    poissonsRatio: mix((layer) => layer.poissonsRatio),
  };
}

function powerLaw(top: Material, bottom: Material, n: number): Grading {
  const ofTop = [1 / (n + 1), n / (2 * (n + 1) * (n + 2)), 1 / (n + 3) - 1 / (n + 2) + 1 / (4 * (n + 1))];
  return {
    at: (height) => mixture(top, bottom, Math.min(Math.max(height + 0.5, 0), 1) ** n),
    moments: (property) => ofTop.map((mean, k) => mean * property(top) + (PLAIN_MOMENTS[k] - mean) * property(bottom)),
  };
}

/** Integrates a property times 1, y, y^2 and z^2. A section without fibres is the rectangle with its moments. */
function integratorOver(grading: Grading, section: Section, s: number): (property: Property) => number[] {
  const { area, Iy, Iz, height } = section.at(s);
  const layers = section.fibres?.(s, FIBRE_COUNT).map((fibre) => ({ ...fibre, layer: grading.at(fibre.y / height) }));
  if (layers) {
    return (property) =>
      [0, 1, 2, 3].map((k) =>
        layers.reduce(
          (total, { y, z, area: part, layer }) => total + part * property(layer) * [1, y, y * y, z * z][k],
          0,
        ),
      );
  }
  return (property) => {
    const [mean, first, second] = grading.moments(property);
    return [area * mean, Math.sqrt(12 * Iz * area) * first, 12 * Iz * second, Iy * mean];
  };
}

function overSection(grading: Grading, section: Section, s: number): SectionMatrices {
  const properties = section.at(s);
  const integrate = integratorOver(grading, section, s);
  const [EA, Ey, Eyy, Ezz] = integrate(({ youngsModulus }) => youngsModulus);
  const [mass, rhoY, rhoYY, rhoZZ] = integrate(({ density }) => density);
  const [GA, Gy] = integrate(({ shearModulus }) => shearModulus);
  const { area } = properties;
  const { stiffness } = uniformMatrices(
    { density: 0, youngsModulus: EA / area, shearModulus: GA / area, poissonsRatio: 0 },
    {
      ...properties,
      Iy: (Ezz * area) / EA,
      Iz: ((Eyy - Ey ** 2 / EA) * area) / EA,
      centroid: [0, Ey / EA, 0],
      shearCenter: [0, Gy / GA, 0],
    },
  );
  const center = mass > 0 ? rhoY / mass : 0;
  const aboutZ = rhoYY - center * rhoY;
  return {
    stiffness,
    mass,
    massCenter: [0, center, 0],
    inertia: [
      [aboutZ + rhoZZ, 0, 0],
      [0, rhoZZ, 0],
      [0, 0, aboutZ],
    ],
    modulusAt: (y) => grading.at(y / properties.height).youngsModulus,
  };
}

function requirePlain(material: Material, key: string, context: BuildContext): void {
  const { stiffness, law, grading, viscosity, retardation } = material;
  if (!(stiffness ?? law ?? grading ?? retardation) && !viscosity) return;
  context.fail("only materials of the type elastic, without damping, can be graded", {
    key,
    hint: "write elastic { E = …; nu = …; density = … }, and give the body any damping",
  });
}

/** For a body whose element would take the means of a graded material for the whole of it. */
export function refuseGraded({ grading }: Material, context: BuildContext): void {
  if (!grading) return;
  context.fail("this element cannot use a graded material", {
    key: "element",
    hint: "use a disc, or a beam of timoshenko, euler_bernoulli, mixed_timoshenko or dmfdm_beam",
  });
}

export const graded = define("material", {
  name: "graded",
  summary: "Changes from one material to another through the height of a beam or the thickness of a disc.",
  source: "Reddy, Nampally and Srinivasa (2020)",
  keys: {
    top: field.reference("at +y in a beam, and at +z in a disc", "material"),
    bottom: field.reference("at the other face", "material"),
    exponent: field
      .number("the share of `top` is this power of the fraction of the height; 0 is all top")
      .notNegative(),
  },
  create({ top, bottom, exponent }, context) {
    requirePlain(top, "top", context);
    requirePlain(bottom, "bottom", context);
    const grading = powerLaw(top, bottom, exponent);
    return {
      ...mixture(top, bottom, 1 / (exponent + 1)),
      grading,
      overSection: (section, s) =>
        section.coupling
          ? context.fail("a graded material needs a section that is symmetric about its axis", {
              hint: "use a rectangle, circle or tube",
            })
          : overSection(grading, section, s),
    };
  },
});
