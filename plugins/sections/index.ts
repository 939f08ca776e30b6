import {
  along,
  API_VERSION,
  type BuildContext,
  define,
  field,
  type Field,
  type Plugin,
  type Scalar,
  type Section,
  type SectionProperties,
} from "../../core/index.ts";
import { formatNumber } from "../shared/geometry.ts";
import { ringFibres } from "./fibres.ts";

const size = (summary: string, unit: string): Field<Scalar> => field.number(summary, unit).positive().varying("s");

const OVERRIDES = {
  shear_factor: size("the share of the area that carries shear; by default that of the shape", "").optional(),
  J: size("the torsion constant; by default Saint-Venant's", "m^4").optional(),
};

type Sizes = Readonly<Record<string, Scalar | undefined> & { shear_factor?: Scalar; J?: Scalar }>;
type Evaluated<P> = { readonly [K in keyof P]: undefined extends P[K] ? number | undefined : number };

/** A section from sizes that may depend on `s`, which are checked wherever they are read. */
function sectionOf<P extends Sizes>(
  sizes: P,
  context: BuildContext,
  shape: (values: Evaluated<P>) => SectionProperties,
): Section {
  const given = Object.entries(sizes).filter((entry): entry is [string, Scalar] => entry[1] !== undefined);
  const at = (s: number): SectionProperties => {
    const values = Object.fromEntries(given.map(([key, formula]) => [key, positiveAt(formula, s, key, context)]));
    const own = shape(values as Evaluated<P>);
    return { ...own, J: values.J ?? own.J, shearFactor: values.shear_factor ?? own.shearFactor };
  };
  if (given.some(([, formula]) => typeof formula !== "number")) return { at };
  const uniform = at(0);
  return { at: () => uniform };
}

function positiveAt(formula: Scalar, s: number, key: string, context: BuildContext): number {
  const value = along(formula, s) as number;
  if (value > 0 && Number.isFinite(value)) return value;
  return context.fail(`\`${key}\` is ${formatNumber(value)} at s = ${formatNumber(s)} m`, {
    key,
    hint: "it must be positive along the whole beam",
  });
}

/** Saint-Venant's series. Its slowly converging part is summed in closed form, as 31/32 of zeta(5). */
function rectangleTorsion(long: number, short: number): number {
  let series = (31 / 32) * 1.03692775514337;
  for (let n = 1; n < 12; n += 2) series -= (1 - Math.tanh((n * Math.PI * long) / (2 * short))) / n ** 5;
  return ((long * short ** 3) / 3) * (1 - (192 / Math.PI ** 5) * (short / long) * series);
}

/** The shear factor is that of Cowper (1966) without Poisson's effect, as 5/6 is for a rectangle. */
function ring(diameter: number, thickness: number): SectionProperties {
  const bore = diameter - 2 * thickness;
  const area = Math.PI * thickness * (diameter - thickness);
  const I = (area * (diameter ** 2 + bore ** 2)) / 16;
  const ratio = (bore / diameter) ** 2;
  const shearFactor = 6 / (7 + (20 * ratio) / (1 + ratio) ** 2);
  return { area, Iy: I, Iz: I, J: 2 * I, shearFactor, height: diameter, width: diameter };
}

const round = (section: Section): Section => ({ ...section, fibres: (s, count) => ringFibres(section.at(s), count) });

const rectangle = define("section", {
  name: "rectangle",
  summary: "A solid rectangle.",
  keys: { width: size("along local z", "m"), height: size("along local y", "m"), ...OVERRIDES },
  create: (props, context) =>
    sectionOf(props, context, ({ width, height }) => ({
      area: width * height,
      Iy: (height * width ** 3) / 12,
      Iz: (width * height ** 3) / 12,
      J: rectangleTorsion(Math.max(width, height), Math.min(width, height)),
      shearFactor: 5 / 6,
      height,
      width,
    })),
});

const circle = define("section", {
  name: "circle",
  summary: "A solid circle.",
  keys: { diameter: size("its diameter", "m"), ...OVERRIDES },
  create: (props, context) => round(sectionOf(props, context, ({ diameter }) => ring(diameter, diameter / 2))),
});

const tube = define("section", {
  name: "tube",
  summary: "A circular tube.",
  keys: { diameter: size("the outer diameter", "m"), thickness: size("of the wall", "m"), ...OVERRIDES },
  create: (props, context) =>
    round(
      sectionOf(props, context, ({ diameter, thickness }) => {
        if (2 * thickness <= diameter) return ring(diameter, thickness);
        const hint = `write at most ${formatNumber(diameter / 2)} m`;
        return context.fail("the wall is thicker than half the outer diameter", { key: "thickness", hint });
      }),
    ),
});

const general = define("section", {
  name: "general",
  summary: "Any section, by its properties about its principal axes.",
  keys: {
    area: size("its area", "m^2"),
    Iy: size("the second moment about local y; a planar model needs none", "m^4").optional(),
    Iz: size("the second moment about local z, for bending in the plane", "m^4"),
    height: size("along local y, for contact and stress; by default that of a like rectangle", "m").optional(),
    width: size("along local z, likewise", "m").optional(),
    shear_factor: size("the share of the area that carries shear", "").default(5 / 6),
    J: size("the torsion constant; by default Saint-Venant's estimate, exact for an ellipse", "m^4").optional(),
  },
  create(props, context) {
    if (props.Iy === undefined && context.space === "spatial") {
      context.fail("a general section in space needs `Iy`", { hint: "add Iy = …, the second moment about local y" });
    }
    return sectionOf(props, context, ({ area, Iz, shear_factor: shearFactor, ...given }) => {
      const height = given.height ?? Math.sqrt((12 * Iz) / area);
      const width = given.width ?? (given.Iy === undefined ? area / height : Math.sqrt((12 * given.Iy) / area));
      const Iy = given.Iy ?? (area * width ** 2) / 12;
      return { area, Iy, Iz, J: area ** 4 / (4 * Math.PI ** 2 * (Iy + Iz)), shearFactor, height, width };
    });
  },
});

export const sections: Plugin = {
  name: "limber/sections",
  apiVersion: API_VERSION,
  types: [rectangle, circle, tube, general],
};
