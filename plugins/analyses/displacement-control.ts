import {
  type AnalysisContext,
  type AnalysisRun,
  type BuildContext,
  field,
  type Props,
  type ReportWatch,
  vec,
} from "../../core/index.ts";
import { separation } from "../common/kinematics.ts";
import { siteOf } from "../common/places.ts";
import { ArcLength } from "./arc-length.ts";
import { findStartingBalance, reachOf, writeErrors } from "./load-path.ts";
import { hasTurnedFar } from "./settling.ts";
import { YieldEvents } from "./yield-events.ts";

/** Entries of the run's memory. Progress is the share of the way that the site has come. */
const Slot = { HasStarted: 0, Origin: 1, Progress: 2, Increment: 3, StepsDone: 4, LoadFactor: 5 } as const;

const MAX_ITERATIONS = 25;
/** The error that may remain, as a share of the step; and as one of the model's size, round-off. */
const TOLERANCE = 1e-8;
const ROUND_OFF = 1e-13;
const SMALLEST_SHARE = 1 / 1024;
/** The motion, in model sizes, over which the site's path is differentiated. */
const NUDGE = 1e-6;

export const CONTROL_KEYS = {
  control: field.place("a site that is moved in even steps, while the factor on the loads is found").optional(),
  displacement: field.vector("how far that site moves; it is free across this direction", "m").optional(),
};

/** If a site is controlled, reports how much of its displacement it has made, and returns the name of that report. */
export function addControl(
  { control, displacement, linear }: Props<typeof CONTROL_KEYS> & { linear: boolean },
  context: BuildContext,
): string | undefined {
  if (!control && !displacement) return undefined;
  if (!control || !displacement || vec.norm(displacement) === 0) {
    return context.fail("displacement control needs a site, and a displacement that is not zero", {
      key: displacement ? "displacement" : "control",
      hint: "write, for example, control = beam.end; displacement = [0, -5 mm]",
    });
  }
  if (linear) context.fail("a linear analysis has no steps to control", { key: "linear", hint: "leave it out" });
  const site = siteOf(control, context, "control");
  const report = `control of ${context.name}`;
  const perLength = vec.scale(1 / vec.dot(displacement, displacement), displacement);
  context.addTerm({ reports: { [report]: vec.dot(perLength, separation(site.position, site.reference)) } });
  return report;
}

/** Moves a site in even steps, and finds the factor on the loads that holds it there. */
export class ControlStepper implements AnalysisRun {
  private readonly context: AnalysisContext;
  private readonly steps: number;
  private readonly path: ArcLength;
  private readonly control: ReportWatch;
  private readonly yields: YieldEvents;
  private readonly memory: Float64Array;
  private readonly errors: Float64Array;
  private readonly change: Float64Array;

  constructor(context: AnalysisContext, steps: number, report: string) {
    const { system } = context;
    this.context = context;
    this.steps = steps;
    this.path = new ArcLength(context);
    this.control = system.watch(report);
    this.yields = new YieldEvents(context);
    this.memory = context.memory(Object.keys(Slot).length);
    [this.errors, this.change] = [system.vector(), system.vector()];
  }

  advance(): boolean {
    const { context, memory, steps } = this;
    if (memory[Slot.HasStarted] === 0) return this.begin();
    const [from, target] = [memory[Slot.Progress], (memory[Slot.StepsDone] + 1) / steps];
    const aim = from + memory[Slot.Increment] > target - 1e-9 / steps ? target : from + memory[Slot.Increment];
    const reached = this.solve(aim) ? this.yields.land(from, aim, (end) => this.solve(end)) : NaN;
    if (Number.isNaN(reached)) return this.cut(aim - from);
    context.system.commit();
    context.stats.steps++;
    memory[Slot.Progress] = context.position.fraction = reached;
    memory[Slot.LoadFactor] = context.position.abscissa = this.path.loadFactor;
    memory[Slot.Increment] = Math.min(2 * memory[Slot.Increment], 1 / steps);
    if (reached === target) memory[Slot.StepsDone]++;
    if (this.yields.note(this.path.loadFactor) || reached === target) context.record();
    return reached < 1;
  }

  private begin(): boolean {
    const { context, memory } = this;
    findStartingBalance(this.path.equilibrium, context);
    memory[Slot.HasStarted] = 1;
    memory[Slot.Origin] = this.control.read().largest;
    memory[Slot.Increment] = 1 / this.steps;
    if (Math.abs(1 - memory[Slot.Origin]) < TOLERANCE) {
      context.fail("the controlled site has that displacement already", "it counts from the undeformed model");
    }
    if (this.path.findTangent() && !(Math.abs(this.changeAlong(this.path.tangent)) > 0)) {
      context.fail(
        "no new load moves the controlled site along that displacement",
        "add a load of any size for the analysis to scale, or move the site with a prescribed joint",
      );
    }
    context.record();
    return true;
  }

  private cut(increment: number): boolean {
    const { context, memory } = this;
    context.stats.rejectedSteps++;
    context.system.state.rollBack();
    context.system.setLoadFactor(memory[Slot.LoadFactor]);
    memory[Slot.Increment] = increment / 2;
    if (increment * this.steps > SMALLEST_SHARE) return true;
    return context.fail(
      `no balance was found beyond ${(100 * memory[Slot.Progress]).toPrecision(4)} % of the displacement`,
      "the site may have to move back there, as in a snap-back: use a continuation analysis",
    );
  }

  private solve(progress: number): boolean {
    const { path, errors, change, memory } = this;
    const { system } = this.context;
    const wanted = memory[Slot.Origin] + progress * (1 - memory[Slot.Origin]);
    system.state.rollBack();
    system.setLoadFactor((path.loadFactor = memory[Slot.LoadFactor]));
    system.beginIterations();
    for (let iteration = 0, first = 0, previous = Infinity; iteration < MAX_ITERATIONS; iteration++) {
      system.counts.iterations++;
      if (!path.findTangent()) return false;
      writeErrors(system, errors);
      system.cancel(errors, change);
      const rise = (wanted - this.control.read().largest - this.changeAlong(change)) / this.changeAlong(path.tangent);
      change.forEach((_, i) => (change[i] += rise * path.tangent[i]));
      const size = reachOf(system, change);
      if (!(size < 1)) return false;
      system.state.move(change);
      system.setLoadFactor((path.loadFactor += rise));
      first ||= size;
      const slack = size > previous / 2 ? 1e3 : 1;
      if (size <= Math.max(slack * TOLERANCE * first, ROUND_OFF)) {
        return !hasTurnedFar(system) && system.redundancy.confirm();
      }
      previous = size;
    }
    return false;
  }

  /** The derivative of the control along a motion. */
  private changeAlong(motion: Float64Array): number {
    const { system } = this.context;
    const { state } = system;
    const scale = NUDGE / (reachOf(system, motion) || 1);
    const start = state.q.slice();
    const [behind, ahead] = [-scale, scale].map((factor) => {
      state.move(start.map((_, i) => factor * motion[i]));
      const { largest } = this.control.read();
      state.q.set(start);
      state.turn();
      return largest;
    });
    return (ahead - behind) / (2 * scale);
  }
}
