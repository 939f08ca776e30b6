import { Graph } from "../expression/graph.ts";
import type { Profile } from "../model/results.ts";
import type { ProfileSource } from "../plugin/context.ts";
import type { Gauges } from "../system/gauges.ts";

/** The points that the bodies of a model share, where they are free to choose. */
const POINTS_IN_ALL = 256;

/** Measures the profiles of a model. Their formulas are made when first needed, and serve every analysis. */
export class Profiles {
  private readonly sources: readonly ProfileSource[];
  private readonly gauges: Gauges;
  private known: { lengths: number[][]; formulas: Graph } | undefined;

  constructor(sources: readonly ProfileSource[], gauges: Gauges) {
    this.sources = sources;
    this.gauges = gauges;
  }

  /** The values of all the profiles now, end to end. */
  read(): Float64Array {
    return this.gauges.readOnce(this.prepared.formulas);
  }

  /** The profiles that have these values, without any that is not finite. */
  named(all: Float64Array): Profile[] {
    let next = 0;
    const profiles = this.sources.map(({ body, quantity, unit, states }, k): Profile => {
      const s = this.prepared.lengths[k];
      return {
        body,
        quantity,
        unit,
        ...(states && { states }),
        s,
        values: [...all.subarray(next, (next += s.length))],
      };
    });
    return profiles.filter(({ values }) => values.every(Number.isFinite));
  }

  private get prepared(): NonNullable<Profiles["known"]> {
    if (this.known) return this.known;
    const bodies = new Set(this.sources.map(({ body }) => body)).size;
    const points = this.sources.map((source) => source.points(Math.max(2, Math.floor(POINTS_IN_ALL / bodies))));
    const formulas = new Graph(points.flat().map(({ value }) => value));
    return (this.known = { lengths: points.map((list) => list.map(({ s }) => s)), formulas });
  }
}
