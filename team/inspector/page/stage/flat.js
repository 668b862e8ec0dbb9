// The field and the markers of the flat pitch.

import { colour } from "../canvas.js";
import { clamp } from "../vectors.js";

const STRIPES = 12;

/** Half the length and width of what is shown of a field. */
export const extent = (field) => [field.half_length + field.goal_depth + 0.4, field.half_width + 0.8];

/** The same for the grass, which has room for robots that the referee has put outside. */
export const grounds = (field) => [field.half_length, field.half_width].map((half) => half + 0.21 * field.half_width);

export function drawField(sketch, field) {
  const { half_length: x, half_width: y, goal_half_width: post, goal_depth: depth } = field;
  const [chalk, [length, width]] = [{ stroke: colour.chalk, width: 1.3 }, grounds(field)];
  sketch.box([-length, -width], [length, width], { fill: colour.apron });
  sketch.box([-x, -y], [x, y], { fill: colour.grass });
  for (let band = 0; band < STRIPES; band += 2) {
    sketch.box([x * ((2 * band) / STRIPES - 1), -y], [x * ((2 * band + 2) / STRIPES - 1), y], { fill: colour.stripe });
  }
  sketch.box([-x, -y], [x, y], chalk);
  sketch.line([[0, -y], [0, y]], chalk);
  sketch.ring([0, 0], field.circle_radius, chalk);
  for (const end of [-1, 1]) {
    for (const area of ["area", "penalty_area"]) {
      sketch.box([end * x, -field[`${area}_half_width`]], [end * (x - field[`${area}_depth`]), field[`${area}_half_width`]], chalk);
    }
    sketch.box([end * x, -post], [end * (x + depth), post], { stroke: end < 0 ? colour.ours : colour.theirs, width: 1.5 });
  }
  return sketch;
}

export const markerRadius = (sketch) => clamp(0.4 * sketch.scale, 7, 13);
export const teamColour = (ours) => (ours ? colour.ours : colour.theirs);

/** Ours are discs and theirs are squares. A fallen one is hollow and crossed. */
export function drawMarker(sketch, point, radius, { ours, number, fallen }, alpha = 1) {
  const team = teamColour(ours);
  const look = { fill: fallen ? colour.back : team, stroke: team, alpha };
  if (fallen) sketch.cross(point, radius + 2, { stroke: colour.bad, width: 2.5, alpha });
  if (ours) sketch.disc(point, radius, look);
  else sketch.square(point, radius - 1, look);
  sketch.text(number, point, { fill: fallen ? team : colour.back, size: radius + 2.5, weight: 700 });
}

export function drawPlayer(sketch, robot, alpha = 1) {
  const [{ x, y, heading }, radius] = [robot, markerRadius(sketch)];
  const at = (turn, pixels) => [x + (Math.cos(heading + turn) * pixels) / sketch.scale, y + (Math.sin(heading + turn) * pixels) / sketch.scale];
  if (!robot.fallen && Number.isFinite(heading)) {
    sketch.line([at(-0.6, radius - 1), at(0, radius + 6), at(0.6, radius - 1)], { fill: teamColour(robot.ours), alpha });
  }
  drawMarker(sketch, [x, y], radius, robot, alpha);
}

export function drawBall(sketch, { x, y, height = 0 }) {
  sketch.disc([x, y], 3.8 + Math.min(4, 2 * height), { fill: "#fff", stroke: colour.back, width: 1.5 });
}
