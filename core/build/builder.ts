import { Expr } from "../expression/expr.ts";
import type { Diagnostic, SourceLocation } from "../model/diagnostic.ts";
import type { Block, Declaration, Model, PlaceReference, Properties, Reference, Value } from "../model/model.ts";
import { culpritOf, isBuiltIn, reasonAndPlace, watchCreated } from "../plugin/blame.ts";
import type { Body, Place } from "../plugin/body.ts";
import type { UsesOf } from "../plugin/context.ts";
import { type Definition, GROUND_PLACES, type Plugin } from "../plugin/definition.ts";
import type { FieldSpec, Schema } from "../plugin/field.ts";
import type { Kinds, Material } from "../plugin/kinds.ts";
import type { Registry } from "../plugin/registry.ts";
import type { Owner } from "../system/blueprint.ts";
import { OutOfMemoryError } from "../wasm/arena.ts";
import type { Complain, Workshop } from "./context.ts";
import { usesIn } from "./uses.ts";

/** Abandons a declaration whose mistake has been reported, and with it all that depends on it. */
class Abandoned extends Error {}

const kindsReferredTo = (spec: FieldSpec): string[] => {
  if (spec.type === "list") return kindsReferredTo(spec.of);
  if (spec.type === "either") return spec.options.flatMap(kindsReferredTo);
  return spec.type === "reference" ? [spec.kind] : [];
};

/** Creates the declarations of a model through their plugins, each after those that it refers to. */
export class Builder {
  readonly diagnostics: Diagnostic[] = [];
  private readonly registry: Registry;
  private readonly workshop: Workshop;
  private readonly declarations = new Map<string, Declaration[]>();
  private readonly created = new Map<Declaration, { value: unknown } | "failed" | "under way">();
  private readonly reported = new Set<string>();
  private readonly unfinished: { readonly block: Block; readonly finish: (usesOf: UsesOf) => void }[] = [];
  /** What is being created or resolved now. A body that refuses a site later on is marked where the site is used. */
  private here: SourceLocation | undefined;

  constructor(model: Model, registry: Registry, workshop: Workshop) {
    this.registry = registry;
    this.workshop = workshop;
    for (const declaration of model.declarations) {
      this.declarations.set(declaration.name, [...(this.declarations.get(declaration.name) ?? []), declaration]);
    }
  }

  /** Undefined if it has a mistake. */
  declare(declaration: Declaration): unknown {
    return this.attempt(() => this.declared(declaration));
  }

  /** Finishes the declarations that have waited for all others. One that fails now is left out of the outputs. */
  connect(): void {
    if (this.unfinished.length === 0) return;
    const usesOf = usesIn(this.workshop.blueprint);
    for (const { block, finish } of this.unfinished.splice(0)) {
      if (!this.attempt(() => (finish(usesOf), true))) this.created.set(block as Declaration, "failed");
    }
  }

  /** Creates a block that belongs to no declaration, such as the call of an output function. */
  createFor(name: string, block: Block): unknown {
    const phase = this.workshop.blueprint.phase(undefined);
    return this.attempt(() => this.create(block, { kind: block.kind, name, location: block.location, phase }));
  }

  definitionOf<K extends keyof Kinds>({ kind, type }: Block): Definition<K> {
    return this.registry.find(kind as K, type) ?? this.refuse(`there is no ${kind} type "${type}"`);
  }

  private attempt(create: () => unknown): unknown {
    try {
      return create();
    } catch (error) {
      if (error instanceof Abandoned) return undefined;
      throw error;
    }
  }

  private declared(declaration: Declaration): unknown {
    const known = this.created.get(declaration);
    if (known === "failed") throw new Abandoned();
    if (known === "under way") this.refuse(`"${declaration.name}" is defined in terms of itself`);
    if (known) return known.value;
    const { kind, name, location, values } = declaration;
    const during = (values.during as readonly Reference[] | undefined)?.map((analysis) => analysis.name);
    this.created.set(declaration, "under way");
    try {
      const value = this.create(declaration, { kind, name, location, phase: this.workshop.blueprint.phase(during) });
      this.created.set(declaration, { value });
      return value;
    } catch (error) {
      this.created.set(declaration, "failed");
      throw error;
    }
  }

  private create(block: Block, owner: Owner): unknown {
    return this.at(block.location, () => {
      const definition = this.definitionOf(block);
      const props = this.resolveAll(definition.keys, block, owner);
      this.refuseInelastic(definition, props, block);
      this.refuseFluid(definition, props, block);
      let isCreating = true;
      const complain: Complain = (severity, message, { key = "", hint } = {}) => {
        const location =
          (isCreating || severity === "warning" ? (block.valueLocations?.[key] ?? block.location) : this.here) ??
          this.here;
        this.report({ severity, message, hint, location });
        if (severity === "error") throw new Abandoned();
      };
      const provider = this.registry.providerOf(definition);
      const creating = (work: () => unknown): unknown => {
        isCreating = true;
        try {
          return work();
        } catch (error) {
          return this.blame(error, culpritOf(error) ?? provider, `create the ${block.kind} "${owner.name}"`);
        } finally {
          isCreating = false;
        }
      };
      const context = this.workshop.contextFor(owner, complain, (finish) => {
        this.unfinished.push({ block, finish: (usesOf) => creating(() => finish(usesOf)) });
      });
      return creating(() => watchCreated(definition.create(props, context), block.kind, provider));
    });
  }

  private refuseFluid(definition: Definition, props: Record<string, unknown>, block: Block): void {
    if (definition.kind === "element" && definition.family === "solid") return;
    const key = Object.keys(props).find((name) => (props[name] as Material | undefined)?.fluid);
    if (key === undefined) return;
    const able = this.registry
      .list()
      .flatMap((one) => (one.kind === "element" && one.family === "solid" ? [one.name] : []));
    this.report({
      severity: "error",
      message: `${definition.name} cannot be made of a liquid`,
      hint: `give the liquid to one of the elements ${able.join(", ")}, in a solid body`,
      location: block.valueLocations?.[key] ?? this.here,
    });
    throw new Abandoned();
  }

  /** Whatever reads only the moduli of an inelastic material would take it as elastic without a word. */
  private refuseInelastic(definition: Definition, props: Record<string, unknown>, block: Block): void {
    if (definition.kind === "element" && definition.inelastic) return;
    for (const key in definition.keys) {
      if (!kindsReferredTo(definition.keys[key].spec).includes("material")) continue;
      const law = ([props[key]].flat() as (Material | undefined)[]).find((one) => one?.inelastic)?.inelastic;
      if (!law) continue;
      const able = this.registry.list().flatMap((one) => (one.kind === "element" && one.inelastic ? [one.name] : []));
      this.report({
        severity: "error",
        message: `${definition.name} cannot follow a material of the type ${law.name}`,
        hint: `use an elastic material here, or give this one to one of the elements ${able.join(", ")}`,
        location: block.valueLocations?.[key] ?? this.here,
      });
      throw new Abandoned();
    }
  }

  private resolveAll(schema: Schema, { values, valueLocations }: Properties, owner: Owner): Record<string, unknown> {
    const props: Record<string, unknown> = {};
    for (const key in schema) {
      const { spec, fallback } = schema[key];
      const isDefaultType = spec.type === "reference" && typeof fallback === "string";
      const byDefault = isDefaultType ? { is: "block", kind: spec.kind, type: fallback, values: {} } : fallback;
      const value = values[key] ?? (byDefault as Value | undefined);
      props[key] =
        typeof value === "object" ? this.at(valueLocations?.[key], () => this.resolve(value, spec, owner)) : value;
    }
    return props;
  }

  private resolve(value: Value, spec: FieldSpec, owner: Owner): unknown {
    if (typeof value !== "object" || value instanceof Expr) return value;
    if (!("is" in value)) return value.map((item) => this.resolve(item, spec, owner));
    if (value.is === "block") return this.create(value, owner);
    if (value.is === "reference") return this.declared(this.find(value.name, kindsReferredTo(spec)));
    if (value.is !== "place") return value;
    return this.at(value.location, () => this.permitted(this.resolvePlace(value, owner) as Place, owner));
  }

  /** A joint or contact on a whole beam may act anywhere along it. Loads that are spread are the element's own affair. */
  private permitted(place: Place, { kind, name }: Owner): Place {
    if (!["joint", "contact", "load"].includes(kind)) return place;
    const refusal = place.kind === "site" || (place.kind === "body" && kind !== "load") ? place.refusal : undefined;
    if (!refusal) return place;
    const message = `the ${kind} "${name}" cannot act here: ${refusal.reason}`;
    this.report({ severity: "error", message, hint: refusal.hint, location: this.here });
    throw new Abandoned();
  }

  private resolvePlace(reference: PlaceReference, owner: Owner): unknown {
    const declaration =
      reference.body === "ground" && !this.declarations.has("ground") ? undefined : this.find(reference.body, ["body"]);
    const body = declaration ? (this.declared(declaration) as Body) : this.workshop.ground;
    if (reference.place === undefined) return body;
    const places = declaration ? this.definitionOf<"body">(declaration).places : GROUND_PLACES;
    const place = places[reference.place] ?? this.refuse(`"${reference.body}" has no place "${reference.place}"`);
    const args = this.resolveAll(place.keys, reference, owner);
    try {
      return body.place(reference.place, args);
    } catch (error) {
      const culprit = culpritOf(error);
      if (!culprit) throw error;
      return this.blame(error, culprit, `find ${reference.body}.${reference.place}`);
    }
  }

  private blame(error: unknown, plugin: Plugin, task: string): never {
    if (error instanceof Abandoned || error instanceof OutOfMemoryError) throw error;
    const reason = isBuiltIn(plugin) && error instanceof Error ? error.message : reasonAndPlace(error);
    return this.refuse(`plugin "${plugin.name}" could not ${task}: ${reason}`);
  }

  private find(name: string, kinds: readonly string[]): Declaration {
    const found = this.declarations.get(name)?.find(({ kind }) => kinds.includes(kind));
    return found ?? this.refuse(`there is no ${kinds.join(" or ")} named "${name}"`);
  }

  private at<T>(location: SourceLocation | undefined, work: () => T): T {
    const outer = this.here;
    this.here = location ?? outer;
    try {
      return work();
    } finally {
      this.here = outer;
    }
  }

  private refuse(message: string): never {
    this.report({ severity: "error", message, location: this.here });
    throw new Abandoned();
  }

  /** A line inside a loop is reported once. */
  private report(diagnostic: Diagnostic): void {
    const { location, message, severity } = diagnostic;
    const key = location ? `${severity} ${location.file} ${location.line} ${location.column}` : message;
    if (!this.reported.has(key)) this.diagnostics.push(diagnostic);
    this.reported.add(key);
  }
}
