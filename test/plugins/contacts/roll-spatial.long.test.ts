import { describe, expect, test } from "vitest";
import { runModel } from "../../support/run.ts";

const last = (result, analysis, name) => result.analyses[analysis].outputs[name].at(-1);

const FILM = "material film: elastic { E = 1 GPa; nu = 0; density = 1000 }";
const DRUM = "body drum: rigid { center = [0, 0, 0]; shape = cylinder(100 mm, 100 mm, z); mass = 1 }";
const strap = (element, section) => `${FILM}; ${DRUM}
  section s: ${section}
  element e: ${element} { material = film; section = s }
  let r = 100.1 mm
  body b: beam { element = e; divisions = 16; path = arc([0, 0, 0], [r, 0, 0], pi); rest = straight }
  let near = b.start; let far = b.end`;

/** Each lies over half of a roll. */
const WRAPS = {
  cable: strap("ancf_cable", "rectangle { width = 80 mm; height = 0.2 mm }"),
  "flat belt": strap("ancf_beam", "rectangle { width = 80 mm; height = 0.2 mm }").replace("; rest = straight", ""),
  plate: `${FILM}; ${DRUM}
    element e: ancf_thin_plate { material = film; thickness = 0.2 mm }
    let r = 100.1 mm
    body b: plate { element = e; surface = revolved(line([r, 0, -40 mm], [r, 0, 40 mm]), angle = pi); divisions = [24, 1] }
    let near = b.edge([r, 0, -40 mm], [r, 0, 40 mm]); let far = b.edge([-r, 0, -40 mm], [-r, 0, 40 mm])`,
};

const wrapped = (wrap, turn, law) =>
  runModel(`${wrap}
    joint j: revolute { on = drum; speed = ${turn} rad/s * ramp(t, 0.01 s, 0.02 s) }
    joint anchor: spherical { on = far }
    load pull: force { on = near; value = [0, -50, 0] N * ramp(t, 0, 0.01 s) }
    contact c: roll { on = b; to = drum; ${law} }
    output held = reaction(anchor).y
    output top = norm(position(b.at([0, r, 0]))) - r
    output grip = contact_force(c).y
    analysis a: dynamic { duration = 0.05; step = 1 ms }`);

test.each(Object.keys(WRAPS))("a %s gives the capstan ratio when the roll is turned under it", (name) => {
  const result = wrapped(WRAPS[name], 3, "friction = 0.3; stiffness = 1e9");
  const held = -last(result, "a", "held");
  expect(held / (50 * Math.exp(-0.3 * Math.PI))).toBeCloseTo(1, 1.4);
  expect(last(result, "a", "grip")).toBeCloseTo(50 + held, 1);
});

test("the pressure under a web is its tension over the radius", () => {
  const sinking = -last(wrapped(WRAPS.plate, 0, "stiffness = 1e8"), "a", "top");
  expect((1e8 * sinking) / (50 / 0.08 / 0.1001)).toBeCloseTo(1, 1.7);
});

describe.each(["", "creep = 1e7"])("a belt drive with the law '%s'", (law) => {
  const drive = (space, along, axis, up, flow) => `model "" { space = ${space} }
    material rubber: elastic { E = 10 MPa; density = 1000 }
    section s: rectangle { width = 10 mm; height = 10 mm }
    element e: ancf_cable { material = rubber; section = s; transport_speed = ${flow} m/s * ramp(t, 0.01 s, 0.03 s) }
    body p: rigid { center = 0 * ${along}; shape = cylinder(0.1, 0.02, ${axis}); mass = 1 }
    body q: rigid { center = 0.3 * ${along}; shape = cylinder(0.1, 0.02, ${axis}); mass = 1 }
    body belt: beam { element = e; path = around([p, q]); divisions = [6, 4, 6, 4]; ${up} }
    joint motor: revolute {
      on = p; axis = ${axis}; displacement = -10 mm * ${along} * ramp(t, 0, 0.02 s); speed = 5 rad/s * ramp(t, 0.01 s, 0.03 s)
    }
    joint bearing: revolute { on = q; axis = ${axis} }
    contact c: roll { on = belt; to = [p, q]; friction = 0.8; stiffness = 1e8; ${law} }
    output speed = angular_velocity(q)
    analysis a: dynamic { duration = 0.05; step = 0.5 ms }`;

  test.each([0, 0.5])("runs tilted as it does in the plane, with a flow of %f m/s", (flow) => {
    const planar = last(runModel(drive("planar", "[1, 0]", "z", "", flow)), "a", "speed");
    const tilted = last(
      runModel(drive("spatial", "[2, -2, 1] / 3", "[1, 2, 2]", "up = [-2, -1, 2]", flow)),
      "a",
      "speed",
    );
    expect(planar).toBeGreaterThan(1);
    [1, 2, 2].forEach((part, k) => expect((3 * tilted[k]) / part / planar).toBeCloseTo(1, 3));
  });
});

test("a strap stays where it sticks while its roll tumbles", () => {
  const result = runModel(
    `${WRAPS.cable.replace("1000", "100")}
    joint j: revolute { on = drum; axis = [1, 2, 3]; speed = 30 rad/s * ramp(t, 0.01 s, 0.05 s) }
    joint anchor: spherical { on = far; to = drum }
    joint other: spherical { on = near; to = drum }
    contact c: roll { on = b; to = drum; friction = 0.5; stiffness = 1e9 }
    output gap = norm(position(b.at([0, r, 0])) - position(drum.at([0, r, 10 mm])))
    analysis preload: static { steps = 1 }
    analysis a: dynamic { duration = 0.12; step = 5 ms; record = 0.04 }`.replace(
      "cylinder(100 mm",
      "cylinder(100.05 mm",
    ),
  );
  const { gap } = result.analyses.a.outputs;
  // It travels 0.2 m, and only its own inertia strains the layer that holds it.
  expect(gap[3]).toBeCloseTo(gap[0] as number, 7);
});

test("a cable falls past the end of a roll", () => {
  const height = (z) =>
    last(
      runModel(`model "" { gravity = [0, -10, 0] }
        ${FILM}; ${DRUM}
        section s: rectangle { width = 10 mm; height = 10 mm }
        element e: ancf_cable { material = film; section = s }
        body b: beam { element = e; divisions = 3; path = line([-0.05, 0.105, ${z}], [0.05, 0.105, ${z}]) }
        joint j: fixed { on = drum }
        contact c: roll { on = b; to = drum }
        output y = displacement(b.start).y
        analysis a: dynamic { duration = 0.1; step = 1 ms }`),
      "a",
      "y",
    );
  expect(height(0.04)).toBeGreaterThan(-1e-3);
  expect(height(0.06)).toBeCloseTo(-0.05, 3);
});

test("a steady state in space is refused with the reason", () => {
  const model = `${WRAPS.cable}\ncontact c: roll { on = b; to = drum }\nanalysis a: stationary`;
  expect(() => runModel(model)).toThrow("only in a planar model");
});

describe("a web that is pulled over a free roll", () => {
  const pulled = (yaw, law = "") =>
    runModel(`material film: elastic { E = 20 MPa; nu = 0; density = 1000 }
      element e: ancf_thin_plate { material = film; thickness = 1 mm }
      body web: plate { element = e; surface = patch([0, -0.01, 0], [1, 0, 0], [0, 0.02, 0]); divisions = [25, 1] }
      let spindle = [-sin(${yaw}), cos(${yaw}), 0]
      body idler: rigid { center = [0.8, 0, -0.1005]; shape = cylinder(0.1, 0.2, spindle); mass = 0.01 }
      joint bearing: revolute { on = idler; axis = spindle; displacement = [0, 0, 0.05] m * ramp(t, 0, 0.2 s) }
      let speed = 0.1 m/s * ramp(t, 0.2 s, 0.3 s)
      joint head: prismatic { on = web.edge([1, -0.01, 0], [1, 0.01, 0]); axis = x; speed = speed + 0.3 m/s * (1 - ramp(t, 0, 0.1 s)) }
      joint tail: prismatic { on = web.edge([0, -0.01, 0], [0, 0.01, 0]); axis = x; speed = speed }
      contact c: roll { on = web; to = idler; friction = 1; ${law} }
      output spin = angular_velocity(idler).y
      output motion = velocity(web.at([0.76, 0, 0]))
      analysis a: dynamic { duration = 0.5; step = 5 ms }`);

  test("turns it at its own speed", () => {
    const result = pulled(0);
    expect((last(result, "a", "spin") * 0.1005) / last(result, "a", "motion")[0]).toBeCloseTo(1, 1.7);
  });

  // The rule of normal entry is that of a hard contact.
  test.each([0.01, -0.01])("steers to meet it squarely if it is askew by %f", (yaw) => {
    const [along, sideways] = last(pulled(yaw, "stiffness = 6e8"), "a", "motion");
    expect(sideways / along / yaw).toBeCloseTo(1, 1.4);
  });
});
