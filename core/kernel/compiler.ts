import type { Scalar } from "../expression/expr.ts";
import { Equations } from "../terms/equations.ts";
import type { Arena } from "../wasm/arena.ts";
import { compileModule, type Exported, type Import, instantiate } from "../wasm/module.ts";
import { Frame } from "./frame.ts";
import { InvariantEmitter, invariantPlan } from "./invariant-kernels.ts";
import type { Layout } from "./layout.ts";
import { emitTangent, type MatrixPlan, TangentPlan } from "./tangent-kernel.ts";
import { emitCommit, emitReports, emitVector } from "./vector-kernels.ts";

/** `positions`, `velocities` and `accelerations` give the conditions of the joints at that level. */
export type KernelKind = "residual" | "positions" | "velocities" | "accelerations" | "tangent" | "reports" | "commit";

const LEVELS: readonly KernelKind[] = ["positions", "velocities", "accelerations"];

/** The kernels of one layout, each derived and compiled when it is first needed. */
export class Kernels {
  private readonly layout: Layout;
  private readonly equations: Equations;
  private readonly modules = new Map<KernelKind, { module: WebAssembly.Module; imports: Import[] }>();
  private knownPlan: MatrixPlan | undefined;
  private knownReports: Map<string, Scalar> | undefined;

  constructor(layout: Layout) {
    this.layout = layout;
    this.equations = new Equations(layout.template);
  }

  get plan(): MatrixPlan {
    const { template } = this.layout;
    return (this.knownPlan ??= template.invariants
      ? invariantPlan(template)
      : new TangentPlan(template, this.equations));
  }

  get reports(): ReadonlyMap<string, Scalar> {
    // The kernels of an invariant form need no formula for its one report.
    return (this.knownReports ??= this.layout.template.invariants
      ? new Map([["strainEnergy", 1]])
      : this.equations.reports());
  }

  /** Its arguments are those of `Argument`. */
  instantiate(kind: KernelKind, arena: Arena): Exported {
    if (!this.modules.has(kind)) {
      const frame = new Frame(this.layout);
      this.emit(kind, frame);
      const { imports } = frame.emitter;
      this.modules.set(kind, { module: compileModule({ [kind]: frame.code }, imports), imports });
    }
    const { module, imports } = this.modules.get(kind)!;
    return instantiate(module, arena, imports)[kind];
  }

  private emit(kind: KernelKind, frame: Frame): void {
    const { equations } = this;
    if (this.layout.template.invariants) {
      new InvariantEmitter(frame)[kind === "tangent" || kind === "residual" ? kind : "energy"]();
    } else if (kind === "tangent") emitTangent(frame, this.plan as TangentPlan);
    else if (kind === "reports") emitReports(frame, [...this.reports.values()]);
    else if (kind === "commit") emitCommit(frame);
    else if (kind === "residual") emitVector(frame, equations.directions, equations.residual());
    else emitVector(frame, equations.directions, equations.conditions(LEVELS.indexOf(kind)));
  }
}

const MAX_CACHED = 500;

/** Keeps kernels by structure, so that a model that is run again with other numbers compiles nothing. */
export class KernelCompiler {
  private readonly cache = new Map<string, Kernels>();

  kernelsFor(layout: Layout): Kernels {
    const { key } = layout;
    if (!this.cache.has(key)) {
      if (this.cache.size >= MAX_CACHED) this.cache.clear();
      this.cache.set(key, new Kernels(layout));
    }
    return this.cache.get(key)!;
  }
}
