import {
  abs,
  type BuildContext,
  damped,
  define,
  type Definition,
  type DiscCell,
  type DiscElement,
  field,
  less,
  type Material,
  sub,
} from "../../../core/index.ts";
import { axialViscosity } from "../../materials/response.ts";
import { kirchhoffElement, mindlinElement, mixedKirchhoffElement } from "./disc-elements.ts";
import { DiscLaw } from "./disc-law.ts";
import { DiscMesh } from "./disc-mesh.ts";
import { kirchhoffVolumes, mindlinVolumes } from "./disc-volumes.ts";
import type { DiscModel } from "./ring.ts";

const THEORIES = ["mindlin", "kirchhoff"] as const;

/** The first of each theory is its default. */
type Models = Readonly<Record<(typeof THEORIES)[number], readonly DiscModel[]>>;

function checkMaterial({ stiffness, law }: Material, context: BuildContext): void {
  const key = "material";
  if (stiffness) context.fail("a disc needs a material that is alike in all directions", { key, hint: "use a plate" });
  if (law) context.warn("a disc uses the moduli of this material at small strain, and not its nonlinear law", { key });
}

function watchDeflection(mesh: DiscMesh, cells: readonly DiscCell[], thickness: number, body: BuildContext): void {
  const rim = mesh.motion(cells.at(-1)!, 1).w;
  const message = `"${body.name}" bends by more than half its thickness, so it would stretch and stiffen, which a disc leaves out`;
  for (const cell of cells) {
    body.warnIf(less(thickness / 2, abs(sub(mesh.motion(cell, 0).w, rim))), message, "use a plate");
  }
}

function defineDisc(name: string, summary: string, models: Models): Definition<"element"> {
  const others = models.kirchhoff.map(({ isMixed = false, order = 2 }) => ({
    options: `theory = kirchhoff; mixed = ${isMixed}`,
    order,
  }));
  return define("element", {
    name,
    summary,
    source: "Nampally and Reddy (2020)",
    family: "disc",
    conformance: { variants: others },
    keys: {
      material: field.reference("what it is made of", "material"),
      thickness: field.number("its thickness", "m").positive(),
      theory: field.word("with shear deformation, or without", THEORIES).default("mindlin"),
      mixed: field.boolean("whether the radial moment is an unknown; by default only where it must be").optional(),
      shear_factor: field
        .number("the factor on the shear stiffness")
        .positive()
        .default(5 / 6),
    },
    create({ material, thickness, theory, mixed, shear_factor: shearFactor }, context): DiscElement {
      const model =
        models[theory].find(({ isMixed = false }) => isMixed === (mixed ?? isMixed)) ??
        context.fail(`${name} has no ${mixed ? "mixed" : "displacement"} model of the ${theory} theory`, {
          key: "mixed",
          hint: "leave out `mixed`, or choose the other theory",
        });
      checkMaterial(material, context);
      const law = new DiscLaw(material, thickness, shearFactor);
      const time = axialViscosity(material) / material.youngsModulus;
      return {
        family: "disc",
        material,
        thickness,
        discretise(cells, body): DiscMesh {
          const mesh = new DiscMesh(model, law, cells, time > 0 ? damped(body, { mass: 0, stiffness: time }) : body);
          watchDeflection(mesh, cells, thickness, body);
          return mesh;
        },
      };
    },
  });
}

export const dmfdmDisc = defineDisc(
  "dmfdm_disc",
  "A disc in small deflection, balanced over the control volumes of a dual mesh.",
  { mindlin: [mindlinVolumes], kirchhoff: [kirchhoffVolumes] },
);

export const femDisc = defineDisc("fem_disc", "A disc in small deflection, of two-node finite elements.", {
  mindlin: [mindlinElement],
  kirchhoff: [kirchhoffElement, mixedKirchhoffElement],
});
