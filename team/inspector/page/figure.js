// A robot's parts in space, from its figure (soccer/figure.py) and its stance (team/observation/stance.py).

import { cross, minus, mix, outOf, plus, turned, unit, UPRIGHT, wrap } from "./vectors.js";

const VERTICAL = UPRIGHT[2];
const signedBytes = (text) => [...atob(text)].map((character) => (character.charCodeAt(0) << 24) >> 24);

/** The stance `share` of the way between two, turned about the vertical. */
export function stanceBetween(from, to, share, turn) {
  const [now, next] = [from, to || from].map(signedBytes);
  const [forward, up] = [0, 3].map((start) => unit(mix(now.slice(start, start + 3), next.slice(start, start + 3), share)));
  const left = unit(cross(up, forward));
  const angles = now.slice(6).map((value, joint) => (value * Math.PI) / 128 + share * wrap((((next[6 + joint] ?? value) - value) * Math.PI) / 128));
  return { frame: turned([forward, left, cross(forward, left)], VERTICAL, turn), angles };
}

/** For a robot of which only the place is known. */
function atRest({ heading, fallen }) {
  const frame = fallen ? turned(UPRIGHT, UPRIGHT[1], Math.PI / 2) : UPRIGHT;
  return { frame: turned(frame, VERTICAL, heading ?? 0), angles: [] };
}

/** Each solid with its centre and frame. A robot whose height is unknown is put on the ground. */
export function solidsOf(figure, robot) {
  const { frame, angles } = robot.stance?.() ?? atRest(robot);
  const placed = [{ origin: [robot.x, robot.y, robot.z ?? 0], frame }];
  for (const [joint, { parent, offset, axis, anchor, rest }] of figure.parts.slice(1).entries()) {
    const above = placed[parent];
    const own = turned(above.frame, outOf(above.frame, axis), angles[joint] ?? rest);
    placed.push({ origin: minus(plus(above.origin, outOf(above.frame, plus(offset, anchor))), outOf(own, anchor)), frame: own });
  }
  const solids = figure.parts.flatMap((part, index) => part.solids.map((solid) =>
    ({ ...solid, frame: placed[index].frame, centre: plus(placed[index].origin, outOf(placed[index].frame, solid.at)) })));
  const bottom = ({ centre, frame: axes, size }) => centre[2] - axes.reduce((sum, each, axis) => sum + (Math.abs(each[2]) * size[axis]) / 2, 0);
  const lift = robot.z === undefined ? -Math.min(...solids.map(bottom)) : 0;
  for (const { centre } of solids) centre[2] += lift;
  return solids;
}

export function heightOf(figure) {
  return Math.max(...solidsOf(figure, { x: 0, y: 0 }).map(({ centre, size }) => centre[2] + size[2] / 2));
}
