import {
  type Claims,
  Host,
  ModelError,
  type OutputInfo,
  type Plugin,
  type Space,
  vec,
  type Vector3,
} from "../core/index.ts";
import { compileModel } from "../dsl/index.ts";
import { probesFor, type Sightings } from "./probes.ts";
import { Readings, Specimen } from "./specimen.ts";

interface Choice {
  readonly type: string;
  readonly options: string;
  readonly space: Space;
  readonly claims: Required<Claims>;
}

/** The element, or the body made of it, has turned a specimen down. */
export class Refusal extends Error {}

/** One variant of an element in one space. The models that it is given name their body `specimen`. */
export class Subject {
  readonly space: Space;
  readonly dimension: number;
  readonly claims: Required<Claims>;
  private readonly choice: Choice;
  private readonly plugins: readonly Plugin[];
  private readonly seen: Sightings = {};
  private readonly runs = new Map<string, () => Readings>();
  private readonly specimens = new Map<string, Specimen>();
  private host: Host | undefined;

  constructor(choice: Choice, plugins: readonly Plugin[]) {
    this.choice = choice;
    this.plugins = plugins;
    this.space = choice.space;
    this.dimension = choice.space === "planar" ? 2 : 3;
    this.claims = choice.claims;
  }

  has(claim: string): boolean {
    return !(claim in this.claims.notClaimed);
  }

  /** The type with its options and these keys, as a model writes it. */
  element(keys: string): string {
    return `${this.choice.type} { ${[keys, this.choice.options].filter(Boolean).join("; ")} }`;
  }

  vector(value: Vector3): string {
    return `[${value.slice(0, this.dimension).join(", ")}]`;
  }

  axial(value: Vector3): string {
    return this.space === "planar" ? `${value[2]}` : this.vector(value);
  }

  /** The part of a vector that its space has. */
  inSpace(value: Vector3): Vector3 {
    return vec.from(value.slice(0, this.dimension));
  }

  /** The outputs at the end of a model's analyses. Each model runs once, whichever checks ask for it. */
  solve(source: string): Readings {
    if (!this.runs.has(source)) this.runs.set(source, this.run(source));
    return this.runs.get(source)!();
  }

  /** A model without an analysis, undeformed and at rest, for a check to move. */
  open(source: string, regime: "static" | "moving" = "static"): Specimen {
    const paused = `${source}\nanalysis paused: kit_${regime}`;
    if (!this.specimens.has(paused)) {
      const latest = this.run(paused);
      this.specimens.set(paused, new Specimen(this.seen.context!, this.seen.body!, latest, this.dimension));
    }
    return this.specimens.get(paused)!.reset();
  }

  private run(source: string): () => Readings {
    const host = (this.host ??= new Host({ plugins: [...this.plugins, probesFor(this.seen)] }));
    const text = `model "Specimen" { space = ${this.space} }
      output mass = kit_mass(specimen); output stored = strain_energy(specimen)\n${source}`;
    try {
      const { model, diagnostics } = compileModel(text, { file: "specimen.mbs", registry: host.registry });
      if (diagnostics.some(({ severity }) => severity === "error")) throw new ModelError(diagnostics);
      const simulation = host.build(model);
      let outputs: readonly OutputInfo[] = [];
      let row: Float64Array = new Float64Array();
      simulation.events.on("analysisStart", (info) => (outputs = info.outputs));
      simulation.events.on("sample", (sample) => (row = sample.slice()));
      while (simulation.advance());
      return () => new Readings(outputs, row);
    } catch (error) {
      throw error instanceof ModelError ? explained(error) : error;
    }
  }
}

/** Leaves out the places, which lie in a model that the author has never seen. */
function explained({ diagnostics }: ModelError): Error {
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  const text = errors.map(({ message, hint }) => (hint ? `${message}; ${hint}` : message)).join("; ");
  return errors.some(({ message }) => message.startsWith('plugin "')) ? new Error(text) : new Refusal(text);
}
