import type { Diagnostic, Host, Model, Simulation } from "../../../core/index.ts";
import { type CompiledModel, compileModel, packagesUsed, type Param } from "../../../dsl/index.ts";
import { diagnosticsOf, LanguageService, type ServiceOptions } from "../../../dsl/service/index.ts";
import { hostWith } from "../../../library/host.ts";
import { reason } from "../../../library/reasons.ts";
import { Camera } from "../../../viewer/capture/camera.ts";
import type { SceneMesh } from "../../../viewer/scene/data.ts";
import type { Draft, Inspection } from "../../../viewer/studio/protocol.ts";
import { filesOf } from "./files.ts";

export const host: Host = hostWith([]);

export const isError = ({ severity }: Diagnostic): boolean => severity === "error";

export function optionsOf(draft: Draft): ServiceOptions {
  return { file: draft.name, registry: host.registry, files: filesOf(draft) };
}

/** The setting of a param that the text no longer declares has no control, and so is left out. */
export function compile({ text, overrides }: Draft, options: ServiceOptions): CompiledModel & { defaults: Param[] } {
  const plain = compileModel(text, options);
  const settings = Object.entries(overrides).filter(([name]) => plain.params.some((param) => param.name === name));
  const compiled =
    settings.length > 0 ? compileModel(text, { ...options, overrides: Object.fromEntries(settings) }) : plain;
  const refusals = packagesUsed(text, options).map(({ name, location }): Diagnostic => ({
    severity: "error",
    message: `the studio has only the built-in types, and cannot load "${name}"`,
    hint: "run this model with mbs run",
    location,
  }));
  return { ...compiled, defaults: plain.params, diagnostics: refusals.length > 0 ? refusals : compiled.diagnostics };
}

const hasBodies = ({ declarations }: Model): boolean => declarations.some(({ kind }) => kind === "body");

function meshOf(built: () => Simulation): SceneMesh | string {
  try {
    return new Camera(built()).mesh;
  } catch (error) {
    return `The model is not drawn: ${reason(error)}`;
  }
}

/** However big the model is. */
export function preview(draft: Draft): SceneMesh | string {
  return meshOf(() => host.build(compile(draft, optionsOf(draft)).model, { drawing: true }));
}

export function inspect(draft: Draft): Inspection {
  const options = optionsOf(draft);
  const compiled = compile(draft, options);
  const built: Simulation[] = [];
  const build = (model: Model): Simulation => (built[0] = host.build(model, { drawing: true }));
  const found = diagnosticsOf(compiled, { ...options, build });
  const problems = new LanguageService(draft.text, options).diagnostics(found);
  const common = { problems, params: compiled.defaults, isBig: false };
  if (found.some(isError)) return common;
  if (!hasBodies(compiled.model)) return { ...common, preview: "The model has no bodies to draw." };
  return built.length > 0 ? { ...common, preview: meshOf(() => built[0]) } : { ...common, isBig: true };
}
