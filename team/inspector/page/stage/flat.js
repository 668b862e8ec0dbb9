// The field, and the markers that stand for the robots and the ball on a flat pitch. Points are in metres.

import { colour } from "../canvas.js";
import { clamp, moved } from "../vectors.js";

const STRIPES = 12; // of mown grass
const NOSE_ANGLE = 0.6; // rad to either side of a robot's heading, where its nose meets its marker

/** Return half the length and half the width of what is shown of a field. */
export const extent = (field) => [field.half_length + field.goal_depth + 0.4, field.half_width + 0.8];

/** Return the same for the grass, which has room for robots that the referee has put outside. */
export const grounds = (field) => [field.half_length, field.half_width].map((half) => half + 0.21 * field.half_width);

/** Return the radius of a robot's marker, in pixels. */
export const markerRadius = (sketch) => clamp(0.4 * sketch.scale, 7, 13);

export const teamColour = (ours) => (ours ? colour.ours : colour.theirs);

function drawGrass(sketch, field) {
  const { half_length: x, half_width: y } = field;
  const [length, width] = grounds(field);
  const stripe = (2 * x) / STRIPES;
  sketch.box([-length, -width], [length, width], { fill: colour.apron });
  sketch.box([-x, -y], [x, y], { fill: colour.grass });
  for (let index = 0; index < STRIPES; index += 2) {
    const start = index * stripe - x;
    sketch.box([start, -y], [start + stripe, y], { fill: colour.stripe });
  }
}

/** Draw the grass, the lines and the goals, and return the sketch. */
export function drawField(sketch, field) {
  const { half_length: x, half_width: y } = field;
  const chalk = { stroke: colour.chalk, width: 1.3 };
  const halfwayLine = [-y, y].map((end) => [0, end]);
  drawGrass(sketch, field);
  sketch.box([-x, -y], [x, y], chalk);
  sketch.line(halfwayLine, chalk);
  sketch.ring([0, 0], field.circle_radius, chalk);
  for (const end of [-1, 1]) {
    const boxOnGoalLine = (depth, half, look) => sketch.box([end * x, -half], [end * (x - depth), half], look);
    boxOnGoalLine(field.area_depth, field.area_half_width, chalk);
    boxOnGoalLine(field.penalty_area_depth, field.penalty_area_half_width, chalk);
    boxOnGoalLine(-field.goal_depth, field.goal_half_width, { stroke: teamColour(end < 0), width: 1.5 });
  }
  return sketch;
}

/** Draw a robot's number. Ours are discs and theirs are squares. A fallen one is hollow and crossed. */
export function drawMarker(sketch, point, radius, { ours, number, fallen }, alpha = 1) {
  const team = teamColour(ours);
  const look = { fill: fallen ? colour.back : team, stroke: team, alpha };
  if (fallen) sketch.cross(point, radius + 2, { stroke: colour.bad, width: 2.5, alpha });
  if (ours) sketch.disc(point, radius, look);
  else sketch.square(point, radius - 1, look);
  sketch.text(number, point, { fill: fallen ? team : colour.back, size: radius + 2.5, weight: 700 });
}

/** Draw a robot's marker, with a nose that shows its heading. */
export function drawPlayer(sketch, robot, alpha = 1) {
  const { x, y, heading } = robot;
  const radius = markerRadius(sketch);
  const at = (turn, pixels) => moved([x, y], heading + turn, pixels / sketch.scale);
  if (!robot.fallen && Number.isFinite(heading)) {
    const nose = [at(-NOSE_ANGLE, radius - 1), at(0, radius + 6), at(NOSE_ANGLE, radius - 1)];
    sketch.line(nose, { fill: teamColour(robot.ours), alpha });
  }
  drawMarker(sketch, [x, y], radius, robot, alpha);
}

/** A ball in the air is drawn larger. */
export function drawBall(sketch, { x, y, height = 0 }) {
  sketch.disc([x, y], 3.8 + Math.min(4, 2 * height), { fill: "#fff", stroke: colour.back, width: 1.5 });
}
