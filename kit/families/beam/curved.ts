import { largeMotion, rigidMotionErrors } from "../../checks/rigid-motion.ts";
import type { Verdict } from "../../family.ts";
import { Refusal, type Subject } from "../../subject.ts";
import { judge, type Measure, mismatch } from "../../verdict.ts";
import { beamText, E, patch, propertiesOf } from "./specimens.ts";

/** A quarter circle of unit radius, free of stress as drawn or when straight. An element may refuse either. */
export function curved(subject: Subject): Verdict {
  const layout = { ...patch(subject), height: 0.05, width: 0.05 };
  const arc = `path = arc(${subject.vector([0, 0, 0])}, ${subject.vector([1, 0, 0])}, 90 deg)`;
  const cells = Math.max(8, subject.claims.fewestCells);
  const text = (rest: string): string => beamText(subject, layout, `${arc}; divisions = ${cells}; rest = ${rest}`);
  const motion = { ...largeMotion(subject.dimension), ...(!subject.has("rigid_motion") && { angle: 0 }) };
  const bentEnergy = (E * propertiesOf(layout).Iz * Math.PI) / 4;
  const refusals: string[] = [];
  const unlessRefused = (measure: () => Measure[]): Measure[] => {
    try {
      return measure();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refusals.push(`it refuses: ${error.message}`);
      return [];
    }
  };
  const bent = (): Measure[] => {
    const stored = subject.open(text("straight")).read().number("stored");
    return [["energy when bent from straight", mismatch([stored], [bentEnergy]), 0.02]];
  };
  const measures = [
    ...unlessRefused(() => rigidMotionErrors(subject.open(text("drawn")), motion)),
    ...(subject.has("bending") ? unlessRefused(bent) : []),
  ];
  return measures.length > 0 ? judge(measures, refusals[0]) : { status: "not claimed", detail: refusals[0] };
}
