import {
  type BuildContext,
  gaussLegendre,
  interpolateCurrent,
  interpolateReference,
  knotSpan,
  mat,
  type Matrix3,
  mul,
  type Node,
  nurbsBasis,
  type Section,
  sum,
  vec,
  type Vec3,
} from "../../../core/index.ts";
import { valuesAt } from "../../sections/points.ts";
import { formatNumber } from "../../common/geometry.ts";
import type { Behaviour } from "../continuum/behaviour.ts";
import { inertiaOf, type MassPoint } from "../continuum/inertia.ts";
import type { Patch } from "./patch.ts";
import { ENHANCED, mixedPhysics, shapesKey, slopeNames, type SolidPhysics, tractionOf } from "./solid-energy.ts";
import {
  rectangleOf,
  type SectionBasis,
  type SectionPart,
  type SectionSample,
  type SectionShapes,
} from "./solid-section.ts";

export interface Cures {
  readonly ans: boolean;
  readonly eas: boolean;
  readonly mip: boolean;
}

/** What all the elements of a beam share. */
export interface SolidBeam extends Cures {
  readonly section: Section;
  readonly basis: SectionBasis;
  readonly density: number;
  readonly behaviour: Behaviour;
  readonly plain: SolidPhysics;
}

interface SolidPoint {
  readonly slopes: Readonly<Record<string, readonly number[]>>;
  readonly data: Record<string, readonly number[]>;
  readonly value: readonly number[];
  /** The volume that it stands for, per length. */
  readonly area: number;
}

/** The force and moment in a cross-section. */
export interface Cut {
  readonly force: Vec3;
  readonly moment: Vec3;
  /** Its share of what passes from the control section of this number to the next. */
  shareOf(gap: number): number;
  /** What its force acts through, from the origin, when all beyond that gap turns. It includes the share. */
  leverOf(gap: number): Vec3;
}

/** The Lagrange polynomials of some points. */
const sharesAt = (u: number, points: readonly number[]): number[] =>
  points.map((own) => points.reduce((share, at) => (at === own ? share : (share * (u - at)) / (own - at)), 1));

/** How far the spline may miss the height or width of a section that varies. */
const LARGEST_SIZE_ERROR = 0.02;

const outer = (along: readonly number[], across: readonly number[]): number[] =>
  along.flatMap((a) => across.map((b) => a * b));

/** One span of a patch, with the nodes of its control sections. */
export class SolidSpan {
  readonly sections: readonly (readonly Node[])[];
  /** The number of the first of them in its patch. */
  private readonly first: number;
  private readonly ties: readonly number[];
  private readonly enhanced = new Map<SectionPart, readonly Node[]>();
  private cuts: readonly Cut[] | undefined;
  private readonly nodes: readonly Node[];
  private readonly patch: Patch;
  private readonly ends: readonly number[];
  private readonly span: number;
  private readonly length: number;

  constructor(patch: Patch, element: number, sections: readonly (readonly Node[])[]) {
    const { curve, breaks } = patch;
    this.patch = patch;
    this.ends = breaks.slice(element, element + 2);
    this.span = knotSpan(curve, this.parameterAt(0.5));
    this.length = patch.lengthAt(this.ends[1]) - patch.lengthAt(this.ends[0]);
    this.ties = gaussLegendre(curve.degree).map(({ at }) => at);
    this.first = this.span - curve.degree;
    this.sections = sections.slice(this.first, this.span + 1);
    this.nodes = this.sections.flat();
  }

  /** The shape of each control section at a parameter, and its slope by the parameter. */
  along(parameter: number): readonly (readonly number[])[] {
    return nurbsBasis(this.patch.curve, parameter, 1, this.span).derivatives;
  }

  addTo(body: BuildContext, beam: SolidBeam): void {
    const masses = beam.basis.parts.flatMap((part) => this.addPart(part, body, beam));
    if (beam.density > 0) inertiaOf(masses, this.nodes)(body, this.nodes);
  }

  /** The cross-sections at which its forces are found. */
  cutsOf(beam: SolidBeam): readonly Cut[] {
    const rule = gaussLegendre(this.ties.length + Number(!beam.ans));
    return (this.cuts ??= rule.map(({ at, weight }) => this.cutAt(at, weight, beam)));
  }

  private parameterAt(u: number): number {
    return this.ends[0] + u * (this.ends[1] - this.ends[0]);
  }

  /** The derivatives of the shapes along the beam, y and z, each by about its length. */
  private slopesAt(u: number, { value, byY, byZ }: SectionShapes): number[][] {
    const [shapes, slopes] = this.along(this.parameterAt(u));
    const perLength = slopes.map((slope) => (slope * (this.ends[1] - this.ends[0])) / this.length);
    return [outer(perLength, value), outer(shapes, byY), outer(shapes, byZ)];
  }

  /** `dual` takes covariant components to the local axes. */
  private geometryAt(u: number, across: SectionShapes): { dual: Matrix3; jacobian: number } {
    const [x, y, z] = this.slopesAt(u, across).map((shapes) => vec.from(interpolateReference(this.nodes, shapes)));
    const gradient = mat.fromColumns(x, y, z);
    const { axes } = this.patch.stationAt(this.parameterAt(u));
    return { dual: mat.transpose(mat.product(mat.inverse(gradient), axes)), jacobian: mat.determinant(gradient) };
  }

  /** The share of the spline's cross-section that is material. */
  private fillAt(u: number, { section, basis }: SolidBeam, body: BuildContext): number {
    const { s, axes } = this.patch.stationAt(this.parameterAt(u));
    const { height, width, fill } = rectangleOf(section.at(s));
    const [shapes] = this.along(this.parameterAt(u));
    const diagonal = basis.grid.at(-1)!.value.map((shape, k) => shape - basis.grid[0].value[k]);
    const [, ...sizes] = mat.apply(
      mat.transpose(axes),
      vec.from(interpolateReference(this.nodes, outer(shapes, diagonal))),
    );
    if ([height, width].every((size, k) => Math.abs(sizes[k] / size - 1) <= LARGEST_SIZE_ERROR)) return fill;
    return body.fail(`the spline cannot follow the cross-section near s = ${formatNumber(s)} m`, {
      key: "divisions",
      hint: "use more divisions or a higher degree, and a beam for each side of a step in the section",
    });
  }

  /** What the physics needs at a point. The strains are tied at `ties`, if there are any. */
  private pointAt(u: number, part: SectionPart, sample: SectionSample, ties: readonly number[]): SolidPoint {
    const [middle, { dual, jacobian }] = [this.geometryAt(0.5, part.middle), this.geometryAt(u, sample)];
    const slopes = this.slopeFields(u, sample, ties);
    const { eta, zeta } = sample;
    const data: SolidPoint["data"] = {
      dual: dual.flat(),
      middleDual: middle.dual.flat(),
      ties: sharesAt(u, ties),
      modes: [eta, zeta, eta, zeta, eta * zeta].map((mode) => (mode * middle.jacobian) / jacobian),
    };
    for (const [name, shapes] of Object.entries(slopes)) data[name] = interpolateReference(this.nodes, shapes);
    const value = outer(this.along(this.parameterAt(u))[0], sample.value);
    return { slopes, data, value, area: sample.area * jacobian };
  }

  private fieldsOf({ slopes }: SolidPoint): Record<string, readonly Node[]> {
    return Object.fromEntries(Object.keys(slopes).map((name) => [name, this.nodes]));
  }

  private addPart(part: SectionPart, body: BuildContext, beam: SolidBeam): MassPoint[] {
    const { degree } = this.patch.curve;
    const points = gaussLegendre(degree + 1).flatMap(({ at, weight }, i) => {
      const length = weight * this.length * this.fillAt(at, beam, body);
      return part.samples.map((sample) => {
        const point = this.pointAt(at, part, sample, beam.ans ? this.ties : []);
        if (!(point.area > 0)) refuseFold(body);
        for (const [name, shapes] of Object.entries(point.slopes)) point.data[shapesKey(name)] = shapes;
        point.data.isLast = [Number(i === degree && sample === part.samples.at(-1))];
        const shapes: SolidPoint["slopes"] = { ...point.slopes, [ENHANCED]: sharesAt(at, this.ties) };
        return { ...point, weight: length * point.area, shapes };
      });
    });
    const fields = this.fieldsOf(points[0]);
    if (beam.eas) this.enhanced.set(part, (fields[ENHANCED] = this.ties.map(() => body.node("other", 5, 1))));
    const physics = beam.mip ? mixedPhysics(beam.behaviour, this.nodes, body) : beam.plain;
    body.addIntegral({ fields, points, physics });
    return points.map(({ weight, value }) => ({ mass: beam.density * weight, shapes: value }));
  }

  /** The integrals of the stress over a cross-section at which the strains need no tying. */
  private cutAt(u: number, weight: number, beam: SolidBeam): Cut {
    const parameter = this.parameterAt(u);
    const [shapes, slopes] = this.along(parameter);
    const { fill } = rectangleOf(beam.section.at(this.patch.lengthAt(parameter)));
    const shares = sharesAt(u, this.ties);
    const loads = beam.basis.parts.flatMap((part) =>
      part.samples.map((sample) => {
        const point = this.pointAt(u, part, sample, []);
        const [moved, data] = valuesAt(this.fieldsOf(point), { shapes: point.slopes, data: point.data });
        const nodes = this.enhanced.get(part);
        const enhanced = nodes?.[0].displacement.map((_, k) =>
          sum(nodes.map(({ displacement }, j) => mul(shares[j], displacement[k]))),
        );
        const fields = (enhanced ? { ...moved, [ENHANCED]: enhanced } : moved) as Record<string, Vec3>;
        const force = vec.scale(fill * point.area, tractionOf(beam.behaviour, fields, data));
        const arm = interpolateCurrent(this.nodes, outer(shapes, sample.value.with(0, 0)));
        return { force, moment: vec.cross(arm, force) };
      }),
    );
    const [force, moment] = (["force", "moment"] as const).map((key) => vec.add(...loads.map((load) => load[key])));
    const step = weight * (this.ends[1] - this.ends[0]);
    const beyond = (list: readonly number[], gap: number): number =>
      list.slice(gap + 1 - this.first).reduce((a, b) => a + b);
    const leverOf = (gap: number): Vec3 =>
      interpolateCurrent(
        this.sections.map(([centre]) => centre),
        slopes.map((slope, a) => step * slope * (Number(this.first + a > gap) - beyond(shapes, gap))),
      );
    return { force, moment, shareOf: (gap) => step * beyond(slopes, gap), leverOf };
  }

  private slopeFields(u: number, across: SectionShapes, ties: readonly number[]): Record<string, readonly number[]> {
    const named = (at: number, names: readonly string[]): [string, number[]][] =>
      this.slopesAt(at, across).map((shapes, k) => [names[k], shapes]);
    const own = named(u, slopeNames()).slice(ties.length > 0 ? 1 : 0);
    return Object.fromEntries([...own, ...ties.flatMap((at, k) => named(at, slopeNames(k)))]);
  }
}

const refuseFold = (body: BuildContext): never =>
  body.fail("the solid of this beam folds over itself", {
    key: "path",
    hint: "make it thinner than its radius of curvature, and longer than its slanted faces",
  });
