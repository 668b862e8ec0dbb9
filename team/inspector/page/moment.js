// One moment of the match, in the team's frame: we attack to the right. A monitor log has no team, and left is ours.

import { stanceBetween } from "./figure.js";
import { goesForBall } from "./reasons.js";
import { apart, wrap } from "./vectors.js";

const JUMP = 1.5; // metres between two observations that are a teleport, not a movement
const BALL_JUMP = 4;
const SAME_KICK = 0.2; // metres between two targets
const TIPPED = 0.5; // the height of a torso's up axis, below which it has fallen

export const pointOf = ({ x, y }) => [x, y];
export const roleOf = ({ decision }) => decision.lineup.names[decision.role];

/** What a player weighed on the ball: its choice, and then the others by worth, without repeats of one kick. */
export function optionsOf({ decision: { move: { choice, options = [] } } }) {
  const alike = (one, other) => one.play === other.play && apart(one.target, other.target) < SAME_KICK;
  return choice ? [choice, ...options].filter((option, rank, all) => !all.slice(0, rank).some((better) => alike(option, better))) : [];
}

function between(from, to, share, reach = JUMP) {
  if (Math.hypot(to.x - from.x, to.y - from.y) > reach) return from;
  const moved = { ...from };
  for (const key of ["x", "y", "z", "height"]) if (from[key] !== undefined) moved[key] += share * (to[key] - from[key]);
  if ("heading" in from) moved.heading += share * wrap(to.heading - from.heading);
  return moved;
}

const poseOf = ({ pose: [x, y, heading] }) => ({ x, y, heading });
const ballAt = ([x, y], height, sign = 1) => ({ x: sign * x, y: sign * y, height });

/** A stance is a function, since only the robots that are drawn need one. */
function mindAt(timeline, number, time) {
  const [now, next, share] = timeline.around("snapshot", number, time);
  if (!now) return null;
  const [ball, nextBall] = [now.ball, next.ball ?? now.ball].map((each) => each && ballAt(each.position, each.height));
  const [pose, [body, nextBody, bodyShare]] = [between(poseOf(now), poseOf(next), share), timeline.around("skeleton", number, time)];
  return {
    ...now,
    ...pose,
    ours: true,
    type: body?.robot_type,
    stance: body?.stance ? () => stanceBetween(body.stance, nextBody.stance, bodyShare, pose.heading) : null,
    fallen: now.posture !== "upright",
    believedBall: ball && between(ball, nextBall, share, BALL_JUMP),
  };
}

export function truthAt(timeline, time) {
  const { side } = timeline;
  const [now, next, share] = timeline.around("scene", 0, time);
  if (!now) return null;
  const [sign, turn] = side === "left" ? [1, 0] : [-1, Math.PI];
  function robot(scene, index) {
    const [team, number, x, y, z, heading, up] = scene.robots[index];
    const [type, body] = scene.bodies[index] ?? [];
    return { ours: team === side, number, x: sign * x, y: sign * y, z: body ? z : undefined, heading: heading + turn, fallen: up < TIPPED, type, body };
  }
  const robots = now.robots.map(([team, number], index) => {
    const [from, later] = [robot(now, index), next.robots.findIndex((row) => row[0] === team && row[1] === number)];
    const to = later < 0 ? from : robot(next, later);
    const moved = between(from, to, share);
    return { ...moved, stance: from.body && (() => stanceBetween(from.body, to.body, moved === from ? 0 : share, turn)) };
  });
  return { scene: now, robots, ball: between(...[now, next].map(({ ball }) => ballAt(ball, ball[2], sign)), share, BALL_JUMP) };
}

/** The truth about a player and the ball when it formed its beliefs, which can be a little before it told of them. */
export function truthFor(timeline, mind) {
  const scene = timeline.at("scene", 0, mind.time);
  const formed = scene && scene.time + mind.game.time - scene.game_time;
  const truth = scene && truthAt(timeline, Math.abs(formed - mind.time) < 1 ? formed : mind.time);
  return truth && { ball: truth.ball, robot: truth.robots.find(({ ours, number }) => ours && number === mind.number) };
}

/** The value that most of `values` have. */
export function commonest(values) {
  const counts = new Map();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

const trackOf = (ours, ball) => ([number, x, y, fallen, age]) =>
  ({ ours, number, x, y, fallen, age, heading: ball ? Math.atan2(ball.y - y, ball.x - x) : 0, guessed: true });

/** The match as one player believes it. */
export function believedBy(mind) {
  const ball = mind.believedBall;
  return { robots: [...mind.opponents.map(trackOf(false, ball)), ...mind.teammates.map(trackOf(true, ball)), mind], ball };
}

/** What the players know between them: each itself, the freshest sight of each opponent, the surest of the ball. */
function pooled(minds) {
  const ball = minds.filter((mind) => mind.ball).sort((a, b) => a.ball.uncertainty - b.ball.uncertainty)[0]?.believedBall;
  const opponents = minds.flatMap((mind) => mind.opponents.map(trackOf(false, ball))).sort((a, b) => b.age - a.age);
  return { robots: [...new Map(opponents.map((track) => [track.number, track])).values(), ...minds], ball };
}

export function momentAt(timeline, time, numbers) {
  const minds = numbers.map((number) => mindAt(timeline, number, time)).filter(Boolean);
  const { side } = timeline;
  const goers = minds.filter(goesForBall).sort((a, b) => b.decision.is_hero - a.decision.is_hero); // a Hero first
  const hero = (goers[0] ?? minds.find(({ decision }) => decision.is_hero))?.number ?? null;
  const mind = (number) => minds.find((each) => each.number === number);
  return { time, minds, mind, side, goers, hero, truth: truthAt(timeline, time), believed: pooled(minds) };
}
