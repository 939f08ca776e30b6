/** A user's program, which check-install type-checks and runs against the installed package. */
import { loadPlugin, Model, ModelBuilder } from "limber-mbs";
import { checkPlugin } from "limber-mbs/kit";

const run = new ModelBuilder("Pushed stone", { space: "planar" })
  .param("push", "0 N")
  .add("body", "stone", "particle", { center: [0, 0], mass: "2 kg" })
  .add("load", "hand", "force", { on: "stone", value: ["push", 0] })
  .output("place", "position(stone.center)")
  .add("analysis", "slide", "dynamic", { duration: 2 })
  .build({ inputs: ["push"] })
  .start();
run.set("push", 4);
run.stepTo(1);
const [x]: number[] = run.vector("place");
if (Math.abs(x - 1) > 1e-6) throw new Error(`the stone should be at 1 m, not ${x} m`);

const { checks } = await Model.fromFile("truss.mbs").run();
if (checks.length === 0 || checks.some(({ ok }) => !ok)) throw new Error("the truss misses its expects");

const failed = checkPlugin(loadPlugin("my-rod")).filter(({ status }) => status === "failed");
if (failed.length > 0) throw new Error(`the kit failed: ${JSON.stringify(failed)}`);
