import type { Motion } from "../plugin/body.ts";
import type { ElementExtras } from "../plugin/conformance.ts";
import type { BuildContext } from "../plugin/context.ts";
import { define, type Definition, type Named } from "../plugin/definition.ts";
import { field, type Props, type Schema } from "../plugin/field.ts";
import type { BeamCell, BeamMesh } from "../plugin/kinds.ts";

/** The keys that every beam element takes. */
export const BEAM_KEYS = {
  material: field.reference("what it is made of", "material"),
  section: field.reference("its cross-section", "section"),
};

export type BeamProps<S extends Schema = typeof BEAM_KEYS> = Props<typeof BEAM_KEYS> & Props<S>;

export interface BeamSpec<S extends Schema> extends Omit<Named<S>, "keys">, Omit<ElementExtras, "family"> {
  /** Beyond `material` and `section`. */
  readonly keys?: S;
  /** Adds the unknowns and terms of a mesh to the body, and returns how the point at a fraction of a cell moves. */
  discretise(mesh: BeamMesh, body: BuildContext, props: BeamProps<S>): (cell: BeamCell, fraction: number) => Motion;
}

/** A beam element that needs nothing before it meets a mesh. */
export function defineBeam<S extends Schema = typeof BEAM_KEYS>(spec: BeamSpec<S>): Definition<"element"> {
  const { name, summary, source, positional, spaces, conformance, inelastic } = spec;
  return define("element", {
    name,
    summary,
    source,
    spaces,
    conformance,
    inelastic,
    family: "beam",
    keys: { ...BEAM_KEYS, ...spec.keys } as typeof BEAM_KEYS & S,
    positional,
    create(given) {
      const props = given as BeamProps<S>;
      const { material, section }: BeamProps = props;
      return { family: "beam", material, section, discretise: (mesh, body) => spec.discretise(mesh, body, props) };
    },
  });
}
