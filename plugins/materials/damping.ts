import { type BuildContext, damped, define, field, type Material, type Props } from "../../core/index.ts";

export const kelvinVoigt = define("damping", {
  name: "kelvin_voigt",
  summary: "For a material: the elastic stress of the strain rate, times a time. A mode decays at time * omega^2 / 2.",
  source: "Grossi and Shabana (2019)",
  keys: {
    time: field.number("the retardation time", "s").notNegative(),
    bulk_time: field.number("another time, for changes of volume", "s").notNegative().optional(),
  },
  create: ({ time, bulk_time: bulk = time }) => ({ retardation: { shear: time, bulk } }),
});

export const rayleigh = define("damping", {
  name: "rayleigh",
  summary: "For a body: a mode has the damping ratio mass / (2 omega) + stiffness * omega / 2.",
  keys: {
    mass: field.number("the factor on the mass, which brakes rigid motion too", "1/s").notNegative().default(0),
    stiffness: field.number("the factor on the stiffness, which does not", "s").notNegative().default(0),
  },
  create: (factors) => ({ rayleigh: factors }),
});

/** The keys that every solid material has. */
export const SOLID_KEYS = {
  density: field.number("the mass per volume", "kg/m^3").notNegative().default(0),
  viscosity: field.number("the shear viscosity, as in a liquid", "Pa*s").notNegative().default(0),
  damping: field.reference("kelvin_voigt { … }", "damping").optional(),
};

export function solidOf(
  { density, viscosity, damping }: Props<typeof SOLID_KEYS>,
  context: BuildContext,
): Pick<Material, "density" | "viscosity" | "retardation"> {
  if (damping && !("retardation" in damping)) {
    return context.fail("this damping belongs to a body, not to a material", {
      key: "damping",
      hint: "move it to the body, or write kelvin_voigt { time = … }",
    });
  }
  return { density, viscosity, retardation: damping?.retardation };
}

/** The key that every body has. Build the body through the context that `dampedBody` gives. */
export const DAMPING_KEYS = { damping: field.reference("rayleigh { mass; stiffness }", "damping").optional() };

export function dampedBody({ damping }: Props<typeof DAMPING_KEYS>, context: BuildContext): BuildContext {
  if (!damping) return context;
  if ("rayleigh" in damping) return damped(context, damping.rayleigh);
  return context.fail("this damping belongs to a material, not to a body", {
    key: "damping",
    hint: "move it to the material, or write rayleigh { stiffness = … }",
  });
}

/** The same for a body that cannot deform. */
export function dampedRigidBody(props: Props<typeof DAMPING_KEYS>, context: BuildContext): BuildContext {
  const { damping } = props;
  if (damping && "rayleigh" in damping && damping.rayleigh.stiffness > 0) {
    context.warn(`"${context.name}" does not deform, so the stiffness part of its damping does nothing`, {
      key: "damping",
      hint: "give the spring or joint that holds it a damping",
    });
  }
  return dampedBody(props, context);
}
