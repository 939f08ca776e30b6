export interface Analysis {
  readonly abscissa?: "time" | "loadFactor";
}
export interface Integrator {
  readonly name: string;
}
