// One moment of the match, in the team's frame: we attack to the right. A monitor log has no team, and left is ours.

const JUMP = 1.5; // metres between two observations that are a teleport, not a movement
const TIPPED = 0.5; // the height of a torso's up axis, below which it has fallen

function between(from, to, share) {
  const turn = ((to.heading - from.heading + 3 * Math.PI) % (2 * Math.PI)) - Math.PI;
  if (Math.hypot(to.x - from.x, to.y - from.y) > (from.reach ?? JUMP)) return from;
  return { ...from, x: from.x + share * (to.x - from.x), y: from.y + share * (to.y - from.y), heading: from.heading + share * turn };
}

const poseOf = ({ pose: [x, y, heading] }) => ({ x, y, heading });
const ballAt = ([x, y], height, sign = 1) => ({ x: sign * x, y: sign * y, height, reach: 4 });

function mindAt(timeline, number, time) {
  const [now, next, share] = timeline.around("snapshot", number, time);
  if (!now) return null;
  const [ball, nextBall] = [now.ball, next.ball ?? now.ball].map((each) => each && ballAt(each.position, each.height));
  return {
    ...now,
    ...between(poseOf(now), poseOf(next), share),
    fallen: now.posture !== "upright",
    believedBall: ball && between(ball, nextBall, share),
  };
}

function truthAt(timeline, time, side) {
  const [now, next, share] = timeline.around("scene", 0, time);
  if (!now) return null;
  const sign = side === "left" ? 1 : -1;
  const robot = ([team, number, x, y, , heading, up]) => ({
    ours: team === side, number, x: sign * x, y: sign * y, heading: heading + (sign < 0) * Math.PI, fallen: up < TIPPED,
  });
  const later = (row) => next.robots.find((other) => other[0] === row[0] && other[1] === row[1]) ?? row;
  return {
    scene: now,
    robots: now.robots.map((row) => between(robot(row), robot(later(row)), share)),
    ball: between(ballAt(now.ball, now.ball[2], sign), ballAt(next.ball, next.ball[2], sign), share),
  };
}

/** The value that most of `values` have. */
export function commonest(values) {
  const counts = new Map();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

export function momentAt(timeline, time, numbers) {
  const minds = numbers.map((number) => mindAt(timeline, number, time)).filter(Boolean);
  const side = minds[0]?.side ?? "left";
  const hero = commonest(minds.map((mind) => mind.decision.consensus.hero)) || null;
  const mind = (number) => minds.find((each) => each.number === number);
  return { time, minds, mind, side, hero, truth: truthAt(timeline, time, side) };
}

export const roleOf = ({ decision }) => decision.lineup.names[decision.role];
