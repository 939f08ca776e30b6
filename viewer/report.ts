import type { RunStatus } from "../core/index.ts";
import type { Clip, SceneMesh } from "./scene/data.ts";

/** All that a report shows. Every string is plain text. */
export interface Report {
  readonly title: string;
  /** Where it came from: the file, the params that were set and the version. */
  readonly origin: readonly string[];
  readonly status: RunStatus;
  readonly error?: string;
  readonly warnings: readonly string[];
  readonly checks: readonly ReportCheck[];
  readonly analyses: readonly AnalysisReport[];
  /** What the scenes of all analyses share. */
  readonly mesh?: SceneMesh;
  /** Why there are no scenes. */
  readonly sceneFault?: string;
}

export interface ReportCheck {
  readonly ok: boolean;
  readonly place: string;
  readonly text: string;
  readonly outcome: string;
}

export interface AnalysisReport {
  readonly name: string;
  readonly type: string;
  readonly stats: readonly (readonly [name: string, value: string])[];
  readonly tables: readonly Table[];
  readonly chartGroups: readonly ChartGroup[];
  readonly clip?: Clip & { readonly notes: readonly string[] };
}

export interface Table {
  readonly title: string;
  readonly headings: readonly string[];
  readonly rows: readonly (readonly string[])[];
}

/** Charts with a common horizontal axis, and so with one cursor. */
export interface ChartGroup {
  readonly title: string;
  readonly charts: readonly Chart[];
  /** Whether that axis is the abscissa of the analysis, which its scene follows. */
  readonly leadsScene?: boolean;
}

export interface Chart {
  readonly x: Axis;
  readonly y: Axis;
  readonly lines: readonly string[];
  /** The abscissas in rising order, then the values of each line. */
  readonly columns: readonly (readonly number[])[];
  /** How many points there were before thinning. */
  readonly points: number;
  /** If given, the values are indices into these, and are drawn as steps. */
  readonly states?: readonly string[];
  readonly spectrum?: Chart;
}

export interface Axis {
  readonly name: string;
  readonly unit: string;
}
