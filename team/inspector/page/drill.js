// A moment as a file for `eleven drill`.

import { fixed } from "./dom.js";
import { pointOf, truthAt } from "./moment.js";
import { apart, clamp, wrap } from "./vectors.js";

const ROOM = 0.32; // metres that a drill wants between two robots
const BEYOND_THE_LINES = 0.95;
const SLOWEST_BALL = 0.05; // m/s
const RESTARTS = { KickOff: "Left Right", KickIn: "Left Right", corner_kick: "left right", goal_kick: "left right", free_kick: "left right", direct_free_kick: "left right" };

const list = (values) => `[${values.map((value) => fixed(value, 2)).join(", ")}]`;

/** In a drill, we are the left team. */
function modeOf({ minds, truth }) {
  const [, phase, side] = /^(.*?)(?:_(left|right))?$/i.exec(truth?.scene.mode ?? "");
  const game = minds[0]?.game ?? { phase, ours: side?.toLowerCase() === "left" };
  return Object.hasOwn(RESTARTS, game.phase) ? `${game.phase}_${RESTARTS[game.phase].split(" ")[game.ours ? 0 : 1]}` : "PlayOn";
}

/** Each robot's place, or the nearest one on a spiral round it that is near the pitch and clear of the others. */
function spread(robots, { half_length: length, half_width: width }) {
  const taken = [];
  for (const { x, y } of robots) {
    const candidate = (step) => [[x, Math.cos, length], [y, Math.sin, width]].map(([value, turn, half]) =>
      clamp(value + 0.01 * step * turn(step), -half - BEYOND_THE_LINES, half + BEYOND_THE_LINES));
    let step = 0;
    while (taken.some((other) => apart(other, candidate(step)) < ROOM)) step++;
    taken.push(candidate(step));
  }
  return taken;
}

function ballVelocity({ moment, source, featured }) {
  const later = moment.truth && truthAt(source.timeline, moment.time + 0.1);
  return later ? pointOf(later.ball).map((value, axis) => 10 * (value - pointOf(moment.truth.ball)[axis])) : (featured?.ball?.velocity ?? [0, 0]);
}

export function drillOf(app) {
  const { moment, session, source } = app;
  const { robots, ball } = moment.truth ?? moment.believed;
  const [places, mode, velocity] = [spread(robots, session.field), modeOf(moment), ballVelocity(app)];
  const line = (robot) => `  ${Number(robot.number)}: ${list([...places[robots.indexOf(robot)], (wrap(robot.heading) * 180) / Math.PI])}`;
  const team = (name, ours) => {
    const players = robots.filter((robot) => robot.ours === ours).sort((a, b) => a.number - b.number);
    return players.length ? [`${name}: # x, y, and the heading in degrees`, ...players.map(line)] : [];
  };
  const rolling = mode === "PlayOn" && Math.hypot(...velocity) > SLOWEST_BALL;
  const spot = [clamp(ball.x, -session.field.half_length, session.field.half_length), clamp(ball.y, -session.field.half_width, session.field.half_width)];
  return [
    `# The moment at ${source.timeline.label(moment.time)} of a match${moment.truth ? "" : ", as the team believed it"}. Run it with: eleven drill FILE`,
    "version: 1",
    `platform: ${session.platform}`,
    "seconds: 15",
    `mode: ${mode}`,
    `ball: {at: ${list(spot)}${rolling ? `, velocity: ${list(velocity)}` : ""}}`,
    ...team("ours", true),
    ...team("theirs", false),
    "jitter: 0.1",
    `success: ${ball.x > 0 ? "goal" : "no goal against"}`,
    "",
  ].join("\n");
}
