import { type BuildContext, type Mat3, mul, type Scalar, type SolidFlow } from "../../../core/index.ts";
import { strainVector } from "../../materials/voigt.ts";
import { type PointPhysics, strainAtPoint } from "./quadrature.ts";

const PLASTIC = ["xx", "yy", "zz", "yz", "xz", "xy"];

/** What each point remembers: its plastic strain, and the length of that strain's path. */
export const FLOW_HISTORY = Object.fromEntries([...PLASTIC, "accumulated"].map((name) => [name, 0]));

type Flowing = ReturnType<SolidFlow> & { updates: [Scalar, Scalar][] };

function flowAt(flow: SolidFlow, strain: Mat3, history: Readonly<Record<string, Scalar>>): Flowing {
  const last = PLASTIC.map((name) => history[name]);
  const state = flow(strainVector(strain), last, history.accumulated);
  const updates = last.map((part, k): [Scalar, Scalar] => [part, state.plastic[k]]);
  return { ...state, updates: [...updates, [history.accumulated, state.accumulated]] };
}

/** What plastic flow adds to the elastic physics at the same points. */
export function flowPhysics(flow: SolidFlow): PointPhysics {
  return (fields, data, history) => {
    const { potential, energy, updates } = flowAt(flow, strainAtPoint(fields, data, false), history);
    // The potential of a step gives its forces, and is no stored energy.
    return { potential, updates, reports: { potential: mul(-1, potential), strainEnergy: energy } };
  };
}

/** A point that follows a strain with a history of its own, and carries no load. */
export function addWitness(flow: SolidFlow, strain: Mat3, context: BuildContext): Flowing {
  const history = Object.fromEntries(Object.keys(FLOW_HISTORY).map((name) => [name, context.history(0)]));
  const state = flowAt(flow, strain, history);
  context.addTerm({ updates: state.updates });
  return state;
}
