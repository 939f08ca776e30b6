import { define, field } from "../../core/index.ts";

export const fluid = define("material", {
  name: "fluid",
  summary: "A viscous liquid, for `solid` bodies. It has no stiffness against shear.",
  source: "Zhang, Grossi and Shabana (2020)",
  keys: {
    density: field.number("the mass per volume", "kg/m^3").positive(),
    viscosity: field.number("the dynamic viscosity", "Pa*s").notNegative().default(0),
    bulk_modulus: field
      .number("the pressure per loss of volume; by default one that keeps the volume within 0.1 %", "Pa")
      .positive()
      .optional(),
    bulk_viscosity: field
      .number(
        "the pressure per rate of that loss; by default one that silences sound, and 0 with the full penalty",
        "Pa*s",
      )
      .notNegative()
      .optional(),
  },
  create: ({ density, viscosity, bulk_modulus: bulkModulus, bulk_viscosity: bulkViscosity }) => ({
    density,
    viscosity,
    youngsModulus: 0,
    shearModulus: 0,
    poissonsRatio: 0.5,
    fluid: { bulkModulus, bulkViscosity },
  }),
});
