import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { attemptModel, buildModel, runModel } from "../../support/run.ts";
import { ALL, CABLE, EXPLICIT, IMPLICIT, PENDULUM, PERIOD, relay, runWrapped, watchLevels } from "./support.ts";

const classic = (name) =>
  readFileSync(new URL(`../../../examples/validation/classic/${name}.mbs`, import.meta.url), "utf8");

const dynamic = (model, method, settings) => `${model}\nanalysis run: dynamic { ${settings}; integrator = ${method} }`;

function finalOutputs(model, method, settings): Record<string, number> {
  const { outputs } = runModel(dynamic(model, method, settings)).analyses.run;
  return Object.fromEntries(Object.entries(outputs).map(([name, values]) => [name, values.at(-1) as number]));
}

const oscillator = (stiffness) => `model "" { space = planar }
  body p: particle { center = [1, 0]; mass = 1; velocity = [1, 0] }
  joint guide: support { on = p; fix = [y] }
  load k: spring { on = p; to = ground.at([0, 0]); stiffness = ${stiffness} }
  output total = energy()`;

/** Two springs of 200 N/m in series carry 1 kg, which therefore swings at 10 rad/s. */
const MASSLESS_NODE = `model "" { space = planar }
  body p: particle { center = [2, 0]; mass = 1; velocity = [1, 0] }
  body knot: particle { center = [1, 0]; mass = 0; velocity = [0.5, 0] }
  joint guide: support { on = p; fix = [y] }
  joint rail: support { on = knot; fix = [y] }
  load outer: spring { on = p; to = knot; stiffness = 200 }
  load inner: spring { on = knot; to = ground.at([0, 0]); stiffness = 200 }
  output shift = displacement(p).x`;

describe.each(ALL)("%s", (method) => {
  test("rolls a disc down a slope at two thirds of the sliding acceleration", () => {
    const { along } = finalOutputs(
      `model "" { gravity = [3, 0, -9] }
      body disc: rigid { center = [0, 0, 0.5]; mass = 2; inertia = [0.125, 0.25, 0.125] }
      joint track: rolling { on = disc; radius = 0.5; axis = y; normal = z }
      output along = position(disc).x`,
      method,
      "duration = 1",
    );
    expect(along).toBeCloseTo(1, 6);
  });

  test("keeps a leaning disc on its circle", () => {
    // Steady rolling of a thin disc of unit radius, leaning by 0.3 rad, whose centre circles at a radius of 2.
    const [lean, radius, g] = [0.3, 2, 9.81];
    const [sin, cos] = [Math.sin(lean), Math.cos(lean)];
    const rate = Math.sqrt((4 * g * Math.tan(lean)) / (6 * radius + sin));
    const spin = rate * (radius + sin);
    const { centre } = finalOutputs(
      `model "" { gravity = [0, 0, -${g}] }
      body disc: rigid {
        center = [${radius}, 0, ${cos}]; mass = 1; shape = cylinder(1, 1e-6, [${cos}, 0, ${sin}])
        angular_velocity = [${-spin * cos}, 0, ${rate - spin * sin}]; velocity = [0, ${rate * radius}, 0]
      }
      joint track: rolling { on = disc }
      output centre = position(disc)`,
      method,
      "duration = 1; tolerance = 1e-6",
    );
    expect(Math.hypot(centre[0] - radius * Math.cos(rate), centre[1] - radius * Math.sin(rate))).toBeLessThan(5e-5);
  });

  test("swings a pendulum on a massless rod that is free to spin", () => {
    const { across } = finalOutputs(
      `model "" { gravity = [0, -9.81, 0] }
      body rod: rigid { center = [0.5, 0, 0]; mass = 0; inertia = 0 }
      body bob: particle { center = [1, 0, 0]; mass = 1 }
      joint top: spherical { on = rod.at([0, 0, 0]) }
      joint eye: spherical { on = bob; to = rod.at([1, 0, 0]) }
      output across = position(bob).x`,
      method,
      `duration = ${PERIOD / 4}; tolerance = 1e-6`,
    );
    expect(Math.abs(across)).toBeLessThan(1e-5);
  });

  test("swings a door on two hinges, whose conditions are redundant", () => {
    const { across } = finalOutputs(
      `model "" { gravity = [0, -9.81, 0] }
      body door: rigid { center = [0.5, 0, 0]; mass = 1; inertia = [0.1, 0.2, 0.25] }
      joint upper: revolute { on = door.at([0, 0, 0.4]) }
      joint lower: revolute { on = door.at([0, 0, -0.4]) }
      output across = position(door.at([1, 0, 0])).x`,
      method,
      `duration = ${PERIOD / 4}; tolerance = 1e-6`,
    );
    expect(Math.abs(across)).toBeLessThan(1e-5);
  });

  test("takes the double four-bar through its singular positions", () => {
    const source = classic("double-four-bar").replace(
      /dynamic \{.*\}/,
      `dynamic { duration = 2; tolerance = 1e-6; integrator = ${method} }`,
    );
    const { total, tip } = runModel(source).analyses.turn.outputs;
    for (const energy of total as number[]) expect(Math.abs(energy / 35.835 - 1)).toBeLessThan(1e-4);
    expect(Math.min(...(tip as number[][]).map(([, y]) => y))).toBeLessThan(-0.99);
  });

  test.each(["tolerance = 1e-5", "step = 0.005"])(
    "keeps a parallelogram that starts flat on its branch, with %s",
    (steps) => {
      const { tilt, total } = finalOutputs(
        `model "" { space = planar; gravity = [0, -9.81] }
      body a: rigid { center = [0.5, 0]; mass = 1; inertia = 0.1; angular_velocity = 2 }
      body b: rigid { center = [2.5, 0]; mass = 1; inertia = 0.1; angular_velocity = 2 }
      body c: rigid { center = [2, 0]; mass = 1; inertia = 0.3; angular_velocity = 0 }
      joint j1: revolute { on = a.at([0, 0]) }
      joint j2: revolute { on = b.at([2, 0]) }
      joint j3: revolute { on = c.at([1, 0]); to = a }
      joint j4: revolute { on = c.at([3, 0]); to = b }
      output tilt = rotation(c.center)
      output total = energy()`,
        method,
        `duration = 2; ${steps}`,
      );
      expect(tilt).toBeCloseTo(0, 9);
      expect(Math.abs(total / 3.4 - 1)).toBeLessThan(2e-3);
    },
  );

  test("finds the torque that drives a crank against gravity", () => {
    const { torque } = finalOutputs(
      `model "" { space = planar; gravity = [0, -10] }
      body crank: rigid { center = [0.5, 0]; mass = 1; inertia = 0.1 }
      joint motor: revolute { on = crank.at([0, 0]); speed = 3 }
      output torque = reaction_moment(motor)`,
      method,
      "duration = 2",
    );
    expect(Math.abs(torque) / (5 * Math.cos(6))).toBeCloseTo(1, 3);
  });

  test("follows a base that stops with a kink, and records on the given times", () => {
    const { time, outputs } = runModel(
      dynamic(
        `model "" { space = planar }
        body base: particle { center = [0, 0]; mass = 1 }
        body p: particle { center = [1, 0]; mass = 1; velocity = [0, 0] }
        joint shaker: prescribed { on = base; displacement = [min(t, 0.33 s) * 0.1 m/s, 0] }
        load k: spring { on = p; to = base; stiffness = 100 }
        output shift = displacement(p).x`,
        method,
        "duration = 1; record = 0.25; tolerance = 1e-6",
      ),
    ).analyses.run;
    expect(time).toEqual([0, 0.25, 0.5, 0.75, 1]);
    expect(outputs.shift.at(-1)).toBeCloseTo(0.033 - 0.01 * (Math.sin(10) - Math.sin(6.7)), 6);
  });

  test("lets no joint drift, even with coarse steps", () => {
    const { levels } = watchLevels(dynamic(PENDULUM, `wrapped { method = ${method} }`, "duration = 5; step = 0.02"));
    expect(Math.max(levels[0], levels[1])).toBeLessThan(1e-12);
  });

  test("stops a sliding block by friction", () => {
    const { along } = finalOutputs(
      `model "" { space = planar; gravity = [0, -10] }
      body block: rigid { center = [0, 0.05]; shape = box([0.4, 0.1, 0.1]); mass = 1; velocity = [1, 0] }
      contact floor: plane { on = block; stiffness = 1e7; friction = 0.5 }
      output along = position(block).x`,
      method,
      "duration = 0.3",
    );
    expect(along).toBeCloseTo(0.1, 3);
  });

  test.each([
    ["a pendulum", PENDULUM, "duration = 6; tolerance = 1e-6"],
    ["a cable", CABLE, "duration = 0.3; record = 0.01; tolerance = 1e-5"],
  ])("goes on from a checkpoint of %s as if never stopped", (_, model, settings) => {
    const [whole, resumed] = [0, 1].map(() => buildModel(dynamic(model, method, settings)));
    while (whole.advance() && !(whole.atSafePoint && whole.time > 0));
    resumed.restore(whole.checkpoint());
    const [expected, found] = [whole, resumed].map((simulation) => {
      const seen: unknown[] = [];
      simulation.events.on("sample", (row) => seen.push(row.join()));
      simulation.events.on("analysisEnd", (_info, stats, findings) => seen.push({ ...stats, seconds: 0 }, findings));
      while (simulation.advance());
      return seen;
    });
    expect(expected.length).toBeGreaterThan(5);
    expect(found).toEqual(expected);
  });

  test("stays at rest in equilibrium", () => {
    const { stats, outputs } = runModel(dynamic(PENDULUM.replace("[1, 0]", "[0, -1]"), method, "duration = 10"))
      .analyses.run;
    expect(outputs.across.at(-1)).toBeCloseTo(0, 12);
    expect(stats.steps).toBeLessThan(1000);
  });

  test.each([
    ["a spatial loop with redundant joints", classic("bricard").replace(/analysis[^]*/, ""), "duration = 2"],
    ["a cable", CABLE, "duration = 0.01"],
    ["a pendulum in fixed steps", PENDULUM, "duration = 2; step = 0.01"],
  ])("gives the same bits after forget, rebuilt from its memory or not, on %s", (_, model, settings) => {
    const outputsOf = (isRebuilt) => {
      const start = (wrapped, context, ...rest) => {
        const build = () => {
          const memories: Float64Array[] = [];
          const memory = (length) => (memories[memories.length] = context.system.arena.doubles(length));
          const own = Object.assign(Object.create(context), { memory });
          return { stepper: wrapped.start(own, ...rest), memories };
        };
        let current = build();
        const interrupt = () => {
          if (context.stats.steps % 17 !== 2) return;
          if (!isRebuilt) return current.stepper.forget();
          const { memories } = current;
          current = build();
          current.memories.forEach((array, k) => array.set(memories[k]));
        };
        return relay(() => current.stepper, interrupt);
      };
      const found = runWrapped(dynamic(model, `wrapped { method = ${method} }`, settings), start).result.analyses.run;
      expect(found.stats.steps).toBeGreaterThan(40);
      return { ...found, stats: { ...found.stats, seconds: 0 } };
    };
    expect(outputsOf(true)).toEqual(outputsOf(false));
  });
});

describe.each(EXPLICIT)("%s, which needs mass and small steps,", (method) => {
  test("names a massless body that only springs hold", () => {
    const { status, error } = attemptModel(dynamic(MASSLESS_NODE, method, "duration = 1"));
    expect(status).toBe("failed");
    expect(error).toMatch(/needs mass.*"knot"/);
  });

  test("cuts a fixed step that is beyond its limit, and says so", () => {
    const { analyses, warnings } = runModel(dynamic(oscillator(1e6), method, "duration = 0.1; step = 5 ms"));
    expect(warnings).toEqual([expect.stringMatching(/is cut.*"p"/)]);
    expect(analyses.run.time).toHaveLength(21);
    expect(analyses.run.outputs.total.at(-1)).toBeLessThan(0.55);
  });

  test("warns before its first step of a model that is hopelessly stiff", () => {
    const stop = new Error("stopped");
    const said: string[] = [];
    const start = (wrapped, context, ...rest) => {
      const stepper = wrapped.start(
        Object.assign(Object.create(context), { warn: (message) => said.push(message) }),
        ...rest,
      );
      return relay(
        () => stepper,
        () => {
          throw stop;
        },
      );
    };
    expect(() =>
      runWrapped(dynamic(oscillator(1e16), `wrapped { method = ${method} }`, "duration = 1"), start),
    ).toThrow(stop);
    expect(said).toEqual([expect.stringMatching(/too stiff.*integrator = hht/)]);
  });
});

test("all agree with hht on a strip that falls on a roll and drags it round", () => {
  const strip = `model "" { space = planar; gravity = [0, -9.81] }
    material rubber: elastic { E = 1 MPa; nu = 0.3; density = 1000 }
    section flat: rectangle { width = 80 mm; height = 10 mm }
    element band: ancf_cable { material = rubber; section = flat }
    body drum: rigid { center = [0, 0]; shape = cylinder(0.1, 80 mm, z); mass = 1 kg }
    joint bearing: revolute { on = drum.center }
    body strip: beam { element = band; path = line([-0.15, 0.11], [0.2, 0.11]); divisions = 6 }
    contact grip: roll { on = strip; to = [drum]; stiffness = 1e7; friction = 0.5 }
    output tip = position(strip.end)`;
  const expected = finalOutputs(strip, "hht", "duration = 0.2; tolerance = 1e-4").tip;
  for (const method of ALL) {
    const { tip } = finalOutputs(strip, method, "duration = 0.2");
    expect(Math.hypot(tip[0] - expected[0], tip[1] - expected[1]), method).toBeLessThan(2e-4);
  }
});

test.each(IMPLICIT)("%s moves a massless body that only springs hold", (method) => {
  expect(finalOutputs(MASSLESS_NODE, method, "duration = 1; tolerance = 1e-6").shift).toBeCloseTo(
    0.1 * Math.sin(10),
    5,
  );
});
