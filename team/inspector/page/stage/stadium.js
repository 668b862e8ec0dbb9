// The match in three dimensions. The stands, the grass and the nets are drawn as lines in perspective. The goals'
// frames, the robots and the ball are solids, which renderer.js draws over them. Points are in metres.

import { colour } from "../canvas.js";
import { solidsOf } from "../figure.js";
import { apart, mix, turned, UPRIGHT } from "../vectors.js";
import { drawField, grounds, teamColour } from "./flat.js";

/** Turn "#rrggbb" into red, green and blue from 0 to 1. */
const rgb = (hex) => [1, 3, 5].map((at) => parseInt(hex.slice(at, at + 2), 16) / 255);

const OUR_KIT = { shirt: rgb(colour.ours), shell: rgb("#f4f7fa"), dark: rgb("#2a3644") };
const THEIR_KIT = { shirt: rgb(colour.theirs), shell: rgb("#8b929c"), dark: rgb("#1d2026") };
const WHITE = rgb("#ffffff");
const SMALLEST_BALL = 3; // pixels of radius
const NET_MESHES = 14; // across a goal

// The stands grow with the field, so their sizes are in depths of one tier of seats.
const TIERS_PER_HALF_WIDTH = 18;
const HOARDING_HEIGHT = 0.4;
const TIER_RISE = 0.6;
const SEAT_SIZE = 0.3;
const SEATS_PER_DEPTH = 1.5;
const GANGWAY_EVERY = 10; // seats
const TIER_COLOURS = ["#1d2a37", "#192430", "#1a2632", "#151f29", "#17212c", "#121a22", "#131b24", "#10171e"];
const SIDE_HOARDING = "#27394a";
// Each stand runs from one corner of the grass to another, given by the signs of x and y. It faces along `axis`.
const STANDS = [
  { from: [1, -1], to: [1, 1], axis: 0 },
  { from: [1, 1], to: [-1, 1], axis: 1 },
  { from: [-1, 1], to: [-1, -1], axis: 0 },
  { from: [-1, -1], to: [1, -1], axis: 1 },
];

/** Draw one row of seats, in the colour of the team whose half each faces. */
function drawSeats(sketch, from, to, tierDepth, alpha) {
  const { context } = sketch;
  const count = Math.round((SEATS_PER_DEPTH * apart(from, to)) / tierDepth);
  context.globalAlpha = alpha;
  for (let seat = 1; seat < count; seat++) {
    const place = mix(from, to, seat / count);
    const [x, y] = sketch.pixel(place);
    const size = SEAT_SIZE * tierDepth * sketch.scaleAt(place);
    const isOutOfView = x < -size || x > sketch.width + size || y < -size;
    if (isOutOfView || seat % GANGWAY_EVERY === 0) continue;
    context.fillStyle = teamColour(place[0] < 0);
    context.fillRect(x - size / 2, y - size / 2, size, 0.7 * size);
  }
  context.globalAlpha = 1;
}

function drawStand(sketch, field, { from, to, axis }) {
  const [x, y] = grounds(field);
  const depth = field.half_width / TIERS_PER_HALF_WIDTH;

  /** Return the two ends of a level line along the stand, which lies this far out from the grass and this high. */
  function edge(out, height) {
    return [from, to].map(([signX, signY]) => [signX * (x + out * depth), signY * (y + out * depth), height * depth]);
  }
  const slope = (out) => edge(out, HOARDING_HEIGHT + TIER_RISE * out);
  const fillBetween = (near, far, fill) => sketch.line([...near, ...far.reverse()], { fill });

  for (const [tier, fill] of TIER_COLOURS.entries()) {
    fillBetween(slope(tier), slope(tier + 1), fill);
    drawSeats(sketch, ...slope(tier + 0.5), depth, 0.4 - 0.045 * tier);
  }
  const isBehindGoal = axis === 0;
  fillBetween(edge(0, 0), slope(0), isBehindGoal ? `${teamColour(from[0] < 0)}99` : SIDE_HOARDING);
}

/** `end` is -1 for our goal and 1 for theirs. */
function drawNet(sketch, field, end) {
  const { goal_half_width: post, goal_height: top } = field;
  const front = end * field.half_length;
  const back = end * (field.half_length + field.goal_depth);
  const thread = (...points) => sketch.line(points, { stroke: "#fff", width: 0.7, alpha: 0.3 });

  /** Return evenly spaced values from one to another, about a mesh apart. */
  function meshes(from, to) {
    const count = Math.ceil((NET_MESHES * Math.abs(to - from)) / (2 * post));
    return Array.from({ length: count + 1 }, (_, index) => from + ((to - from) * index) / count);
  }

  for (const y of meshes(-post, post)) thread([front, y, top], [back, y, top], [back, y, 0]);
  for (const z of meshes(0, top)) thread([front, -post, z], [back, -post, z], [back, post, z], [front, post, z]);
  for (const x of meshes(front, back)) thread([x, -post, 0], [x, -post, top], [x, post, top], [x, post, 0]);
}

/** Draw all that lies behind the robots. A stand between the camera and the pitch is left out. */
export function drawGround(sketch, field) {
  sketch.context.fillStyle = colour.back;
  sketch.context.fillRect(0, 0, sketch.width, sketch.height);
  for (const stand of STANDS) {
    const { from, axis } = stand;
    const isInTheWay = sketch.eye[axis] * from[axis] > grounds(field)[axis];
    if (!isInTheWay) drawStand(sketch, field, stand);
  }
  drawField(sketch, field);
  for (const end of [-1, 1]) drawNet(sketch, field, end);
}

function goalFrames({ half_length: goalLine, goal_half_width: post, goal_height: top }) {
  const thickness = top / 16;
  const bar = (centre, size) => ({ centre, size, frame: UPRIGHT, roundness: 1, paint: WHITE });
  return [-goalLine, goalLine].flatMap((x) => [
    bar([x, 0, top], [thickness, 2 * post + thickness, thickness]),
    bar([x, -post, top / 2], [thickness, thickness, top + thickness]),
    bar([x, post, top / 2], [thickness, thickness, top + thickness]),
  ]);
}

/** From far away the ball is drawn larger than it is, and plain. Its spin is not known, so it turns with its place. */
function ballSolid(sketch, { x, y, height }, { ball_radius: trueRadius }) {
  const radius = Math.max(trueRadius, SMALLEST_BALL / (sketch.scaleAt([x, y]) || Infinity));
  const [xAxis, yAxis] = UPRIGHT;
  return {
    centre: [x, y, Math.max(height, radius)],
    frame: turned(turned(UPRIGHT, xAxis, -y / trueRadius), yAxis, x / trueRadius),
    size: [2 * radius, 2 * radius, 2 * radius],
    roundness: 1,
    paint: WHITE,
    patches: radius === trueRadius,
  };
}

function robotSolids(robot, figures) {
  const kit = robot.ours ? OUR_KIT : THEIR_KIT;
  return solidsOf(figures[robot.type] ?? figures[0], robot).map((solid) => ({ ...solid, paint: kit[solid.paint] }));
}

function isInView(sketch, { x, y }, height) {
  const [across, down] = sketch.pixel([x, y, height / 2]);
  const margin = 1.5 * height * sketch.scaleAt([x, y]);
  return across > -margin && across < sketch.width + margin && down > -margin && down < sketch.height + margin;
}

/** Return the solids for the renderer to draw. */
export function solidsInView(sketch, { robots, ball }, { field, figures }, robotHeight) {
  const inView = robots.filter((robot) => isInView(sketch, robot, robotHeight));
  const solids = [...goalFrames(field), ...inView.flatMap((robot) => robotSolids(robot, figures))];
  return ball ? [...solids, ballSolid(sketch, ball, field)] : solids;
}
