// "Save as drill" writes the moment shown as a file for `eleven drill`, with a note on each thing that had to change.

import { fixed, words } from "./dom.js";
import { pointOf, signOf, surestOfBall } from "./moment.js";
import { countUpTo } from "./timeline.js";
import { apart, clamp, degrees, wrap } from "./vectors.js";

// These limits lie just inside those of lab/drills, so that rounding cannot break them.
const ROBOT_ROOM = 0.32; // m between two robots
const BALL_ROOM = { simspark: 0.17, mujoco: 0.32 }; // m between a robot and the ball
const BEYOND_THE_LINES = 0.95; // m, within which a robot may stand
const FASTEST_BALL = 29.9; // m/s
const HIGHEST_BALL = 20; // m

const SLOWEST_BALL = 0.05; // m/s; a slower one lies still
const IN_THE_AIR = 0.02; // m above where a ball lies
const NOTABLE_MOVE = 0.01; // m
const SPIRAL_STEP = 0.002; // m outwards for each radian of the search for a free place
const AT_REST = [0, 0, 0];

// The play modes that belong to one side, with their names for us and for them. In a drill we are the left team.
const SIDED_MODES = {
  KickOff: ["KickOff_Left", "KickOff_Right"],
  KickIn: ["KickIn_Left", "KickIn_Right"],
  corner_kick: ["corner_kick_left", "corner_kick_right"],
  goal_kick: ["goal_kick_left", "goal_kick_right"],
  free_kick: ["free_kick_left", "free_kick_right"],
  direct_free_kick: ["direct_free_kick_left", "direct_free_kick_right"],
  pass: ["pass_left", "pass_right"],
};
const OPEN_PHASES = ["PlayOn", "pass"]; // in which the ball can move

const yamlList = (values) => `[${values.map((value) => fixed(value, 2)).join(", ")}]`;
const namesOf = (robots) => robots.map(({ ours, number }) => `${ours ? "our" : "their"} ${number}`).join(", ");
const speedOf = (velocity) => Math.hypot(...velocity);
const isPlaced = ({ x, y }) => Number.isFinite(x) && Number.isFinite(y);

/** Return the play mode without its side, as `phase`, and whether that side is ours. */
function gameOf({ minds, truth, side }) {
  if (!truth) return minds[0].game; // which can be a little behind
  const [, phase, whose] = /^(.*?)(?:_(left|right))?$/i.exec(truth.scene.mode ?? "");
  return { phase, ours: whose?.toLowerCase() === side };
}

/** Return the nearest game that a drill can start in, with a note unless it is simply the same. */
function startingGame({ phase, ours }) {
  if (phase === "PlayOn") return { phase };
  if (phase === "BeforeKickOff") {
    return { phase: "KickOff", ours: true, note: "The kick-off had not been given. The drill starts with ours." };
  }
  if (phase === "Goal") {
    const whose = ours ? "theirs" : "ours";
    const note = `A goal had just been scored. The drill starts with the kick-off that follows, ${whose}.`;
    return { phase: "KickOff", ours: !ours, note };
  }
  if (phase === "pass") return { phase, ours, note: "Pass mode starts afresh, with its whole time." };
  if (Object.hasOwn(SIDED_MODES, phase)) {
    return { phase, ours, note: `The ${words(phase)} starts afresh, with the ball on the referee's spot.` };
  }
  const note = `A drill cannot start in the mode “${words(phase || "unknown")}”, so this one starts in open play.`;
  return { phase: "PlayOn", note };
}

const modeName = ({ phase, ours }) => (phase === "PlayOn" ? phase : SIDED_MODES[phase][ours ? 0 : 1]);

/** Return the ball's true velocity in m/s, as x, y and z. A jump to where somebody put the ball is no velocity. */
function trueVelocity({ moment, source }) {
  const scenes = source.timeline.series("scene");
  const signs = [signOf(moment.side), signOf(moment.side), 1];

  /** Return the mean velocity from this scene to the next, or null if it cannot be the ball's own. */
  function velocityAfter(index) {
    const from = scenes[index];
    const to = scenes[index + 1];
    if (!from || !to || from.mode !== to.mode) return null;
    const velocity = signs.map((sign, axis) => (sign * (to.ball[axis] - from.ball[axis])) / (to.time - from.time));
    return speedOf(velocity) <= FASTEST_BALL ? velocity : null;
  }

  /** A ball that is kicked keeps its speed for a while. One that is put somewhere is fast between two scenes only. */
  function isJump(index) {
    const velocity = velocityAfter(index);
    const neighbours = [index - 1, index + 1].map((each) => speedOf(velocityAfter(each) ?? AT_REST));
    return !velocity || speedOf(velocity) > 1 + 2 * Math.max(...neighbours);
  }

  const now = countUpTo(scenes, moment.time) - 1;
  const rolled = [now, now - 1].find((index) => !isJump(index));
  return rolled === undefined ? AT_REST : velocityAfter(rolled);
}

function believedVelocity({ moment }) {
  const velocity = [...surestOfBall(moment.minds).ball.velocity, 0];
  return speedOf(velocity) <= FASTEST_BALL ? velocity : AT_REST;
}

/** Return where the ball starts, with a note if that is not where it was. */
function ballStart(ball, game, field) {
  const isKickOff = game.phase === "KickOff";
  const { half_length: length, half_width: width } = field;
  const at = isKickOff ? [0, 0] : [clamp(ball.x, -length, length), clamp(ball.y, -width, width)];
  const note = isKickOff
    ? "The ball starts on the centre spot."
    : "The ball was off the field, and starts on the line.";
  return { at, note: apart(at, pointOf(ball)) > field.ball_radius && note };
}

function ballLine(app, ball, at, game) {
  const entries = [`at: ${yamlList(at)}`];
  if (OPEN_PHASES.includes(game.phase)) {
    const isFlying = ball.height > app.session.field.ball_radius + IN_THE_AIR;
    const velocity = (app.moment.truth ? trueVelocity(app) : believedVelocity(app)).slice(0, isFlying ? 3 : 2);
    if (isFlying) entries.push(`height: ${fixed(Math.min(ball.height, HIGHEST_BALL), 2)}`);
    if (speedOf(velocity) > SLOWEST_BALL) entries.push(`velocity: ${yamlList(velocity)}`);
  }
  return `ball: {${entries.join(", ")}}`;
}

/** Return the robots, each with a `start`: its own place, or else the first free one on a spiral round that. */
function withStarts(robots, ballAt, { field, platform }) {
  const limitX = field.half_length + BEYOND_THE_LINES;
  const limitY = field.half_width + BEYOND_THE_LINES;
  const placed = [];

  function isFree(place) {
    const isClearOfRobots = placed.every(({ start }) => apart(start, place) >= ROBOT_ROOM);
    return isClearOfRobots && apart(place, ballAt) >= BALL_ROOM[platform];
  }

  function onSpiral({ x, y }, step) {
    const angle = Math.atan2(y - ballAt[1], x - ballAt[0]) + step;
    const radius = SPIRAL_STEP * step;
    return [clamp(x + radius * Math.cos(angle), -limitX, limitX), clamp(y + radius * Math.sin(angle), -limitY, limitY)];
  }

  for (const robot of robots) {
    let step = 0;
    while (!isFree(onSpiral(robot, step))) step++;
    placed.push({ ...robot, start: onSpiral(robot, step) });
  }
  return placed;
}

function teamLines(key, robots) {
  if (!robots.length) return [];
  const line = ({ number, start, heading }) =>
    `  ${Number(number)}: ${yamlList([...start, degrees(wrap(heading || 0))])}`;
  return [`${key}: # x, y, and the heading in degrees`, ...robots.sort((a, b) => a.number - b.number).map(line)];
}

function robotNotes(robots, game) {
  const fallen = robots.filter((robot) => robot.fallen);
  const moved = robots.filter((robot) => apart(pointOf(robot), robot.start) > NOTABLE_MOVE);
  return [
    game.phase === "KickOff" && "The referee moves any robot that may not stand where it is at a kick-off.",
    fallen.length && `Fallen, but upright in the drill: ${namesOf(fallen)}.`,
    moved.length && `Moved, to be near the field and clear of the ball and of each other: ${namesOf(moved)}.`,
    "All robots start at rest.",
  ];
}

/** Return the ball and the robots that a drill can hold, from the truth if there is one. */
function sceneOf({ moment, numbers }) {
  const { robots, ball } = moment.truth ?? moment.believed;
  return { ball, robots: robots.filter((robot) => isPlaced(robot) && numbers.includes(robot.number)) };
}

/** A drill needs a ball and one of our players. */
export function canBeDrill(app) {
  const { robots, ball } = sceneOf(app);
  return Boolean(ball) && isPlaced(ball) && robots.some(({ ours }) => ours);
}

/** Return the file's text, and the notes that it begins with. */
export function drillOf(app) {
  const { moment, session, source } = app;
  const scene = sceneOf(app);
  const game = startingGame(gameOf(moment));
  const ball = ballStart(scene.ball, game, session.field);
  const robots = withStarts(scene.robots, ball.at, session);
  const ours = robots.filter((robot) => robot.ours);
  const theirs = robots.filter((robot) => !robot.ours);
  const beliefNote = !moment.truth && "There was no truth, so all is where the team believed it to be.";
  const notes = [game.note, ball.note, beliefNote, ...robotNotes(robots, game)].filter(Boolean);
  const isAttack = ball.at[0] > 0 || (game.phase === "KickOff" && game.ours);
  const lines = [
    `# The moment at ${source.timeline.label(moment.time)} of a match. Run it with: eleven drill FILE`,
    ...notes.map((note) => `# ${note.replace(/\p{C}|\p{Zl}|\p{Zp}/gu, " ")}`), // no character may end the comment
    "version: 2",
    `platform: ${session.platform}`,
    "seconds: 15",
    `mode: ${modeName(game)}`,
    ballLine(app, scene.ball, ball.at, game),
    ...teamLines("ours", ours),
    ...teamLines("theirs", theirs),
    "jitter: 0.1",
    `success: ${isAttack ? "goal" : "no goal against"}`,
  ];
  return { text: `${lines.join("\n")}\n`, notes };
}
