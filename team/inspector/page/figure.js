// A robot's parts in space. Its figure (soccer/figure.py) says how it is built, and its stance
// (team/observation/stance.py) how it holds its torso and its joints.

import { cross, minus, mix, outOf, plus, turned, unit, UPRIGHT, wrap } from "./vectors.js";

const [, LEFTWARD, VERTICAL] = UPRIGHT;
const RADIANS_PER_STEP = (2 * Math.PI) / 256; // of a joint's angle in a stance

function decodeStance(text) {
  const bytes = Array.from(Int8Array.from(atob(text), (character) => character.charCodeAt(0)));
  return {
    forward: bytes.slice(0, 3),
    up: bytes.slice(3, 6),
    angles: bytes.slice(6).map((steps) => steps * RADIANS_PER_STEP),
  };
}

/** Return the torso's frame and the joints' angles at `share` of the way between two stances, turned by `heading`. */
export function stanceBetween(fromText, toText, share, heading) {
  const from = decodeStance(fromText);
  const to = decodeStance(toText || fromText);
  const forward = unit(mix(from.forward, to.forward, share));
  const left = unit(cross(mix(from.up, to.up, share), forward));
  const angles = from.angles.map((angle, joint) => angle + share * wrap((to.angles[joint] ?? angle) - angle));
  return { frame: turned([forward, left, cross(forward, left)], VERTICAL, heading), angles };
}

/** Return a stiff stance, for a robot of which only the place is known. */
function stiffStance({ heading, fallen }) {
  const frame = fallen ? turned(UPRIGHT, LEFTWARD, Math.PI / 2) : UPRIGHT;
  return { frame: turned(frame, VERTICAL, heading ?? 0), angles: [] };
}

/** Return each part's origin and frame, by forward kinematics from the torso. */
function partPoses(figure, robot) {
  const torso = robot.stance?.() ?? stiffStance(robot);
  const poses = [{ origin: [robot.x, robot.y, robot.z ?? 0], frame: torso.frame }];
  for (const [joint, part] of figure.parts.slice(1).entries()) {
    const parent = poses[part.parent];
    const frame = turned(parent.frame, outOf(parent.frame, part.axis), torso.angles[joint] ?? part.rest);
    const pivot = plus(parent.origin, outOf(parent.frame, plus(part.offset, part.anchor)));
    poses.push({ origin: minus(pivot, outOf(frame, part.anchor)), frame });
  }
  return poses;
}

/** Return the height of a solid's lowest corner. */
function bottomOf({ centre, frame, size }) {
  const height = frame.reduce((sum, axis, index) => sum + Math.abs(axis[2]) * size[index], 0);
  return centre[2] - height / 2;
}

/** Return a robot's solids, each with its centre and frame. A robot whose height is unknown is put on the ground. */
export function solidsOf(figure, robot) {
  const solids = partPoses(figure, robot).flatMap(({ origin, frame }, index) =>
    figure.parts[index].solids.map((solid) => ({ ...solid, frame, centre: plus(origin, outOf(frame, solid.at)) })),
  );
  const lift = robot.z === undefined ? -Math.min(...solids.map(bottomOf)) : 0;
  for (const { centre } of solids) centre[2] += lift;
  return solids;
}

/** Return the height of a robot that stands, in metres. */
export function heightOf(figure) {
  return Math.max(...solidsOf(figure, { x: 0, y: 0 }).map(({ centre, size }) => centre[2] + size[2] / 2));
}
