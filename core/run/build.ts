import { Builder } from "../build/builder.ts";
import { Workshop } from "../build/context.ts";
import type { Scalar } from "../expression/expr.ts";
import { type Diagnostic, ModelError } from "../model/diagnostic.ts";
import type { Declaration, Measurement, Model } from "../model/model.ts";
import type { Analysis, Regime } from "../plugin/analysis.ts";
import type { Body } from "../plugin/body.ts";
import type { Format } from "../plugin/format.ts";
import type { Registry } from "../plugin/registry.ts";
import { Gauges } from "../system/gauges.ts";
import { System, type SystemServices } from "../system/system.ts";
import type { Setting } from "../terms/leaves.ts";
import { OutOfMemoryError } from "../wasm/arena.ts";
import { type Measured, Outputs } from "./outputs.ts";
import { Profiles } from "./profiles.ts";

export interface PlannedAnalysis {
  readonly declaration: Declaration;
  readonly regime: Regime;
  readonly analysis: Analysis;
}

export interface BuildOptions {
  /** The settings whose formulas the model was compiled with, by the name of their param. */
  readonly inputs?: ReadonlyMap<string, Setting>;
  /** The names of the file formats to write. */
  readonly formats?: readonly string[];
  /** Whether to keep what a drawing needs. A format always may draw. */
  readonly drawing?: boolean;
}

/** A model that is ready to run. */
export interface BuiltModel {
  readonly model: Model;
  readonly system: System;
  readonly gauges: Gauges;
  readonly outputs: Outputs;
  readonly profiles: Profiles;
  readonly analyses: readonly PlannedAnalysis[];
  readonly inputs: ReadonlyMap<string, Setting>;
  readonly formats: readonly Format[];
  /** Kept only for a drawing. */
  readonly bodies: readonly Body[] | undefined;
  readonly warnings: readonly Diagnostic[];
}

function measure(builder: Builder, output: string, { call, components }: Measurement): Measured[] {
  const value = builder.createFor(output, call) as Scalar | readonly Scalar[] | undefined;
  if (value === undefined) return [];
  const isEnergy = builder.definitionOf<"output">(call).result.unit === "J";
  const formulas = [value].flat();
  return components.map((variable, k) => ({ variable, formula: formulas[k], isEnergy }));
}

/** Throws a `ModelError` with every mistake that the plugins find. */
export function buildModel(
  model: Model,
  registry: Registry,
  services: SystemServices,
  options: BuildOptions = {},
): BuiltModel {
  const regimeOf = ({ kind, type }: Declaration): Regime | undefined =>
    kind === "analysis" ? registry.find("analysis", type)?.regime : undefined;
  const gauges: Gauges = new Gauges(() => system);
  const workshop = new Workshop(model, gauges, model.declarations.map(regimeOf).includes("steady"));
  const builder = new Builder(model, registry, workshop);
  const analyses = model.declarations.flatMap((declaration): PlannedAnalysis[] => {
    const [created, regime] = [builder.declare(declaration), regimeOf(declaration)];
    return regime ? [{ declaration, regime, analysis: created as Analysis }] : [];
  });
  builder.connect();
  const namesOfCalls = new Map(
    model.outputs.flatMap(({ name, measurements }) => measurements.map((call) => [call, name])),
  );
  const measured = [...namesOfCalls].flatMap(([call, name]) => measure(builder, name, call));
  const formats = (options.formats ?? []).map(
    (type) => builder.createFor(type, { is: "block", kind: "format", type, values: {} }) as Format,
  );
  const { diagnostics } = builder;
  if (diagnostics.some(({ severity }) => severity === "error")) throw new ModelError(diagnostics);
  const bodies =
    options.drawing || formats.length > 0
      ? model.declarations.filter(({ kind }) => kind === "body").map((body) => builder.declare(body) as Body)
      : undefined;
  const system = withinMemory(() => new System(workshop.blueprint, services));
  return {
    model,
    system,
    gauges,
    analyses,
    formats,
    bodies,
    inputs: options.inputs ?? new Map(),
    warnings: diagnostics,
    profiles: new Profiles(workshop.blueprint.profiles, gauges),
    outputs: new Outputs(model.outputs, measured, system, gauges),
  };
}

export function withinMemory<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof OutOfMemoryError)) throw error;
    throw new ModelError([{ severity: "error", message: error.message, hint: "use fewer divisions" }]);
  }
}
