// A moment as a file for `eleven drill`, with a note on each thing that a drill cannot hold as it was.

import { fixed, words } from "./dom.js";
import { pointOf } from "./moment.js";
import { countUpTo } from "./timeline.js";
import { apart, clamp, wrap } from "./vectors.js";

const ROBOT_ROOM = 0.32; // metres that a drill wants between two robots
const BALL_ROOM = { simspark: 0.17, mujoco: 0.32 }; // and between a robot and the ball
const BEYOND_THE_LINES = 0.95; // metres, within which a robot may stand
const SLOWEST_BALL = 0.05; // m/s
const FASTEST_BALL = 29.9;
const IN_THE_AIR = 0.02; // metres above where a ball lies
const HIGHEST_BALL = 20;
const MOVED = 0.01; // metres
const SIDED_MODES = { KickOff: "Left Right", KickIn: "Left Right", corner_kick: "left right", goal_kick: "left right", free_kick: "left right", direct_free_kick: "left right", pass: "left right" };
const OPEN_PHASES = ["PlayOn", "pass"];

const list = (values) => `[${values.map((value) => fixed(value, 2)).join(", ")}]`;
const named = (robots) => robots.map(({ ours, number }) => `${ours ? "our" : "their"} ${number}`).join(", ");
const speedOf = (velocity) => Math.hypot(...velocity);

/** The play mode without its side, and whether that side is ours. The truth is never behind, as a player can be. */
function gameOf({ minds, truth, side }) {
  if (!truth) return minds[0].game;
  const [, phase, whose] = /^(.*?)(?:_(left|right))?$/i.exec(truth.scene.mode ?? "");
  return { phase, ours: whose?.toLowerCase() === side };
}

/** The nearest game that a drill can start in, and a note if that is not simply the same. */
function startingGame({ phase, ours }) {
  if (phase === "PlayOn") return { phase };
  if (phase === "BeforeKickOff") return { phase: "KickOff", ours: true, note: "The kick-off had not been given. The drill starts with ours." };
  if (phase === "Goal") return { phase: "KickOff", ours: !ours, note: `A goal had just been scored. The drill starts with the kick-off that follows, ${ours ? "theirs" : "ours"}.` };
  if (phase === "pass") return { phase, ours, note: "Pass mode starts afresh, with its whole time." };
  if (Object.hasOwn(SIDED_MODES, phase)) return { phase, ours, note: `The ${words(phase)} starts afresh, with the ball on the referee's spot.` };
  return { phase: "PlayOn", note: `A drill cannot start in the mode “${words(phase || "unknown")}”, so this one starts in open play.` };
}

/** In a drill, we are the left team. */
const modeName = ({ phase, ours }) => (phase === "PlayOn" ? phase : `${phase}_${SIDED_MODES[phase].split(" ")[ours ? 0 : 1]}`);

/** The ball's true velocity in m/s, with its third axis up. A jump to where somebody put the ball is no velocity. */
function trueVelocity({ moment, source }) {
  const scenes = source.timeline.series("scene");
  const now = countUpTo(scenes, moment.time) - 1;
  const sign = moment.side === "left" ? 1 : -1;
  function after(index) {
    const [from, to] = [scenes[index], scenes[index + 1]];
    if (!from || !to || from.mode !== to.mode) return null;
    const velocity = to.ball.map((value, axis) => ((axis < 2 ? sign : 1) * (value - from.ball[axis])) / (to.time - from.time));
    return speedOf(velocity) <= FASTEST_BALL ? velocity : null;
  }
  function isJump(index) {
    const [before, during, later] = [-1, 0, 1].map((offset) => after(index + offset));
    return !during || speedOf(during) > 1 + 2 * Math.max(speedOf(before ?? [0]), speedOf(later ?? [0]));
  }
  const rolled = [now, now - 1].find((index) => !isJump(index));
  return rolled === undefined ? [0, 0, 0] : after(rolled);
}

function believedVelocity({ moment }) {
  const [surest] = moment.minds.filter(({ ball }) => ball).sort((a, b) => a.ball.uncertainty - b.ball.uncertainty);
  const velocity = [...surest.ball.velocity, 0];
  return speedOf(velocity) <= FASTEST_BALL ? velocity : [0, 0, 0];
}

/** The ball's place and its line in the file. */
function ballOf(app, ball, game, notes) {
  const { half_length: length, half_width: width, ball_radius: radius } = app.session.field;
  const at = game.phase === "KickOff" ? [0, 0] : [clamp(ball.x, -length, length), clamp(ball.y, -width, width)];
  if (apart(at, pointOf(ball)) > radius) notes.push(game.phase === "KickOff" ? "The ball starts on the centre spot." : "The ball was off the field, and starts on the line.");
  if (!OPEN_PHASES.includes(game.phase)) return { at, line: `ball: {at: ${list(at)}}` };
  const flying = ball.height > radius + IN_THE_AIR;
  const velocity = (app.moment.truth ? trueVelocity(app) : believedVelocity(app)).slice(0, flying ? 3 : 2);
  const height = flying ? `, height: ${fixed(Math.min(ball.height, HIGHEST_BALL), 2)}` : "";
  return { at, line: `ball: {at: ${list(at)}${height}${speedOf(velocity) > SLOWEST_BALL ? `, velocity: ${list(velocity)}` : ""}}` };
}

/** Each robot's place, or the nearest one on a spiral round it that is near the pitch and clear of all else. */
function spread(robots, ball, { field, platform }) {
  const [taken, limits] = [[], [field.half_length, field.half_width].map((half) => half + BEYOND_THE_LINES)];
  const isFree = (place) => apart(place, ball) >= BALL_ROOM[platform] && taken.every((other) => apart(other, place) >= ROBOT_ROOM);
  for (const { x, y } of robots) {
    const away = Math.atan2(y - ball[1], x - ball[0]);
    const candidate = (step) => [x + 0.002 * step * Math.cos(away + step), y + 0.002 * step * Math.sin(away + step)].map((value, axis) => clamp(value, -limits[axis], limits[axis]));
    let step = 0;
    while (!isFree(candidate(step))) step++;
    taken.push(candidate(step));
  }
  return taken;
}

const isPlaced = ({ x, y }) => Number.isFinite(x) && Number.isFinite(y);

function sceneOf({ moment, numbers }) {
  const { robots, ball } = moment.truth ?? moment.believed;
  return { ball, robots: robots.filter((robot) => isPlaced(robot) && numbers.includes(robot.number)) };
}

/** A drill needs a ball and one of our players. */
export function canBeDrill(app) {
  const { robots, ball } = sceneOf(app);
  return Boolean(ball) && isPlaced(ball) && robots.some(({ ours }) => ours);
}

/** Returns the file's text, and the notes that it begins with. */
export function drillOf(app) {
  const { moment, session, source } = app;
  const { robots, ball } = sceneOf(app);
  const game = startingGame(gameOf(moment));
  const notes = game.note ? [game.note] : [];
  const start = ballOf(app, ball, game, notes);
  const places = spread(robots, start.at, session);
  const fallen = robots.filter((robot) => robot.fallen);
  const moved = robots.filter((robot, index) => apart(pointOf(robot), places[index]) > MOVED);
  if (game.phase === "KickOff") notes.push("The referee moves any robot that may not stand where it is at a kick-off.");
  if (fallen.length) notes.push(`Fallen, but upright in the drill: ${named(fallen)}.`);
  if (moved.length) notes.push(`Moved, to be near the field and clear of the ball and of each other: ${named(moved)}.`);
  if (!moment.truth) notes.push("There was no truth, so all is where the team believed it to be.");
  notes.push("All robots start at rest.");

  const line = (robot) => `  ${Number(robot.number)}: ${list([...places[robots.indexOf(robot)], (wrap(robot.heading || 0) * 180) / Math.PI])}`;
  function team(name, ours) {
    const players = robots.filter((robot) => robot.ours === ours).sort((a, b) => a.number - b.number);
    return players.length ? [`${name}: # x, y, and the heading in degrees`, ...players.map(line)] : [];
  }
  const lines = [
    `# The moment at ${source.timeline.label(moment.time)} of a match. Run it with: eleven drill FILE`,
    ...notes.map((note) => `# ${note.replace(/\p{C}|\p{Zl}|\p{Zp}/gu, " ")}`),
    "version: 2",
    `platform: ${session.platform}`,
    "seconds: 15",
    `mode: ${modeName(game)}`,
    start.line,
    ...team("ours", true),
    ...team("theirs", false),
    "jitter: 0.1",
    `success: ${start.at[0] > 0 || (game.phase === "KickOff" && game.ours) ? "goal" : "no goal against"}`,
  ];
  return { text: `${lines.join("\n")}\n`, notes };
}
