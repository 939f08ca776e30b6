import {
  type BuildContext,
  gaussLegendre,
  interpolateReference,
  knotSpan,
  mat,
  type Matrix3,
  type Node,
  nurbsBasis,
  type Section,
  vec,
} from "../../../core/index.ts";
import { formatNumber } from "../../shared/geometry.ts";
import type { Behaviour } from "../continuum/behaviour.ts";
import { inertiaOf } from "../continuum/inertia.ts";
import type { Patch } from "./patch.ts";
import { ENHANCED, mixedPhysics, shapesKey, slopeNames, type SolidPhysics } from "./solid-energy.ts";
import { rectangleOf, type SectionBasis, type SectionPart, type SectionShapes } from "./solid-section.ts";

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

/** How far the spline may miss the height or width of a section that varies. */
const LARGEST_SIZE_ERROR = 0.02;

const outer = (along: readonly number[], across: readonly number[]): number[] =>
  along.flatMap((a) => across.map((b) => a * b));

/** One span of a patch, with the nodes of its control sections. */
export class SolidSpan {
  readonly sections: readonly (readonly Node[])[];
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
    this.sections = sections.slice(this.span - curve.degree, this.span + 1);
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

  private addPart(part: SectionPart, body: BuildContext, beam: SolidBeam): { mass: number; shapes: number[] }[] {
    const { degree } = this.patch.curve;
    const ties = gaussLegendre(degree).map(({ at }) => at);
    const middle = this.geometryAt(0.5, part.middle);
    const points = gaussLegendre(degree + 1).flatMap(({ at, weight }, i) => {
      const fill = this.fillAt(at, beam, body);
      const shares = ties.map((own) => ties.reduce((p, tie) => (tie === own ? p : (p * (at - tie)) / (own - tie)), 1));
      return part.samples.map((sample) => {
        const { dual, jacobian } = this.geometryAt(at, sample);
        if (!(jacobian > 0)) refuseFold(body);
        const slopes = this.slopeFields(at, sample, beam.ans ? ties : []);
        const { eta, zeta } = sample;
        const data: Record<string, readonly number[]> = {
          dual: dual.flat(),
          middleDual: middle.dual.flat(),
          ties: beam.ans ? shares : [],
          modes: [eta, zeta, eta, zeta, eta * zeta].map((mode) => (mode * middle.jacobian) / jacobian),
          isLast: [Number(i === degree && sample === part.samples.at(-1))],
        };
        for (const [name, shapes] of Object.entries(slopes)) {
          data[name] = interpolateReference(this.nodes, shapes);
          data[shapesKey(name)] = shapes;
        }
        const value = outer(this.along(this.parameterAt(at))[0], sample.value);
        const volume = weight * this.length * sample.area * jacobian * fill;
        return { weight: volume, shapes: { ...slopes, [ENHANCED]: shares } as typeof slopes, data, value };
      });
    });
    const names = Object.keys(points[0].shapes).filter((name) => name !== ENHANCED);
    const fields = Object.fromEntries(names.map((name) => [name, this.nodes]));
    if (beam.eas) fields[ENHANCED] = ties.map(() => body.node("other", 5, 1));
    body.addIntegral({
      fields,
      points,
      physics: beam.mip ? mixedPhysics(beam.behaviour, this.nodes, body) : beam.plain,
    });
    return points.map(({ weight, value }) => ({ mass: beam.density * weight, shapes: value }));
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
