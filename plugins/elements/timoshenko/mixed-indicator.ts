import { siteOutput } from "../../outputs/site-output.ts";
import { BEND_Z, sectionMatrices, SHEAR_Y } from "../../sections/matrices.ts";

export const lockingIndicatorOutput = siteOutput(
  "locking_indicator",
  "1 + k G A h^2 / (12 E I) for the element at a site of a beam, after Bertóti (2020): " +
    "how many times too stiff a fully integrated two-node element of that length would be.",
  { shape: "number", unit: "" },
  ({ body: { beam, name }, station }, context) => {
    if (!beam || !station)
      return context.fail(`"${name}" is not a beam`, { key: "site", hint: "name a site of a beam" });
    const { boundaries, material, section } = beam;
    const index = boundaries.slice(0, -1).findLastIndex((s) => s <= station.s);
    const [start, end] = boundaries.slice(index);
    const { stiffness } = sectionMatrices(material, section, (start + end) / 2);
    return 1 + (stiffness[SHEAR_Y][SHEAR_Y] * (end - start) ** 2) / (12 * stiffness[BEND_Z][BEND_Z]);
  },
);
