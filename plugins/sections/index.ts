import { API_VERSION, define, type Plugin, type Section, type SectionProperties } from "../../core/index.ts";
import { formatNumber } from "../common/geometry.ts";
import { ringFibres } from "./fibres.ts";
import { general, matrix } from "./general.ts";
import { sectionOf, SHEAR_FACTOR_Z, size } from "./sizes.ts";

const OVERRIDES = {
  shear_factor: size("the share of the area that carries shear; by default that of the shape", "").optional(),
  J: size("the torsion constant; by default Saint-Venant's", "m^4").optional(),
};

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
  keys: {
    width: size("along local z", "m"),
    height: size("along local y", "m"),
    ...OVERRIDES,
    shear_factor_z: SHEAR_FACTOR_Z,
  },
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

export const sections: Plugin = {
  name: "limber/sections",
  apiVersion: API_VERSION,
  types: [rectangle, circle, tube, general, matrix],
};
