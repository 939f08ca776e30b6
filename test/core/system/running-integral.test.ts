import { expect, test } from "vitest";
import { RunningIntegral } from "../../../core/system/running-integral.ts";

test.each([1e-7, 1e-5, 1e-3, 1])("round-off in 1 - cos(t) does not subdivide a first step of %d", (time) => {
  const [memory, value] = [new Float64Array(3), new Float64Array(1)];
  let samples = 0;
  const run = () => {
    if (++samples > 2000) throw new Error("too many samples");
    return [1 - Math.cos(memory[0])];
  };
  new RunningIntegral({ run }, memory, value).advance({ time }, 2);
  expect(value[0]).toBeCloseTo(time - Math.sin(time), 14);
});
