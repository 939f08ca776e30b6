/** The public API of the core: all that a plugin may import. */

export { along, derivative, gradient, rate, substitute } from "./expression/calculus.ts";
export {
  arcLength,
  Depends,
  Expr,
  parameter,
  type Primitive,
  type Scalar,
  time,
  TracingError,
  variable,
} from "./expression/expr.ts";
export { Graph } from "./expression/graph.ts";
export { Tape } from "./expression/tape.ts";
export * as mat from "./expression/matrix.ts";
export type { Mat3, Matrix3 } from "./expression/matrix.ts";
export {
  abs,
  acos,
  add,
  asin,
  atan,
  atan2,
  call,
  cos,
  cosh,
  div,
  equal,
  exp,
  floor,
  frozen,
  less,
  lessOrEqual,
  log,
  max,
  min,
  mul,
  neg,
  pow,
  select,
  sign,
  sin,
  sinh,
  sqrt,
  square,
  sub,
  sum,
  tan,
  tanh,
  withSlope,
} from "./expression/scalar.ts";
export * as vec from "./expression/vector.ts";
export type { Vec3, Vector3 } from "./expression/vector.ts";

export * from "./model/diagnostic.ts";
export type * from "./model/model.ts";
export * from "./model/results.ts";

export type * from "./plugin/alignment.ts";
export type * from "./plugin/analysis.ts";
export { asPluginError, isBuiltIn, PluginError, reasonAndPlace } from "./plugin/blame.ts";
export type * from "./plugin/body.ts";
export type * from "./plugin/conformance.ts";
export type * from "./plugin/context.ts";
export { damped, rewriting } from "./plugin/damped.ts";
export * from "./plugin/definition.ts";
export type * from "./plugin/disc.ts";
export type * from "./plugin/drawing.ts";
export * from "./plugin/field.ts";
export type * from "./plugin/files.ts";
export type * from "./plugin/format.ts";
export type * from "./plugin/inelastic.ts";
export type * from "./plugin/kinds.ts";
export type * from "./plugin/liquid.ts";
export type * from "./plugin/plate.ts";
export * from "./plugin/registry.ts";
export type * from "./plugin/solid.ts";

export * from "./beam/cells.ts";
export * from "./beam/define-beam.ts";
export * from "./beam/fields.ts";
export * from "./terms/interpolation.ts";
export { gaussLegendre, gaussLobatto, type QuadratureRule } from "./basis/quadrature.ts";
export * from "./basis/nurbs.ts";
export * from "./basis/nurbs-basis.ts";
export * from "./basis/nurbs-length.ts";
export * from "./basis/nurbs-volume.ts";
export { hermite, lagrange } from "./basis/polynomials.ts";
export { interpolate, type Node, type NodeKind } from "./terms/node.ts";
export { type InvariantForm, productCount, productIndex } from "./terms/invariants.ts";
export { type Rayleigh, withRayleigh } from "./terms/rayleigh.ts";
export { Setting } from "./terms/leaves.ts";
export type * from "./terms/physics.ts";
export { undeformed } from "./terms/undeformed.ts";

export { findAccelerations } from "./assembly/accelerations.ts";
export { blameJoints } from "./assembly/positions.ts";
export { rigidVelocities } from "./assembly/rigid-motion.ts";
export { fitVelocities } from "./assembly/velocities.ts";
export * from "./eigen/index.ts";
export { Newton, type NonlinearProblem } from "./solve/newton.ts";
export { entryIndex, multiply } from "./sparse/matrix.ts";
export { type LinearSolver, type LinearSolverFactory, Role, type SparsePattern } from "./sparse/types.ts";
export { type Coefficients, coefficients } from "./system/assembler.ts";
export { hasConstantInertia, hasDampers } from "./system/constancy.ts";
export type { ReportWatch } from "./system/report-watch.ts";
export type { System } from "./system/system.ts";

export { Host, type HostOptions, type Services } from "./host.ts";
export type { BuildOptions } from "./run/build.ts";
export { checkpointNote } from "./run/checkpoint.ts";
export { CHECKPOINT_FORMAT, CheckpointError } from "./run/checkpoint-format.ts";
export type { Census, SimulationEvents } from "./run/events.ts";
export { fileStems } from "./run/file-stems.ts";
export { Recorder, runToEnd } from "./run/recorder.ts";
export { SAME_TIME, type Simulation } from "./run/simulation.ts";
export { startWriters, type Writers } from "./run/writers.ts";
