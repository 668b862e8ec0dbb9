// The match in three dimensions: the stands, the goals, the robots and the ball.

import { colour } from "../canvas.js";
import { solidsOf } from "../figure.js";
import { apart, mix, turned, UPRIGHT } from "../vectors.js";
import { drawField, grounds, teamColour } from "./flat.js";

const rgb = (hex) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16) / 255);
const KITS = {
  true: { shirt: rgb(colour.ours), shell: rgb("#f4f7fa"), dark: rgb("#2a3644") },
  false: { shirt: rgb(colour.theirs), shell: rgb("#8b929c"), dark: rgb("#1d2026") },
};
const WHITE = [1, 1, 1];
const TIERS = ["#1d2a37", "#192430", "#1a2632", "#151f29", "#17212c", "#121a22", "#131b24", "#10171e"];
const SMALLEST_BALL = 3; // pixels of radius
const MESHES = 14; // across a goal's net

/** All that lies behind the robots. A stand between the camera and the pitch is left out. */
export function drawGround(sketch, field) {
  const [[x, y], step] = [grounds(field), field.half_width / 18];
  sketch.context.fillStyle = colour.back;
  sketch.context.fillRect(0, 0, sketch.width, sketch.height);
  const at = ([signX, signY], [out, z]) => [signX * (x + out * step), signY * (y + out * step), z * step];
  const corners = [[1, -1], [1, 1], [-1, 1], [-1, -1], [1, -1]];
  for (const [side, from] of corners.slice(0, 4).entries()) {
    const [to, axis] = [corners[side + 1], side % 2];
    if (sketch.eye[axis] * from[axis] > [x, y][axis]) continue;
    const wall = (near, far, fill) => sketch.line([at(from, near), at(to, near), at(to, far), at(from, far)], { fill });
    for (const [tier, fill] of TIERS.entries()) {
      wall([tier, 0.4 + 0.6 * tier], [tier + 1, 1 + 0.6 * tier], fill);
      drawSeats(sketch, ...[from, to].map((corner) => at(corner, [tier + 0.5, 0.7 + 0.6 * tier])), step, 0.4 - 0.045 * tier);
    }
    wall([0, 0], [0, 0.4], axis ? "#27394a" : `${from[0] < 0 ? colour.ours : colour.theirs}99`);
  }
  drawField(sketch, field);
  for (const end of [-1, 1]) drawNet(sketch, field, end);
}

/** One row, in the colour of the team whose half it faces. Every tenth place is a gangway. */
function drawSeats(sketch, from, to, step, alpha) {
  const [{ context }, count] = [sketch, Math.round((1.5 * apart(from, to)) / step)];
  context.globalAlpha = alpha;
  for (let seat = 1; seat < count; seat++) {
    const place = mix(from, to, seat / count);
    const [[x, y], size] = [sketch.pixel(place), 0.3 * step * sketch.scaleAt(place)];
    if (seat % 10 === 0 || x < -size || x > sketch.width + size || y < -size) continue;
    context.fillStyle = teamColour(place[0] < 0);
    context.fillRect(x - size / 2, y - size / 2, size, 0.7 * size);
  }
  context.globalAlpha = 1;
}

function drawNet(sketch, { half_length: line, goal_half_width: post, goal_depth: depth, goal_height: top }, end) {
  const [front, back, look] = [end * line, end * (line + depth), { stroke: "#fff", width: 0.7, alpha: 0.3 }];
  const shares = (length) => Array.from({ length: Math.ceil((MESHES * length) / (2 * post)) + 1 }, (_, index) => index).map((index, _, all) => index / (all.length - 1));
  for (const y of shares(2 * post).map((share) => post * (2 * share - 1))) sketch.line([[front, y, top], [back, y, top], [back, y, 0]], look);
  for (const z of shares(top).map((share) => top * share)) sketch.line([[front, -post, z], [back, -post, z], [back, post, z], [front, post, z]], look);
  for (const x of shares(depth).map((share) => front + share * (back - front))) sketch.line([[x, -post, 0], [x, -post, top], [x, post, top], [x, post, 0]], look);
}

function goalFrames({ half_length: line, goal_half_width: post, goal_height: top }) {
  const thick = top / 16;
  const bar = (centre, size) => ({ centre, size, frame: UPRIGHT, roundness: 1, paint: WHITE });
  return [-line, line].flatMap((x) => [
    bar([x, 0, top], [thick, 2 * post + thick, thick]),
    ...[-post, post].map((y) => bar([x, y, top / 2], [thick, thick, top + thick])),
  ]);
}

/** From far away it is drawn larger than it is. Its spin is not known, so it turns with its place. */
function ballSolid(sketch, { x, y, height }, { ball_radius: real }) {
  const radius = Math.max(real, SMALLEST_BALL / (sketch.scaleAt([x, y]) || Infinity));
  const frame = turned(turned(UPRIGHT, [1, 0, 0], -y / real), [0, 1, 0], x / real);
  return { centre: [x, y, Math.max(height, radius)], frame, size: Array(3).fill(2 * radius), roundness: 1, paint: WHITE, patches: Number(radius === real) };
}

function inSight(sketch, { x, y }, height) {
  const [[across, down], margin] = [sketch.pixel([x, y, height / 2]), 1.5 * height * sketch.scaleAt([x, y])];
  return across > -margin && across < sketch.width + margin && down > -margin && down < sketch.height + margin;
}

export function solidsInView(sketch, { robots, ball }, { field, figures }, robotHeight) {
  const dressed = (robot) => solidsOf(figures[robot.type] ?? figures[0], robot).map((solid) => ({ ...solid, paint: KITS[robot.ours][solid.paint] }));
  const visible = robots.filter((robot) => inSight(sketch, robot, robotHeight));
  return [...goalFrames(field), ...visible.flatMap(dressed), ...(ball ? [ballSolid(sketch, ball, field)] : [])];
}
