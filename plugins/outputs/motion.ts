import {
  materialAcceleration,
  materialSpin,
  materialVelocity,
  refuseWithoutAxes,
  separation,
} from "../common/kinematics.ts";
import { toRotationVector } from "../common/rotations.ts";
import { siteOutput } from "./site-output.ts";

export const motionOutputs = [
  siteOutput("position", "Where a site is.", { shape: "vector", unit: "m" }, (site) => site.position),
  siteOutput(
    "displacement",
    "How far a site has moved since the undeformed model.",
    { shape: "vector", unit: "m" },
    (site) => separation(site.position, site.reference),
  ),
  siteOutput("velocity", "The velocity of the material at a site.", { shape: "vector", unit: "m/s" }, materialVelocity),
  siteOutput(
    "acceleration",
    "The acceleration of the material at a site.",
    { shape: "vector", unit: "m/s^2" },
    materialAcceleration,
  ),
  siteOutput(
    "rotation",
    "How far a site has turned since the undeformed model: in a plane the angle, counting whole turns; " +
      "in space the axis times an angle of at most half a turn.",
    { shape: "axial", unit: "rad" },
    (site, context) => {
      if (site.angle) return [0, 0, site.angle()];
      return toRotationVector(site.rotation ?? refuseWithoutAxes(site, context, "report a rotation", "site"));
    },
  ),
  siteOutput(
    "angular_velocity",
    "The angular velocity of the material at a site. That of a cable in space has no part along the cable.",
    { shape: "axial", unit: "rad/s" },
    (site, context) => materialSpin(site) ?? refuseWithoutAxes(site, context, "report an angular velocity", "site"),
  ),
];
