export { asDrawn } from "./as-drawn.ts";
export { bucklingModes } from "./buckling.ts";
export { quadraticModes } from "./quadratic.ts";
export { stressStiffness } from "./stress-stiffness.ts";
export { symmetricModes } from "./symmetric.ts";
export {
  type Complex,
  type ComplexMode,
  type ComplexVector,
  type EigenContext,
  EigenError,
  type RealMode,
} from "./types.ts";
export { type Entry, widened } from "./widened.ts";
