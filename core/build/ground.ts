import { IDENTITY } from "../expression/matrix.ts";
import type { Vector3 } from "../expression/vector.ts";
import type { Body, Site } from "../plugin/body.ts";

/** The ground of a model. `landmarks` gains each point of it that is used. */
export function createGround(landmarks: (readonly number[])[]): Body {
  const siteAt = (point: Vector3): Site => {
    landmarks.push(point);
    return { kind: "site", body: ground, reference: point, position: point, rotation: IDENTITY, angle: () => 0 };
  };
  const ground: Body = {
    kind: "body",
    name: "ground",
    mass: 0,
    siteAt,
    place: (_, { point }) => siteAt(point as Vector3),
  };
  return ground;
}
