// What is drawn on the ground of either view: plans, options, marks, a tactic's drawings, doubts and events.

import { colour } from "../canvas.js";
import { words } from "../dom.js";
import { optionsOf, pointOf } from "../moment.js";
import { goesForBall } from "../reasons.js";
import { apart, mix } from "../vectors.js";
import { teamColour } from "./flat.js";

export const RANKED_OPTIONS = 4;
const WORTH_RAMP = [[94, 88, 201], [47, 199, 155], [240, 228, 66]]; // from the worst to the best

/** `share` is 0 for the worst option and 1 for the best. */
export function worthColour(share) {
  const upper = Number(share > 0.5);
  return `rgb(${mix(WORTH_RAMP[upper], WORTH_RAMP[upper + 1], 2 * share - upper).join()})`;
}

function drawArrow(sketch, points, look) {
  sketch.line(points, look);
  const [from, to] = points.slice(-2);
  const [angle, size] = [Math.atan2(to[1] - from[1], to[0] - from[0]), Math.min(apart(from, to) / 2, 11 / sketch.scale)];
  const barb = (turn) => [to[0] - size * Math.cos(angle + turn), to[1] - size * Math.sin(angle + turn)];
  sketch.line([barb(0.45), to, barb(-0.45)], { ...look, dash: [] });
}

export function drawPlan(sketch, mind) {
  const { move, announced } = mind.decision;
  if (move.target) {
    const way = [pointOf(mind), ...move.path, move.target];
    sketch.line(way, { stroke: goesForBall(mind) ? colour.hero : colour.ours, width: 1.5, dash: [1, 5], alpha: 0.8 });
  }
  if (move.choice && mind.believedBall) {
    drawArrow(sketch, [pointOf(mind.believedBall), move.choice.target], { stroke: colour.hero, width: 1.8, dash: [8, 6] });
  }
  if (announced?.receiver === mind.number) {
    sketch.line([pointOf(mind), announced.target], { stroke: colour.good, width: 1.8 });
    sketch.disc(announced.target, 7, { stroke: colour.good, width: 2 });
    sketch.text(`pass to ${mind.number}`, announced.target, { fill: colour.good, down: 17, weight: 600, halo: true });
  }
}

/** Where one touch was meant to send the ball from `start`, if anywhere, and where it went. */
export function drawTouch(sketch, start, meant, end) {
  if (meant) drawArrow(sketch, [start, meant], { stroke: colour.hero, width: 2.5, dash: [8, 6] });
  drawArrow(sketch, [start, end], { stroke: "#fff", width: 2.5 });
  if (meant) sketch.text("meant", meant, { fill: colour.hero, size: 12, down: -18, weight: 600, halo: true });
  sketch.text("went", end, { fill: "#fff", size: 12, down: 18, weight: 600, halo: true });
}

/** `ball` is the point from which they start. */
export function drawOptions(sketch, mind, ball) {
  const options = optionsOf(mind);
  if (!ball || !options.length) return;
  const [best, worst] = [Math.max, Math.min].map((pick) => pick(...options.map(({ worth }) => worth)));
  for (const [rank, { target, worth, play }] of [...options.entries()].reverse()) {
    const [share, ranked] = [(worth - worst) / (best - worst || 1), rank < RANKED_OPTIONS];
    const tint = worthColour(share);
    sketch.line([ball, target], { stroke: tint, width: ranked ? 1.6 : 1, alpha: ranked ? 0.9 : 0.2 });
    sketch.disc(target, ranked ? 8 : 2.5 + 3 * share, { fill: tint, stroke: colour.back });
    if (ranked) sketch.text("ABCD"[rank], target, { fill: colour.back, weight: 700 });
    if (rank === 0) sketch.text(words(play), target, { fill: tint, right: 13, align: "left", weight: 600, halo: true });
  }
}

export function drawTargets(sketch, { decision: { lineup, consensus } }) {
  for (const [role, target] of lineup.targets.entries()) {
    if (role === lineup.hero_role) continue;
    sketch.disc(target, 7, { stroke: colour.ours, alpha: 0.7 });
    sketch.text(consensus.roles.indexOf(role) + 1, target, { fill: colour.ours, size: 9 });
  }
}

export function drawMarks(sketch, { decision: { lineup } }, robots, reach) {
  for (const { opponent, spot } of lineup.marks) {
    const marked = robots.find((robot) => !robot.ours && robot.number === opponent);
    if (!marked) continue;
    sketch.line([spot, pointOf(marked)], { stroke: colour.pink, width: 2 });
    sketch.ring(pointOf(marked), reach, { stroke: colour.pink, width: 1.5 });
  }
}

/** A tactic's own. Its colour is used only as a colour, and its text only as text. */
export function drawDrawings(sketch, { decision: { drawings = [] } }) {
  for (const { shape, points, radius, text, colour: asked } of drawings) {
    const tint = CSS.supports("color", asked) ? asked : "#fff";
    const look = { stroke: tint, width: 1.8 };
    if (!points.length) continue;
    if (shape === "circle") sketch.ring(points[0], radius, look);
    else if (shape === "arrow" && points.length > 1) drawArrow(sketch, points, look);
    else if (shape !== "text") sketch.line(points, look);
    if (text) sketch.text(text, points.at(-1), { fill: tint, size: 12, down: shape === "text" ? 0 : 14, halo: true });
  }
}

export function drawDoubts(sketch, mind) {
  for (const [x, y] of mind.particles) sketch.disc([x, y], 1.5, { fill: colour.good });
  sketch.ring(pointOf(mind), mind.uncertainty, { fill: colour.good, alpha: 0.12 });
  if (!mind.ball) return;
  sketch.ring(mind.ball.position, mind.ball.uncertainty, { fill: "#fff", alpha: 0.12 });
  sketch.line([pointOf(mind.believedBall), mind.ball.resting_place], { stroke: "#fff", alpha: 0.6 });
  sketch.disc(mind.ball.resting_place, 3, { stroke: "#fff", alpha: 0.8 });
}

/** Where the other account of the match, the truth or a belief, has the robots and the ball. */
export function drawOutlines(sketch, { robots, ball }, reach) {
  const look = { width: 1.3, dash: [2, 4], alpha: 0.9 };
  for (const robot of robots) sketch.ring(pointOf(robot), reach, { ...look, stroke: teamColour(robot.ours) });
  if (ball) sketch.ring(pointOf(ball), reach / 2, { ...look, stroke: "#fff" });
}

export function drawTrail(sketch, points) {
  for (const [index, point] of points.slice(1).entries()) {
    const share = (index + 1) / points.length;
    if (apart(point, points[index]) < 2) sketch.line([points[index], point], { stroke: "#fff", width: 1 + 2.5 * share, alpha: 0.45 * share });
  }
}
