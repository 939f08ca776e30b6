import type { NurbsCurve } from "../basis/nurbs.ts";
import type { QuadratureRule } from "../basis/quadrature.ts";
import type { Scalar } from "../expression/expr.ts";
import type { Mat3, Matrix3 } from "../expression/matrix.ts";
import type { Vec3, Vector3 } from "../expression/vector.ts";
import type { Physics } from "../terms/physics.ts";
import type { Rayleigh } from "../terms/rayleigh.ts";
import type { Alignment } from "./alignment.ts";
import type { Analysis, Integrator } from "./analysis.ts";
import type { Body, Motion } from "./body.ts";
import type { BuildContext } from "./context.ts";
import type { DiscElement } from "./disc.ts";
import type { Format } from "./format.ts";
import type { InelasticLaw } from "./inelastic.ts";
import type { Fluid } from "./liquid.ts";
import type { PlateElement, Surface } from "./plate.ts";
import type { SolidElement, Volume } from "./solid.ts";

/** Six rows of six, for the strains 11, 22, 33, 23, 13, 12, with engineering shear. */
export type VoigtMatrix = readonly (readonly number[])[];

/** A stored energy that is not quadratic in the strain. */
export interface StrainEnergyLaw {
  /** The energy per undeformed volume, from the Green strain in the element's local axes. */
  energy(strain: Mat3): Scalar;
}

/** The stress of a strain rate: the elastic stress of that rate, with each of its two parts multiplied by a time. */
export interface RetardationTimes {
  readonly bulk: number;
  readonly shear: number;
}

/** Stretch, shear along y and z, twist, and curvature about y and z; or the forces and moments that go with them. */
export type Six<T = Scalar> = readonly T[];

/** A cross-section with its material, per undeformed length, about the axis of the beam and in its local axes. */
export interface SectionMatrices {
  readonly stiffness: Six<Six<number>>;
  readonly mass: number;
  readonly massCenter: Vector3;
  /** About `massCenter`. */
  readonly inertia: Matrix3;
  /** Young's modulus at a fibre, where it is not that of the material. */
  modulusAt?(y: number, z: number): number;
}

export interface SectionPlace {
  readonly section: Section;
  readonly s: number;
  /** The elastic one, as the element uses it. */
  readonly stiffness: Six<Six<number>>;
}

/** One quadrature point of a beam. It keeps its past in `body.history`, and is given its strains once. */
export type SectionPoint = (strains: Six) => {
  readonly resultants: Six;
  /** Per undeformed length: an energy or `forces` that give the resultants, and the `updates`. */
  readonly physics: Pick<Physics, "strainEnergy" | "strains" | "dissipation" | "forces" | "updates" | "reports">;
};

/** How a material changes through the height of a beam or the thickness of a disc, from -1/2 to 1/2. */
export interface Grading {
  at(height: number): Material;
  /** The means of a property that mixes by volume, times the powers 0, 1 and 2 of the height. */
  moments(property: (layer: Material) => number): number[];
}

/** All in the local axes of the element: x along a beam, z normal to a plate. The four numbers make a whole material. */
export interface Material {
  /** Zero if the model gives none. */
  readonly density: number;
  /** Of a bar along x, at small strain. */
  readonly youngsModulus: number;
  readonly shearModulus: number;
  readonly poissonsRatio: number;
  /** At small strain. Left out, the material is isotropic. */
  readonly stiffness?: VoigtMatrix;
  /** Left out, the second Piola-Kirchhoff stress is the stiffness times the Green strain. */
  readonly law?: StrainEnergyLaw;
  /** Only a type that is defined with `inelastic: true` may use such a material. */
  readonly inelastic?: InelasticLaw;
  /** It is a liquid, which only the elements of solids take. Its moduli are then zero. */
  readonly fluid?: Fluid;
  /** The viscous Cauchy stress is twice this times the rate of deformation. */
  readonly viscosity?: number;
  readonly retardation?: RetardationTimes;
  /** Why E and G do not describe a beam of it, if they do not. An element of beam theory then refuses it. */
  readonly notForBeams?: string;
  /** With it, the four numbers are only means. */
  readonly grading?: Grading;
  /** For a material that varies over a cross-section, in place of what E, G and the density would give. */
  overSection?(section: Section, s: number): SectionMatrices;
  /** For a material whose section forces are not linear in the strains, or that remembers. Called for each point. */
  sectionPoint?(place: SectionPlace, body: BuildContext): SectionPoint;
}

/** The first is for a body, and the second for a material. */
export type Damping = { readonly rayleigh: Rayleigh } | { readonly retardation: RetardationTimes };

/** About the beam's local axes: x along it, y along the height, z along the width. */
export interface SectionProperties {
  readonly area: number;
  /** The integral of z^2. */
  readonly Iy: number;
  /** The integral of y^2: it resists bending in the plane of a planar model. */
  readonly Iz: number;
  /** The torsion constant. */
  readonly J: number;
  readonly shearFactor: number;
  /** The extent along y and z, for contact and stress. */
  readonly height: number;
  readonly width: number;
  /** For shear along z, where it differs. */
  readonly shearFactorZ?: number;
  /** The integral of y z. It and the second moments are about the centroid. */
  readonly Iyz?: number;
  /** From the axis of the beam, with x zero. */
  readonly centroid?: Vector3;
  readonly shearCenter?: Vector3;
  /** Given outright, in place of what the material and the numbers above would give. */
  readonly given?: Partial<SectionMatrices>;
}

/** A point of a cross-section, with the area that it stands for. */
export interface Fibre {
  readonly y: number;
  readonly z: number;
  readonly area: number;
}

export interface Section {
  /** What `area`, `Iy`, `Iz` and `J` leave out, if anything. An element that knows only those then refuses it. */
  readonly coupling?: string;
  at(s: number): SectionProperties;
  /** Exact for polynomials up to degree 2 `count` - 1. Left out, elements use a rectangle with the same moments. */
  fibres?(s: number, count: number): Fibre[];
}

/** A point of an undeformed beam. */
export interface Station {
  /** The length from the start of the beam. */
  readonly s: number;
  readonly position: Vector3;
  /** The tangent, local y and local z as columns. */
  readonly axes: Matrix3;
  /** The derivative of the tangent by length, in world axes. */
  readonly curvature: Vector3;
}

export interface BeamCell {
  /** Indices into the stations of its mesh. */
  readonly ends: readonly [number, number];
  readonly length: number;
  /** The point at a fraction of its length, from 0 to 1. */
  at(fraction: number): Station;
}

/** A piece of a path, and the cells of equal length that it is divided into. */
export interface MeshedPiece {
  readonly piece: PathPiece;
  readonly cells: readonly BeamCell[];
}

/** A stretch of a beam without a kink. The body welds such stretches together. */
export interface BeamMesh {
  /** Where cells meet. A closed loop does not repeat its first. */
  readonly stations: readonly Station[];
  readonly cells: readonly BeamCell[];
  /** The same cells, by the piece of the path that they lie on. */
  readonly pieces: readonly MeshedPiece[];
  readonly closed: boolean;
  /** Whether the beam is stress-free when straight, rather than as drawn. */
  readonly straightAtRest: boolean;
}

export interface BeamElement {
  readonly family: "beam";
  readonly material: Material;
  readonly section: Section;
  /** Where in a cell it takes spread loads, if not at three Gauss points. */
  readonly loadRule?: QuadratureRule;
  /** Why it takes no damping of its strains, if it does not. */
  readonly undamped?: string;
  /** Adds the unknowns and terms of a mesh to the body, and returns how the point at a fraction of a cell moves. */
  discretise(mesh: BeamMesh, body: BuildContext): (cell: BeamCell, fraction: number) => Motion;
}

export type Element = BeamElement | DiscElement | PlateElement | SolidElement;

/** A smooth curve, by its length. */
export interface PathPiece {
  readonly length: number;
  at(s: number): { readonly position: Vector3; readonly tangent: Vector3; readonly curvature: Vector3 };
  /** Left out, a few even samples find it. */
  readonly greatestCurvature?: number;
  /** Curves that make it exactly, end to end, if there are such. */
  splines?(): readonly NurbsCurve[];
}

export interface Path {
  /** Whether a beam on it is stress-free when straight, unless the model says otherwise. */
  readonly straightAtRest?: boolean;
  /** Its pieces, end to end. A path that lies against something needs the thickness of the beam. */
  pieces(thickness: number): PathPiece[];
}

/** A solid about its centroid, in the axes of its body. */
export interface Shape {
  readonly volume: number;
  /** The inertia tensor divided by the mass. */
  readonly gyration: Matrix3;
  readonly geometry:
    | { readonly type: "box"; readonly size: Vector3 }
    | {
        readonly type: "cylinder";
        readonly radius: number;
        readonly length: number;
        readonly axis: Vector3;
        /** How far half an ellipsoid stands out beyond each end of `length`. Left out, the ends are flat. */
        readonly bulge?: number;
      }
    | { readonly type: "sphere"; readonly radius: number }
    | { readonly type: "mesh"; readonly triangles: Float64Array };
}

export interface Joint {
  /** What it applies to its `on` side. The moment is about that site. */
  reaction(): { readonly force: Vec3; readonly moment: Vec3 };
}

export interface Contact {
  /** The total on its `on` side. */
  force(): Vec3;
}

/** What `create` returns for each kind. A plugin may add a kind by augmenting this interface. */
export interface Kinds {
  material: Material;
  damping: Damping;
  section: Section;
  element: Element;
  body: Body;
  joint: Joint;
  contact: Contact;
  load: void;
  analysis: Analysis;
  integrator: Integrator;
  format: Format;
  path: Path;
  alignment: Alignment;
  surface: Surface;
  volume: Volume;
  shape: Shape;
  orientation: Matrix3;
  /** A number, or three components for a vector or an axial result. */
  output: Scalar | Vec3;
}
