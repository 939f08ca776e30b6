/** An example, with some of its params replaced. */
export interface Workload {
  readonly file: string;
  readonly overrides: Readonly<Record<string, string>>;
}

/** A value that both sides must find. */
export interface Answer {
  readonly output: string;
  readonly time: number;
  readonly value: readonly number[];
  /** The largest error allowed in a component. */
  readonly tolerance: number;
}

export interface Race {
  readonly name: string;
  readonly ours: Workload;
  /** The arguments of exudyn_cases.py. */
  readonly theirs: string;
  readonly unit: string;
  readonly answers: readonly Answer[];
}

export const cable = (n: number): Workload => ({ file: "examples/cable-pendulum.mbs", overrides: { n: `${n}` } });
export const chain = (n: number): Workload => ({ file: "examples/rigid-chain.mbs", overrides: { n: `${n}` } });
export const belt: Workload = { file: "examples/belt-drive.mbs", overrides: { mu: "0.5" } };

/** From Exudyn, converged in the step and the mesh. The race's step of 1 ms is 2e-5 m away. */
function cableTip(tolerance: number): Answer[] {
  return [
    { output: "tip", time: 0.5, value: [1.272923, -1.539508], tolerance },
    { output: "tip", time: 1, value: [-1.75796, -0.95392], tolerance },
  ];
}

/** The drive of Pechstein and Gerstmayr (2013) with a friction of 0.5, as an independent program computes it. */
const DRIVEN_SPEEDS: readonly Answer[] = [
  [0.05, -0.11, 0.03],
  [0.1, 0.44, 0.08],
  [0.2, 2.58, 0.08],
  [0.4, 7.56, 0.08],
  [0.6, 11.91, 0.08],
  [0.8, 11.69, 0.08],
  [0.9, 12.36, 0.08],
  [1, 11.61, 0.08],
].map(([time, speed, tolerance]) => ({ output: "driven_speed", time, value: [speed], tolerance }));

export const RACES: readonly Race[] = [
  {
    name: "cable-512",
    ours: cable(512),
    theirs: "cable-pendulum n=512 quadrature=2",
    unit: "m",
    answers: cableTip(1e-4),
  },
  // Exudyn has to cut steps on this mesh, and ends 3e-4 m away.
  { name: "cable-4096", ours: cable(4096), theirs: "cable-pendulum n=4096", unit: "m", answers: cableTip(1e-3) },
  {
    // Each side takes its fastest way to these answers: ours a flowing mesh, Exudyn a moving one with a damped sticking law.
    name: "belt",
    ours: belt,
    theirs:
      "belt-drive mu=0.5 h=0.001 segments=8 cT=30000 bristle=1e8 normalDamping=2000 axialDamping=1 switches=6 switchTol=0.001",
    unit: "rad/s",
    answers: DRIVEN_SPEEDS,
  },
  {
    name: "chain-1000",
    ours: chain(1000),
    theirs: "rigid-chain n=1000",
    unit: "m",
    // From Exudyn, at the race's step of 1 ms.
    answers: [{ output: "tenth", time: 0.5, value: [0.95058, -0.31032, 0], tolerance: 1e-4 }],
  },
  {
    name: "plate-8x8",
    ours: { file: "examples/plate-pendulum.mbs", overrides: { n: "8" } },
    theirs: "plate-pendulum n=8 quadrature=1",
    unit: "m",
    // From Exudyn, and itself good to 3e-4 m.
    answers: [{ output: "corner", time: 0.3, value: [0.3353, 0.2126, -0.6047], tolerance: 6e-4 }],
  },
];
