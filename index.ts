/** The public API. Whatever is exported here is promised, so each name is listed; docs/api.md reports them. */

// Models and runs.
export { ModelBuilder } from "./library/builder.ts";
export { loadPlugin } from "./library/loader.ts";
export { Model, type ModelOptions, type StartOptions } from "./library/model.ts";
export type { Results } from "./library/results.ts";
export type { Run } from "./library/run.ts";
export type { Written, WrittenKeys } from "./library/writing.ts";
export type { Check, CheckValue, Param, ParamValue } from "./dsl/index.ts";
export { CheckpointError, ModelError, PluginError, SolverError } from "./core/index.ts";
export type {
  AnalysisInfo,
  AnalysisResult,
  AnalysisStats,
  Diagnostic,
  FileAccess,
  Findings,
  OutputInfo,
  Profile,
  RunResult,
  RunStatus,
  SimulationEvents,
  SourceLocation,
  Space,
} from "./core/index.ts";

// Closed forms to check a beam against.
export { gridConvergenceIndices } from "./plugins/elements/euler-bernoulli/fd-convergence.ts";
export {
  type BeamDiscretisation,
  discreteFrequency,
  equivalentLengthScale,
  nonlocalFrequency,
  type NonlocalTheory,
} from "./plugins/elements/euler-bernoulli/nonlocal-frequencies.ts";

// Defining types.
export { API_VERSION, define, defineFunction, field } from "./core/index.ts";
export type {
  Bounds,
  BuildContext,
  NodeUse,
  UsesOf,
  Conditions,
  Definition,
  Field,
  FileContents,
  FunctionDefinition,
  Kinds,
  Plugin,
  Props,
  Schema,
  Signature,
} from "./core/index.ts";
export type {
  BeamCell,
  BeamElement,
  BeamGeometry,
  BeamMesh,
  Body,
  CellShape,
  Contact,
  Drawing,
  DrawnCells,
  Element,
  FileSink,
  Format,
  FibreLaw,
  FibreState,
  Frame,
  FrameField,
  InelasticLaw,
  Joint,
  Likeness,
  Material,
  ModeShape,
  Motion,
  Path,
  PathPiece,
  Pen,
  Place,
  PointFields,
  Pose,
  Region,
  Sample,
  Section,
  SectionProperties,
  Shape,
  SimulationView,
  Site,
  SolidFlow,
  Station,
  Writer,
} from "./core/index.ts";

// Physics.
export { gaussLegendre, gaussLobatto, hermite, interpolate, lagrange, undeformed } from "./core/index.ts";
export type {
  Force,
  Integral,
  Mass,
  Node,
  NodeKind,
  Physics,
  QuadraturePoint,
  QuadratureRule,
  Term,
} from "./core/index.ts";

// Disc elements, and graded materials.
export type { DiscCell, DiscElement, DiscForces, DiscLoadPoint, DiscMotion, DiscreteDisc } from "./core/index.ts";
export type { Fluid, Guard, LiquidState, WaveBand } from "./core/index.ts";
export type { Grading } from "./core/index.ts";

// Sections, and the diagnostics of the Timoshenko element.
export type { SectionMatrices, SectionPlace, SectionPoint, Six } from "./core/index.ts";
export { isFieldConsistent, projectionError, spuriousLoad } from "./plugins/elements/timoshenko/diagnostics.ts";
export { strainBasis, strainProduct, strainProjection } from "./plugins/elements/timoshenko/diagnostics.ts";
export type { LinearTimoshenko, StrainField } from "./plugins/elements/timoshenko/diagnostics.ts";

// Splines.
export { breaksOf, grevillePoints, knotSpan, multiplicityOf, smoothSpace, splineCount } from "./core/index.ts";
export { interpolateCurve, measureCurve, nurbsArc, nurbsBasis, nurbsLine, nurbsPoint } from "./core/index.ts";
export { elevateDegree, insertKnots, refineCurve, splineBasis, splitCurve } from "./core/index.ts";
export { refineVolume, volumeBasis, volumePoint } from "./core/index.ts";
export type { ControlNet, CurveMeasure, MeshedPiece, NurbsCurve, NurbsVolume } from "./core/index.ts";
export type { SplineBasis, SplineSpace, VolumeBasis } from "./core/index.ts";

// Beam elements, and what an element promises.
export { BEAM_KEYS, beamData, beamFields, cellNodes, defineBeam, lagrangeField } from "./core/index.ts";
export { interpolateCurrent, interpolateReference, planarMotion, sectionAt, throughPoints } from "./core/index.ts";
export type { BeamData, BeamField, BeamFields, BeamPoint, BeamProps, BeamSpec } from "./core/index.ts";
export type { Claims, Conformance, ElementExtras, Variant } from "./core/index.ts";

// Solid elements and volumes.
export type {
  DiscreteSolid,
  FacePoint,
  Filling,
  MeshGroup,
  SolidBasis,
  SolidCell,
  SolidCellShape,
  SolidElement,
  SolidFace,
  SolidGeometry,
  SolidMesh,
  SolidVertex,
  Volume,
} from "./core/index.ts";

// Traced values.
export { along, derivative, gradient, mat, parameter, rate, substitute, time, variable, vec } from "./core/index.ts";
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
} from "./core/index.ts";
export type { Expr, Mat3, Matrix3, Primitive, Scalar, Vec3, Vector3 } from "./core/index.ts";

// Analyses and integrators.
export {
  asDrawn,
  blameJoints,
  bucklingModes,
  coefficients,
  EigenError,
  entryIndex,
  findAccelerations,
  fitVelocities,
  hasConstantInertia,
  hasDampers,
  multiply,
  Newton,
  quadraticModes,
  Role,
  stressStiffness,
  symmetricModes,
} from "./core/index.ts";
export type {
  Accuracy,
  Alignment,
  Analysis,
  AnalysisContext,
  AnalysisRun,
  Coefficients,
  Goal,
  Integrator,
  LinearSolver,
  LinearSolverFactory,
  NonlinearProblem,
  Regime,
  SparsePattern,
  Step,
  Stepper,
  ReportWatch,
  System,
  TimeSpan,
} from "./core/index.ts";
export { ellipticSolution, type EllipticSolution } from "./plugins/analyses/elliptic.ts";
export { type AbsorbingEnd, absorbingMatrices, reflectionCoefficient } from "./plugins/joints/absorbing-matrices.ts";
export { SchrodingerBeam, type SchrodingerProblem } from "./plugins/joints/absorbing-schrodinger.ts";
