import { expect, test } from "vitest";
import { variable } from "../../../core/index.ts";
import { API_VERSION, define, type Frame, Model, mul, vec } from "../../../index.ts";

const STEEL = "material steel: elastic { E = 200 GPa; nu = 0.3; density = 7800 }";

const valuesOf = (frame, name) => [...frame.fields.find((field) => field.name === name).values];
const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

async function finished(text, options = {}) {
  const run = Model.fromText(text, options).start({ drawing: true });
  await run.finish();
  return run.drawing;
}

/** A body of one free node, which starts at 1 m/s along x. */
const bodyDrawnBy = (draw) => ({
  name: "dots",
  apiVersion: API_VERSION,
  types: [
    define("body", {
      name: "dots",
      summary: "Dots.",
      keys: {},
      places: {},
      create(_, context) {
        const node = context.node("position", vec.ZERO);
        context.addTerm({ masses: [{ mass: 1, position: node.current }] });
        context.giveVelocity({ nodes: [node], center: node.current, velocity: vec.X });
        const none = () => context.fail("it has no sites");
        return { kind: "body", name: context.name, mass: 1, place: none, siteAt: none, draw: (pen) => draw(pen, node) };
      },
    }),
  ],
});
const DOTS = `model "Dots"\nbody a: dots\nanalysis go: dynamic { duration = 2; step = 1 }`;

test("a run draws only if it was asked to", () => {
  const model = Model.fromText(`model "Dot"\nbody a: particle { center = x; mass = 1 }`);
  expect(() => model.start().drawing).toThrow("drawing: true");
  expect([...model.start({ drawing: true }).drawing.frame().positions]).toEqual([1, 0, 0]);
});

test("a plugin's own fields are averaged where a point is described twice, and NaN where it has none", async () => {
  const plugin = bodyDrawnBy((pen, { current: displacement }) => {
    const points = [vec.X, vec.Y, vec.Z].map((point) => pen.point(point));
    pen.cell("triangle", points);
    pen.describeAll(points.slice(0, 2), [[3], [5]], ([k]) => ({ displacement, heat: mul(k, displacement[0]) }));
    pen.describe([points[1]], () => [{ displacement, heat: 20 }]);
    pen.describe([points[2]], () => [{ displacement }]);
  });
  const frame = (await finished(DOTS, { plugins: [plugin] })).frame();
  expect(valuesOf(frame, "heat")).toEqual([expect.closeTo(6, 9), expect.closeTo(15, 9), NaN]);
  expect([...frame.positions]).toEqual([3, 0, 0, 2, 1, 0, 2, 0, 1].map((x) => expect.closeTo(x, 9)));
});

test.each([
  ["a field of two sizes", [{ heat: 1 }, { heat: vec.X }], 'the field "heat" has 1 components elsewhere'],
  ["a variable without a value", [{ heat: variable("q") }], '"q" has no value here'],
])("%s is refused", async (_, all, message) => {
  const plugin = bodyDrawnBy((pen) => {
    for (const fields of all) pen.describe([pen.point(vec.X)], () => [{ displacement: vec.ZERO, ...fields }]);
  });
  await expect(finished(DOTS, { plugins: [plugin] })).rejects.toThrow(message);
});

test("a hundred cells and a hundred bodies share a few structures", () => {
  const countOf = (n) => {
    const { drawing } = Model.fromText(
      `model "Mix"\n${STEEL}
      element wire: ancf_cable { material = steel; section = circle { diameter = 0.01 } }
      body rope: beam { element = wire; path = line(0 * x, [3, 2, 1]); divisions = ${n} }
      for i in 1..${n} { body link[i]: rigid { center = i * [1, 3, 7]; shape = sphere(0.1); mass = 1 } }
    `,
    ).start({ drawing: true });
    return new Set(drawing["patches"].map(({ structure }) => structure)).size;
  };
  expect(countOf(100)).toBeLessThan(20);
});

test("a belt that flows through its mesh has the velocity of its material", async () => {
  const drawing = await finished(`model "Span" { space = planar }\n${STEEL}
    element band: ancf_cable { material = steel; section = circle { diameter = 0.01 }; transport_speed = 3 }
    body span: beam { element = band; path = line([0, 0], [1, 0]); divisions = 2 }
    joint a: fixed { on = span.start }
    joint b: fixed { on = span.end }
    analysis run: dynamic { duration = 1 ms; step = 1 ms }`);
  expect(largest(valuesOf(drawing.frame(), "velocity").map((part, k) => part - [3, 0, 0][k % 3]))).toBeLessThan(1e-9);
});

test("each side of a step in the section has its own stress", async () => {
  const drawing = await finished(`model "Step" { space = planar }\n${STEEL}
    element bar: ancf_shear_beam { material = steel; section = rectangle { width = 0.1; height = if(s < 0.5, 0.2, 0.1) } }
    body rod: beam { element = bar; path = line([0, 0], [1, 0]); divisions = 130 }
    joint root: fixed { on = rod.start }
    load pull: force { on = rod.end; value = 1000 * x }
    analysis stretch: static`);
  const stresses = valuesOf(drawing.frame(), "von_mises");
  const atStep = stresses.filter((_, k) => Math.abs(drawing.reference[3 * k] - 0.5) < 1e-9);
  expect(atStep.map((stress) => Math.round(stress / 1000))).toEqual([...Array(8).fill(50), ...Array(8).fill(100)]);
});

test.each([
  ["at each corner", "ancf_plate", 24, 8],
  ["in the middle of each cell", "ancf_thin_plate", 16, 52],
])("a cone that is measured %s has the hoop stress p r / (t cos a)", async (_, element, around, along) => {
  const drawing = await finished(`model "Cone"\n${STEEL}
    element skin: ${element} { material = steel; thickness = 1 mm }
    body cone: plate { element = skin; surface = revolved(line(x, [1.1, 0, 1]), z); divisions = [${around}, ${along}] }
    joint foot: spherical { on = cone.rim(1) }
    load air: pressure { on = cone; value = -100 }
    analysis fill: static { linear = true }`);
  const stress = valuesOf(drawing.frame(), "stress");
  const errors = Array.from({ length: stress.length / 6 }, (__, point) => {
    const [[x, y, z], [xx, yy, , xy]] = [drawing.reference.subarray(3 * point), stress.slice(6 * point, 6 * point + 6)];
    const hoop = (xx * y * y + yy * x * x - 2 * xy * x * y) / (x * x + y * y);
    return z < 0.45 || z > 0.8 ? 0 : hoop / (1e5 * Math.hypot(x, y) * Math.hypot(1, 0.1)) - 1;
  });
  expect(largest(errors)).toBeLessThan(0.05);
  // On an open tube, a layer has one ring of points more than it has rings of cells.
  const bricks = drawing.cells.ends.length;
  expect(errors.length / 2).toBe(bricks + around * Math.sqrt(bricks / around / along));
});

function modesOf(text) {
  const run = Model.fromText(text).start({ drawing: true });
  const frames: Frame[] = [];
  run.on("mode", (mode) => frames.push(run.drawing.modeFrame(mode)));
  return run.finish().then((results) => ({ frames, results }));
}

test("the shapes of a repeated root go along the axes, as their effective masses do", async () => {
  const { frames } = await modesOf(`model "Mount"
    body a: particle { center = 0 * x; mass = 1 }
    load mount: spring { on = a; stiffness = 4 }
    analysis ring: modal { modes = 3 }`);
  const along = [0.1, 0, 0, 0, 0.1, 0, 0, 0, 0.1];
  expect(frames.flatMap((frame) => valuesOf(frame, "displacement"))).toEqual(along.map((x) => expect.closeTo(x, 8)));
});

test("a rotor whirls in circles, so its modes have an imaginary part as large as the real one", async () => {
  const { frames } = await modesOf(`model "Rotor"
    body disc: rigid { center = 0 * x; shape = cylinder(1, 0.2, z); mass = 1; angular_velocity = 5 * z }
    joint ball: spherical { on = disc }
    analysis whirl: modal { modes = 6 }`);
  const nutation = frames.at(-1);
  const [real, imaginary] = ["displacement", "displacement_imaginary"].map((name) => valuesOf(nutation, name));
  expect(Math.hypot(...imaginary) / Math.hypot(...real)).toBeCloseTo(1, 6);
});
