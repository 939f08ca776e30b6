import type { System } from "../system/system.ts";

/**
 * Does some work on the model as it is drawn, at rest and without loads, and then puts the state back.
 * The `setLoads` that it is given scales every load that acts, whether or not an earlier analysis has brought it up.
 */
export function asDrawn<T>(system: System, work: (setLoads: (factor: number) => void) => T): T {
  const { state, blueprint, clock, assembler } = system;
  const levels = [...blueprint.phases.values()].map(({ level }) => level.value);
  const histories = assembler.batches.filter((batch) => batch.hasPointHistory).map((batch) => batch.own);
  const saved = [state.all, ...levels, ...histories].map((array) => [array, array.slice()]);
  system.setLoadFactor(1);
  const acting = levels.filter(([level]) => level === 1);
  const setLoads = (factor: number): void => {
    for (const level of acting) level[0] = factor;
    clock.update();
  };
  state.all.fill(0);
  for (let k = 0; k < state.quaternions.length; k += 4) state.quaternions[k] = 1;
  state.slots.set(blueprint.slots);
  setLoads(0);
  state.commit();
  system.redundancy.review();
  try {
    return work(setLoads);
  } finally {
    for (const [array, copy] of saved) array.set(copy);
    clock.update();
    clock.commit();
    state.commit();
  }
}
