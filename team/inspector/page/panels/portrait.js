// The two small pictures of the Player panel: the robot's body from the side, and its particles.

import { colour, Sketch } from "../canvas.js";
import { byId } from "../dom.js";
import { solidsOf } from "../figure.js";
import { ourRobot, pointOf } from "../moment.js";
import { apart, dot, moved, plus, times } from "../vectors.js";

const PAINTS = { shirt: colour.ours, shell: colour.text, dark: colour.faint };
const FAR_SIDE = "#4a5968";
const RING_RADII = [0.1, 0.5, 2, 5, 20]; // m; the particles get the smallest ring that nearly holds them
const VIEW_PER_RING = 1.5;

/** Return the corners of the face of a solid that shows most from the side, `inset` from its edges. */
function broadestFace({ centre, frame, size }, leftward, inset) {
  const foreshortening = (axis) => Math.abs(dot(frame[axis], leftward));
  const axes = [0, 1, 2].sort((a, b) => foreshortening(a) - foreshortening(b));
  const [across, along] = axes.map((axis) => times(frame[axis], size[axis] / 2 - inset));
  const corner = (x, y) => plus(centre, plus(times(across, x), times(along, y)));
  return [corner(1, 1), corner(1, -1), corner(-1, -1), corner(-1, 1), corner(1, 1)];
}

/** Draw a robot from its right, the furthest solid first. A thick outline gives each its round corners. */
function drawSolids(sketch, figure, robot) {
  const ahead = robot.fallen ? [1, 0, 0] : [Math.cos(robot.heading), Math.sin(robot.heading), 0];
  const leftward = [-ahead[1], ahead[0], 0];
  const depthOf = ({ centre }) => dot(centre, leftward);
  const solids = solidsOf(figure, { ...robot, x: 0, y: 0 }).sort((a, b) => depthOf(b) - depthOf(a));
  for (const solid of solids) {
    const radius = (solid.roundness * Math.min(...solid.size)) / 2;
    const outline = broadestFace(solid, leftward, 0.99 * radius).map((corner) => [dot(corner, ahead), corner[2]]);
    const tint = depthOf(solid) > radius ? FAR_SIDE : PAINTS[solid.paint];
    sketch.line(outline, { fill: tint, stroke: tint, width: 2 * radius * sketch.scale });
  }
}

/** Recordings of version 1 have a line for each limb, in place of a stance. */
function drawLimbs(sketch, limbs) {
  for (const [name, points] of Object.entries(limbs).sort()) {
    const [side] = /^left|^right/.exec(name) ?? [];
    const stroke = { left: colour.theirs, right: colour.ours }[side] ?? colour.text;
    const line = points.map(([x, , z]) => [x, z]);
    sketch.line(line, { stroke, width: name === "spine" ? 7 : 3.5 });
  }
}

/** Draw the body as the player senses it, or else as the truth has it. `height` is a standing robot's, in metres. */
export function drawBody({ moment, session, source }, mind, height) {
  const sketch = new Sketch(byId("skeleton")).frame([0, 0.56 * height], 0.6 * height, 0.62 * height);
  const ground = [-height, height].map((x) => [x, 0]);
  sketch.line(ground, { stroke: colour.chalk });
  if (!mind) return;
  const limbs = source.timeline.at("skeleton", mind.number, moment.time)?.limbs;
  const robot = mind.stance ? mind : ourRobot(moment.truth?.robots ?? [], mind.number);
  if (limbs) drawLimbs(sketch, limbs);
  else if (robot) drawSolids(sketch, session.figures[robot.type] ?? session.figures[0], robot);
}

/** Draw the particles magnified, since on the pitch their robot covers them. Return the ring's radius in metres. */
export function drawParticles({ pose, particles }, trueRobot) {
  const spread = Math.max(...particles.map((particle) => apart(particle, pose)));
  const radius = RING_RADII.find((each) => VIEW_PER_RING * each > spread) ?? RING_RADII.at(-1);
  const sketch = new Sketch(byId("cloud")).frame(pose, VIEW_PER_RING * radius, VIEW_PER_RING * radius);
  sketch.ring(pose, radius, { stroke: colour.rule });
  for (const [x, y, heading] of particles) {
    sketch.line([[x, y], moved([x, y], heading, radius / 6)], { stroke: colour.good, alpha: 0.5 });
    sketch.disc([x, y], 1.5, { fill: colour.good });
  }
  sketch.cross(pose, 4, { stroke: colour.text, width: 1.5 });
  if (trueRobot) sketch.disc(pointOf(trueRobot), 6, { stroke: "#fff", dash: [2, 3] });
  return radius;
}
