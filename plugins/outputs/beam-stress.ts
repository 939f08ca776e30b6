import {
  abs,
  add,
  type BuildContext,
  div,
  less,
  mat,
  type Mat3,
  mul,
  neg,
  type Scalar,
  type SectionProperties,
  select,
  type Site,
  sqrt,
  square,
  vec,
  type Vec3,
  type Vector3,
} from "../../core/index.ts";
import { applied, carried, complianceOf, PAIRS, tensorOf } from "../materials/voigt.ts";
import { fibreStates, sectionMatrices } from "../sections/matrices.ts";
import { isZero, offsetBetween } from "../common/geometry.ts";
import { sectionAxes } from "../common/kinematics.ts";
import { type Fibre, inelasticFibre, outermost } from "./fibre.ts";
import { resultantsAt } from "./internal.ts";

/** Only a circle or ring has the polar moment as its torsion constant. Any other section is taken to its corners. */
const isRound = ({ height, width, J, Iy, Iz }: SectionProperties): boolean => height === width && J === Iy + Iz;

/** The stresses that beam theory finds from the force and moment in a cross-section. */
export class BeamStress {
  private readonly site: Site;
  private readonly context: BuildContext;
  private readonly section: SectionProperties;
  /** In the current axes of the section. */
  private readonly force: Vec3;
  private readonly moment: Vec3;
  /** Of the site from the axis, in the axes of the section. */
  private readonly offset: Vector3;
  /** Only where the area and the second moments do not tell the stress. */
  private readonly fibre: Fibre | undefined;
  private readonly fibreAt: ReturnType<typeof fibreStates> | undefined;

  constructor(site: Site, context: BuildContext) {
    const { force, moment, axes } = resultantsAt(site, context);
    const { s, axes: undeformed } = site.station!;
    const beam = site.body.beam!;
    this.site = site;
    this.context = context;
    this.section = beam.section.at(s);
    this.force = mat.apply(axes, force);
    this.moment = mat.apply(axes, moment);
    this.offset = mat.apply(mat.transpose(undeformed), offsetBetween(beam.siteAt(s).reference, site.reference));
    if (beam.material.inelastic) {
      this.fibreAt = (y, z): Fibre => inelasticFibre(site, [[y, z]], context);
      const places = isZero(this.offset) ? outermost(site, context.dimension) : [this.offset.slice(1)];
      this.fibre = inelasticFibre(site, places, context);
    } else if (beam.section.coupling || beam.material.overSection) {
      const matrices = sectionMatrices(beam.material, beam.section, s);
      this.fibreAt = fibreStates(beam.material, matrices, [...this.force, ...this.moment], context.dimension);
      this.fibre = isZero(this.offset) ? this.worstCorner(this.fibreAt) : this.fibreAt(this.offset[1], this.offset[2]);
    }
  }

  /** At a point off the axis its own, and of a cross-section that of the most stressed fibre. */
  axial(): Scalar {
    return this.fibre?.stress ?? add(this.mean, this.bending());
  }

  /** The Green strain along the same fibre. */
  axialStrain(): Scalar {
    if (this.fibre) return this.fibre.strain;
    const { strain, station, body } = this.site;
    const modulus = body.beam!.material.youngsModulus;
    const along = mat.column(station!.axes, 0);
    const onAxis = strain ? vec.dot(along, mat.apply(strain(), along)) : div(this.mean, modulus);
    return add(onAxis, div(this.bending(), modulus));
  }

  plasticStrain(): Scalar {
    return this.fibre?.plasticStrain ?? 0;
  }

  /**
   * Of that fibre's stress and the shear from torsion, whose square counts 3 times for von Mises and 4 for Tresca.
   * The shear force gives none at the surface, and is left out.
   */
  equivalent(shearWeight: number): Scalar {
    const twist = this.moment[0] === 0 ? 0 : mul(this.moment[0], this.torsionArm() / this.section.J);
    return sqrt(add(square(this.axial()), mul(shearWeight, square(twist))));
  }

  /** At the site's own point, in world axes. */
  stress(): Mat3 {
    const { stress } = this.site;
    const fromTheory = mat.transpose(sectionAxes(this.site));
    return mat.add(stress?.() ?? mat.scale(0, mat.IDENTITY), carried(fromTheory, this.local(!stress)));
  }

  /** At the site's own point, in the world axes of the undeformed model. */
  strain(): Mat3 {
    const { strain, station, body } = this.site;
    if (body.beam!.material.inelastic) {
      const hint = "write strain(site), for the strain along the beam";
      this.context.fail(`the other strains of the inelastic beam "${body.name}" are not known`, { key: "site", hint });
    }
    const local = this.local(!strain);
    const strains = applied(
      complianceOf(body.beam!.material),
      PAIRS.map(([i, j]) => local[i][j]),
    );
    return mat.add(strain?.() ?? mat.scale(0, mat.IDENTITY), carried(station!.axes, tensorOf(strains, 0.5)));
  }

  /** Of the height and width about the centroid. */
  private worstCorner(at: ReturnType<typeof fibreStates>): { strain: Scalar; stress: Scalar } {
    const { height, width, centroid: [, y, z] = vec.ZERO } = this.section;
    const corners = [0.5, -0.5].flatMap((up) => [0.5, -0.5].map((side) => at(y + up * height, z + side * width)));
    return corners.reduce((worst, corner) => {
      // Of two that are alike, the one in tension.
      const [old, next] = [worst, corner].map(({ stress }) => add(abs(stress), mul(1e-9, stress)));
      const isWorse = less(old, next);
      return {
        strain: select(isWorse, corner.strain, worst.strain),
        stress: select(isWorse, corner.stress, worst.stress),
      };
    });
  }

  private get mean(): Scalar {
    return div(this.force[0], this.section.area);
  }

  private get slope(): Vec3 {
    return [0, div(this.moment[2], -this.section.Iz), div(this.moment[1], this.section.Iy)];
  }

  private bending(): Scalar {
    const { slope, section, offset } = this;
    if (!isZero(offset)) return vec.dot(slope, offset);
    const { height, width } = section;
    const most = isRound(section)
      ? mul(height / 2, vec.norm(slope))
      : add(mul(height / 2, abs(slope[1])), mul(width / 2, abs(slope[2])));
    return select(less(this.mean, mul(-1e-9, most)), neg(most), most);
  }

  /** The largest shear from torsion is the torque times this length, over J. */
  private torsionArm(): number {
    const { section, offset } = this;
    const { height, width, area, J } = section;
    if (isRound(section)) return isZero(offset) ? height / 2 : vec.norm(offset);
    const [long, short] = [Math.max(height, width), Math.min(height, width)];
    if (Math.abs(area - long * short) < 1e-9 * area) return (J * (3 + (1.8 * short) / long)) / (long * short ** 2);
    this.warnOfTorsion();
    return 0;
  }

  private warnOfTorsion(): void {
    this.context.warn("the shear from torsion is not known here for a section of this shape, and is left out", {
      key: "site",
    });
  }

  /** What bending and torsion add off the axis and, if asked, the mean stresses of the section. */
  private local(withMeans: boolean): Mat3 {
    const { section, offset, moment } = this;
    const isTwisted = moment[0] !== 0 && !isZero(offset);
    if (isTwisted && !isRound(section)) this.warnOfTorsion();
    const twist = isTwisted && isRound(section) ? div(moment[0], section.J) : 0;
    const [normal, alongY, alongZ] = vec.add(vec.scale(withMeans ? 1 / section.area : 0, this.force), [
      vec.dot(this.slope, offset),
      mul(twist, -offset[2]),
      mul(twist, offset[1]),
    ]);
    const own = withMeans ? this.fibreAt?.(offset[1], offset[2]).stress : undefined;
    return tensorOf([own ?? normal, 0, 0, 0, alongZ, alongY], 1);
  }
}
