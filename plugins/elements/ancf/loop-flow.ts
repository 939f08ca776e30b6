import { add, type BuildContext, mul, neg, type Node, rate, type Scalar, sub, vec } from "../../../core/index.ts";

/**
 * In the steady state of a closed loop the drive decides how fast the material flows, so the flow gains an unknown.
 * A spring keeps the mesh from sliding round the loop, and the flow is right when that spring carries nothing. The
 * spring's stiffness therefore only scales the equation. Other analyses keep the flow as it was found.
 */
export function addFlowUnknown(body: BuildContext, [position, slope]: readonly Node[], axialStiffness: number): Scalar {
  const node = body.node("other", 1);
  const [extraSpeed] = node.displacement;
  const [lastSpeed, restingSlide] = [body.history(0), body.history(0)];
  const slide = vec.dot(slope.reference, vec.from(position.displacement));
  const isIdle = sub(1, body.steady);
  const pull = mul(body.steady, axialStiffness, sub(slide, restingSlide));
  body.addTerm({
    forces: [
      { value: neg(pull), along: rate(slide) },
      { value: sub(pull, mul(isIdle, axialStiffness, sub(extraSpeed, lastSpeed))), along: node.velocity[0] },
    ],
    updates: [
      [lastSpeed, extraSpeed],
      [restingSlide, add(restingSlide, mul(isIdle, sub(slide, restingSlide)))],
    ],
  });
  return extraSpeed;
}
