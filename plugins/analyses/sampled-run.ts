import { type AnalysisContext, type AnalysisRun, field, SAME_TIME } from "../../core/index.ts";
import { multipleOf } from "./sample-times.ts";

export const SAMPLED_KEYS = {
  duration: field.number("how long it runs", "s").positive(),
  record: field.number("the interval between samples; by default a 500th of the duration", "s").positive().optional(),
};

export interface Sampling {
  readonly duration: number;
  readonly record: number | undefined;
}

/** Sets the state at the later of two times, which count from the start of the analysis. The clock is at the earlier. */
export type Flow = (from: number, to: number) => void;

const SAMPLES = 500;

/**
 * A run that goes from sample to sample. The flow is made from the first state, which is kept, so that a resumed run
 * has the same one.
 */
export function sampledRun(
  context: AnalysisContext,
  { duration, record }: Sampling,
  makeFlow: () => Flow,
): AnalysisRun {
  const { system, position, stats } = context;
  const { state, clock } = system;
  const [first, progress] = [context.memory(state.all.length), context.memory(3)];
  const [COUNT, START, ELAPSED] = [0, 1, 2];
  let flow: Flow | undefined;
  const fromFirstState = (): Flow => {
    const [now, time] = [state.all.slice(), clock.time];
    state.all.set(first);
    clock.time = progress[START];
    const made = makeFlow();
    state.all.set(now);
    clock.time = time;
    return made;
  };
  return {
    advance(): boolean {
      if (progress[COUNT] === 0) {
        context.startMoving();
        first.set(state.all);
        progress[START] = clock.time;
      }
      flow ??= fromFirstState();
      const due = multipleOf(record ?? duration / SAMPLES, progress[COUNT]);
      const elapsed = due >= duration * (1 - SAME_TIME) ? duration : due;
      flow(progress[ELAPSED], elapsed);
      clock.time = position.abscissa = progress[START] + elapsed;
      clock.update();
      system.commit();
      stats.steps = progress[COUNT]++;
      progress[ELAPSED] = elapsed;
      position.fraction = elapsed / duration;
      context.record();
      return elapsed < duration;
    },
  };
}
