import type { Body, BuildContext, Node, Props } from "../../core/index.ts";
import { centerOfMass } from "../common/mass.ts";
import type { VELOCITIES } from "./keys.ts";

/** Gives a flexible body its initial velocities. */
export class Launch {
  /** The body's context, noting each node that is made through it. */
  readonly context: BuildContext;
  private readonly given: Props<typeof VELOCITIES>;
  private readonly nodes: Node[] = [];

  constructor(given: Props<typeof VELOCITIES>, context: BuildContext) {
    const node = (...args: Parameters<BuildContext["node"]>): Node => {
      this.nodes.push(context.node(...args));
      return this.nodes.at(-1)!;
    };
    this.given = given;
    this.context = { ...context, node: node as BuildContext["node"] };
  }

  start(body: Body): void {
    const { context } = this;
    // A liquid's fitted change of volume follows from its conditions, which would otherwise have nothing to set.
    const nodes = body.solid?.liquid ? this.nodes.filter(({ kind }) => kind !== "other") : this.nodes;
    const { velocity, angular_velocity: angularVelocity } = this.given;
    if (!velocity && !angularVelocity) return;
    const center =
      centerOfMass(body, context) ??
      context.fail(`"${body.name}" has no mass, so it cannot keep a velocity`, {
        key: velocity ? "velocity" : "angular_velocity",
        hint: "give its material a density",
      });
    context.giveVelocity({ nodes, center, velocity, angularVelocity });
  }
}
