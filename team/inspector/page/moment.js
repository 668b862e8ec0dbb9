// One moment of the match, in metres and radians, in the team's frame: we attack to the right.
//
// A "mind" is one player's snapshot: what it believes and has decided. The "truth" is a scene from the server's monitor
// port. A monitor log has no team of ours, so its left team counts as that.

import { stanceBetween } from "./figure.js";
import { goesForBall } from "./reasons.js";
import { wrap } from "./vectors.js";

// What moves further than this between two observations was put there, and is not interpolated.
const ROBOT_JUMP = 1.5; // m
const BALL_JUMP = 4; // m
const FALLEN_BELOW = 0.5; // the vertical part of a torso's up axis
const OLDEST_BELIEF = 1; // seconds between a player's forming of its beliefs and their snapshot

/** Return the factor that turns x and y from the world frame to the frame of the team on `side`, and back. */
export const signOf = (side) => (side === "left" ? 1 : -1);

export const pointOf = ({ x, y }) => [x, y];
export const roleOf = ({ decision }) => decision.lineup.names[decision.role];

/** Return our robot with this number among `robots`, or undefined. */
export const ourRobot = (robots, number) => robots.find((robot) => robot.ours && robot.number === number);

/** Return a robot or a ball at `share` of its way between two observations. */
function interpolate(from, to, share, jump = ROBOT_JUMP) {
  if (Math.hypot(to.x - from.x, to.y - from.y) > jump) return from;
  const moved = { ...from };
  for (const key of ["x", "y", "z", "height"]) {
    if (from[key] !== undefined) moved[key] += share * (to[key] - from[key]);
  }
  if ("heading" in from) moved.heading += share * wrap(to.heading - from.heading);
  return moved;
}

const poseIn = ({ pose: [x, y, heading] }) => ({ x, y, heading });
const ballIn = ({ ball }) => ball && { x: ball.position[0], y: ball.position[1], height: ball.height };

/** Return the choice that a player is carrying out. A kick that runs to its end keeps the one it began with. */
function choiceInForce(timeline, snapshot) {
  const began = snapshot.kick_began && timeline.at("snapshot", snapshot.number, snapshot.kick_began);
  return (began || snapshot).decision.move.choice;
}

/** Return one player's mind, or null. Its `stance` is a function, since only a robot that is drawn needs one. */
function mindAt(timeline, number, time) {
  const [now, next, share] = timeline.around("snapshot", number, time);
  if (!now) return null;
  const pose = interpolate(poseIn(now), poseIn(next), share);
  const ball = ballIn(now);
  const [body, nextBody, bodyShare] = timeline.around("skeleton", number, time);
  return {
    ...now,
    ...pose,
    ours: true,
    type: body?.robot_type,
    stance: body?.stance ? () => stanceBetween(body.stance, nextBody.stance, bodyShare, pose.heading) : null,
    fallen: now.posture !== "upright",
    choice: choiceInForce(timeline, now),
    believedBall: ball && interpolate(ball, ballIn(next) ?? ball, share, BALL_JUMP),
  };
}

/** Return the true robots and ball at `time`, with the scene that they come from, or null if there is none. */
export function truthAt(timeline, time) {
  const [now, next, share] = timeline.around("scene", 0, time);
  if (!now) return null;
  const sign = signOf(timeline.side);
  const turn = sign > 0 ? 0 : Math.PI;

  function robotIn(scene, index) {
    const [side, number, x, y, z, heading, up] = scene.robots[index];
    const [type, body] = scene.bodies[index] ?? [];
    return {
      ours: side === timeline.side,
      number,
      x: sign * x,
      y: sign * y,
      z: body ? z : undefined,
      heading: heading + turn,
      fallen: up < FALLEN_BELOW,
      type,
      body,
    };
  }

  const robots = now.robots.map(([side, number], index) => {
    const nextIndex = next.robots.findIndex((row) => row[0] === side && row[1] === number);
    const from = robotIn(now, index);
    const to = nextIndex < 0 ? from : robotIn(next, nextIndex);
    const moved = interpolate(from, to, share);
    const stance = () => stanceBetween(from.body, to.body, moved === from ? 0 : share, turn);
    return { ...moved, stance: from.body ? stance : null };
  });
  const trueBallIn = ({ ball: [x, y, height] }) => ({ x: sign * x, y: sign * y, height });
  return { scene: now, robots, ball: interpolate(trueBallIn(now), trueBallIn(next), share, BALL_JUMP) };
}

/** Return the true ball and robot when `mind` formed its beliefs, which can be a little before its snapshot. */
export function truthFor(timeline, mind) {
  const scene = timeline.at("scene", 0, mind.time);
  if (!scene) return null;
  const formedAt = scene.time + mind.game.time - scene.game_time;
  const truth = truthAt(timeline, Math.abs(formedAt - mind.time) < OLDEST_BELIEF ? formedAt : mind.time);
  return truth && { ball: truth.ball, robot: ourRobot(truth.robots, mind.number) };
}

/** Return a robot for each row of a player's tracks. A track has no heading, so the robot faces the ball. */
function trackedRobots(tracks, ours, ball) {
  return tracks.map(([number, x, y, fallen, age]) => {
    const heading = ball ? Math.atan2(ball.y - y, ball.x - x) : 0;
    return { ours, number, x, y, fallen, age, heading };
  });
}

/** Return the robots and the ball as one player believes them. */
export function believedBy(mind) {
  const ball = mind.believedBall;
  const others = [...trackedRobots(mind.opponents, false, ball), ...trackedRobots(mind.teammates, true, ball)];
  return { robots: [...others, mind], ball };
}

/** Return the mind that is least uncertain about the ball, or undefined if none knows where it is. */
export function surestOfBall(minds) {
  return minds.filter(({ ball }) => ball).sort((a, b) => a.ball.uncertainty - b.ball.uncertainty)[0];
}

/** Return what the players know between them: each its own pose, the freshest sight of each opponent, and the ball. */
function believedByTeam(minds) {
  const ball = surestOfBall(minds)?.believedBall;
  const sightings = minds.flatMap((mind) => trackedRobots(mind.opponents, false, ball));
  const opponents = new Map();
  for (const sighting of sightings.sort((a, b) => b.age - a.age)) opponents.set(sighting.number, sighting);
  return { robots: [...opponents.values(), ...minds], ball };
}

/** Return all that holds at `time`. `numbers` are the shirt numbers of a team. */
export function momentAt(timeline, time, numbers) {
  const minds = numbers.map((number) => mindAt(timeline, number, time)).filter(Boolean);
  const goers = minds.filter(goesForBall).sort((a, b) => b.decision.is_hero - a.decision.is_hero);
  const hero = goers[0] ?? minds.find(({ decision }) => decision.is_hero);
  return {
    time,
    side: timeline.side,
    minds,
    mind: (number) => minds.find((mind) => mind.number === number),
    goers, // the minds that go for the ball, a Hero first
    hero: hero?.number ?? null,
    truth: truthAt(timeline, time),
    believed: believedByTeam(minds),
  };
}
