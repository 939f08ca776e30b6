export { bucklingModes } from "./buckling.ts";
export { quadraticModes } from "./quadratic.ts";
export { symmetricModes } from "./symmetric.ts";
export {
  type Complex,
  type ComplexMode,
  type ComplexVector,
  type EigenContext,
  EigenError,
  type RealMode,
} from "./types.ts";
