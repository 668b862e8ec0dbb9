// What is drawn on the ground of either view: plans, options, marks, a tactic's drawings, and a player's doubts.
// Points and radii are in metres, in the team's frame.

import { colour } from "../canvas.js";
import { kindOf, LETTERS, optionsOf } from "../choices.js";
import { pointOf } from "../moment.js";
import { goesForBall } from "../reasons.js";
import { apart, bearing, mix, moved } from "../vectors.js";
import { teamColour } from "./flat.js";

// The colours of the options, as red, green and blue.
const WORST = [94, 88, 201];
const MIDDLING = [47, 199, 155];
const BEST = [240, 228, 66];

const BARB_PIXELS = 11; // of an arrow's head
const BARB_ANGLE = 0.45; // rad
const BALL_JUMP = 2; // m between two points of a trail; a ball that moves further was put there
const LABEL = { weight: 600, halo: true };

/** Return an option's colour. `share` is 0 for the worst option and 1 for the best. */
export function worthColour(share) {
  const rgb = share > 0.5 ? mix(MIDDLING, BEST, 2 * share - 1) : mix(WORST, MIDDLING, 2 * share);
  return `rgb(${rgb.join()})`;
}

function drawArrow(sketch, points, look) {
  const [from, to] = points.slice(-2);
  const length = Math.min(apart(from, to) / 2, BARB_PIXELS / sketch.scale);
  const barb = (turn) => moved(to, bearing(to, from) + turn, length);
  sketch.line(points, look);
  sketch.line([barb(BARB_ANGLE), to, barb(-BARB_ANGLE)], { ...look, dash: [] });
}

/** Draw the way that a player means to walk, where it means to play the ball, and a pass that it awaits. */
export function drawPlan(sketch, mind) {
  const { move, announced } = mind.decision;
  if (move.target) {
    const stroke = goesForBall(mind) ? colour.hero : colour.ours;
    sketch.line([pointOf(mind), ...move.path, move.target], { stroke, width: 1.5, dash: [1, 5], alpha: 0.8 });
  }
  if (mind.choice && mind.believedBall) {
    const way = [pointOf(mind.believedBall), mind.choice.target];
    drawArrow(sketch, way, { stroke: colour.hero, width: 1.8, dash: [8, 6] });
  }
  if (announced?.receiver === mind.number) {
    sketch.line([pointOf(mind), announced.target], { stroke: colour.good, width: 1.8 });
    sketch.disc(announced.target, 7, { stroke: colour.good, width: 2 });
    sketch.text(`pass to ${mind.number}`, announced.target, { ...LABEL, fill: colour.good, down: 17 });
  }
}

/** Draw where one touch was meant to send the ball from `start`, if anywhere, and where it went. */
export function drawTouch(sketch, start, meant, end) {
  if (meant) {
    drawArrow(sketch, [start, meant], { stroke: colour.hero, width: 2.5, dash: [8, 6] });
    sketch.text("meant", meant, { ...LABEL, fill: colour.hero, size: 12, down: -18 });
  }
  drawArrow(sketch, [start, end], { stroke: "#fff", width: 2.5 });
  sketch.text("went", end, { ...LABEL, fill: "#fff", size: 12, down: 18 });
}

/** Draw a mind's options as lines from `ball`. The best are drawn last, and get the letters of the panel. */
export function drawOptions(sketch, mind, ball) {
  const options = optionsOf(mind);
  const worths = options.map(({ worth }) => worth);
  const worst = Math.min(...worths);
  const range = Math.max(...worths) - worst || 1;
  for (const [rank, option] of [...options.entries()].reverse()) {
    const { target } = option;
    const share = (option.worth - worst) / range;
    const tint = worthColour(share);
    const letter = LETTERS[rank];
    sketch.line([ball, target], { stroke: tint, width: letter ? 1.6 : 1, alpha: letter ? 0.9 : 0.2 });
    sketch.disc(target, letter ? 8 : 2.5 + 3 * share, { fill: tint, stroke: colour.back });
    if (letter) sketch.text(letter, target, { fill: colour.back, weight: 700 });
    if (rank === 0) sketch.text(kindOf(option), target, { ...LABEL, fill: tint, right: 13, align: "left" });
  }
}

/** Draw where each role should be, with the number of the player who holds it. */
export function drawRolePlaces(sketch, mind) {
  const { lineup, consensus } = mind.decision;
  for (const [role, target] of lineup.targets.entries()) {
    if (role === lineup.hero_role) continue;
    sketch.disc(target, 7, { stroke: colour.ours, alpha: 0.7 });
    sketch.text(consensus.roles.indexOf(role) + 1, target, { fill: colour.ours, size: 9 });
  }
}

/** Draw a ring round each marked opponent, and a line to the spot from which it is marked. */
export function drawMarks(sketch, mind, robots, radius) {
  for (const { opponent, spot } of mind.decision.lineup.marks) {
    const marked = robots.find((robot) => !robot.ours && robot.number === opponent);
    if (!marked) continue;
    sketch.line([spot, pointOf(marked)], { stroke: colour.pink, width: 2 });
    sketch.ring(pointOf(marked), radius, { stroke: colour.pink, width: 1.5 });
  }
}

/** Draw what a tactic has drawn. Its colour is used only as a colour, and its text only as text. */
export function drawDrawings(sketch, mind) {
  for (const drawing of mind.decision.drawings ?? []) {
    const { shape, points, radius, text } = drawing;
    if (!points.length) continue;
    const tint = CSS.supports("color", drawing.colour) ? drawing.colour : "#fff";
    const look = { stroke: tint, width: 1.8 };
    if (shape === "circle") sketch.ring(points[0], radius, look);
    else if (shape === "arrow" && points.length > 1) drawArrow(sketch, points, look);
    else if (shape !== "text") sketch.line(points, look);
    if (text) sketch.text(text, points.at(-1), { fill: tint, size: 12, down: shape === "text" ? 0 : 14, halo: true });
  }
}

/** Draw a player's particles, its uncertainty about itself and the ball, and where it expects the ball to stop. */
export function drawDoubts(sketch, mind) {
  const { ball } = mind;
  for (const [x, y] of mind.particles) sketch.disc([x, y], 1.5, { fill: colour.good });
  sketch.ring(pointOf(mind), mind.uncertainty, { fill: colour.good, alpha: 0.12 });
  if (!ball) return;
  sketch.ring(ball.position, ball.uncertainty, { fill: "#fff", alpha: 0.12 });
  sketch.line([pointOf(mind.believedBall), ball.resting_place], { stroke: "#fff", alpha: 0.6 });
  sketch.disc(ball.resting_place, 3, { stroke: "#fff", alpha: 0.8 });
}

/** Draw dotted rings where the other account of the match, the truth or a belief, has the robots and the ball. */
export function drawOutlines(sketch, { robots, ball }, radius) {
  const look = { width: 1.3, dash: [2, 4], alpha: 0.9 };
  for (const robot of robots) sketch.ring(pointOf(robot), radius, { ...look, stroke: teamColour(robot.ours) });
  if (ball) sketch.ring(pointOf(ball), radius / 2, { ...look, stroke: "#fff" });
}

/** Draw the ball's way through `points`, fading towards the first. */
export function drawTrail(sketch, points) {
  for (let index = 1; index < points.length; index++) {
    const piece = points.slice(index - 1, index + 1);
    const share = index / points.length;
    if (apart(...piece) < BALL_JUMP)
      sketch.line(piece, { stroke: "#fff", width: 1 + 2.5 * share, alpha: 0.45 * share });
  }
}
