import { expect, test } from "vitest";
import { buildModel, runModel } from "../../support/run.ts";

const strip = (type, keys) => `model "Strip" { space = planar }
  material mix: graded { top = elastic { E = 2e11 }; bottom = elastic { E = 5e10 }; exponent = 2 }
  element e: ${type} { material = mix; section = rectangle { width = 0.01; height = 0.01 }; kinematics = von_karman }
  body bar: beam { element = e; path = line([0, 0], [1, 0]); divisions = 8 }
  joint left: revolute { on = bar.start }
  joint right: revolute { on = bar.end }
  load even: distributed { on = bar; value = [0, 1000] }
  output w = displacement(bar.at(0.5)).y; output held = reaction(left).x
  analysis bend: static { steps = 2; ${keys} }`;

test.each(["dmfdm_beam", "mixed_timoshenko", "timoshenko"])(
  "Picard iteration finds Newton's answer with %s",
  (type) => {
    const [newton, picard] = ["", "method = picard"].map((keys) => runModel(strip(type, keys)).analyses.bend.outputs);
    expect(picard.w.at(-1) / newton.w.at(-1)).toBeCloseTo(1, 6);
    expect(picard.held.at(-1) / newton.held.at(-1)).toBeCloseTo(1, 5);
  },
);

test.each([
  ["relaxation = 0.3", "belongs to Picard"],
  ["method = picard; linear = true", "does not iterate"],
])("refuses %s", (keys, message) => expect(() => buildModel(strip("dmfdm_beam", keys))).toThrow(message));
