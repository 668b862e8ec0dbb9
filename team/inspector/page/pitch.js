// The pitch: the whole team, or the match as one player believes it.

import { colour, drawBall, drawField, drawPlayer, markerRadius } from "./canvas.js";
import { announce, byId, setText } from "./dom.js";

const LOST = 1; // metres of uncertainty

const pointOf = ({ x, y }) => [x, y];
const trackOf = (ours) => ([number, x, y, fallen, age]) => ({ ours, number, x, y, fallen, age });
const fade = ({ age = 0 }) => Math.max(0.3, 1 - age / 5);

/** What the players know between them: each itself, the freshest sight of each opponent, the surest of the ball. */
function pooled(minds) {
  const opponents = minds.flatMap((mind) => mind.opponents.map(trackOf(false))).sort((a, b) => b.age - a.age);
  const [surest] = minds.filter((mind) => mind.ball).sort((a, b) => a.ball.uncertainty - b.ball.uncertainty);
  return {
    robots: [...new Map(opponents.map((track) => [track.number, track])).values(), ...minds.map((mind) => ({ ...mind, ours: true }))],
    ball: surest?.believedBall,
  };
}

function believed(mind) {
  const robots = [...mind.opponents.map(trackOf(false)), ...mind.teammates.map(trackOf(true)), { ...mind, ours: true }];
  return { robots, ball: mind.believedBall };
}

function drawPlan(sketch, mind, layers) {
  const { move, is_hero: isHero } = mind.decision;
  if (layers.paths && move.target) {
    const way = [pointOf(mind), ...move.path, move.target];
    sketch.line(way, { stroke: isHero ? colour.hero : colour.ours, width: 1.3, dash: [2, 4], alpha: 0.85 });
  }
  if (layers.paths && move.choice && mind.believedBall) {
    sketch.line([pointOf(mind.believedBall), move.choice.target], { stroke: colour.hero, width: 1.6, dash: [8, 5] });
    sketch.cross(move.choice.target, 4, { stroke: colour.hero, width: 2 });
  }
}

function drawLineup(sketch, { decision: { lineup, consensus } }, robots, layers) {
  for (const [role, target] of layers.targets ? lineup.targets.entries() : []) {
    if (role === lineup.hero_role) continue;
    sketch.disc(target, 6.5, { stroke: colour.ours, alpha: 0.6 });
    sketch.text(consensus.roles.indexOf(role) + 1, target, { fill: colour.ours, size: 8.5, alpha: 0.9 });
  }
  for (const { opponent, spot } of layers.marks ? lineup.marks : []) {
    const marked = robots.find((robot) => !robot.ours && robot.number === opponent);
    if (!marked) continue;
    sketch.line([spot, pointOf(marked)], { stroke: colour.pink, width: 2 });
    sketch.square(pointOf(marked), markerRadius(sketch) + 3, { stroke: colour.pink, width: 1.5 });
  }
}

function drawDoubts(sketch, mind) {
  for (const particle of mind.particles) sketch.disc(particle, 1.5, { fill: colour.good });
  sketch.disc(pointOf(mind), mind.uncertainty * sketch.scale, { fill: colour.good, alpha: 0.1 });
  if (!mind.ball) return;
  sketch.disc(mind.ball.position, mind.ball.uncertainty * sketch.scale, { fill: "#fff", alpha: 0.1 });
  sketch.line([pointOf(mind.believedBall), mind.ball.resting_place], { stroke: "#fff", alpha: 0.6 });
  sketch.disc(mind.ball.resting_place, 3, { stroke: "#fff", alpha: 0.8 });
}

function drawOutlines(sketch, { robots, ball }) {
  const look = { stroke: "#fff", dash: [2, 3], alpha: 0.75 };
  for (const robot of robots) sketch[robot.ours ? "disc" : "square"](pointOf(robot), markerRadius(sketch) + 2, look);
  sketch.disc(pointOf(ball), 7.5, look);
}

function drawRobots(sketch, robots, moment, chosen) {
  const radius = markerRadius(sketch);
  for (const robot of [...robots].sort((a, b) => a.ours - b.ours)) {
    const mind = robot.ours ? moment.mind(robot.number) : null;
    const isHero = robot.ours && (chosen ? chosen.decision.consensus.hero === robot.number : mind?.decision.is_hero);
    if (mind && mind === chosen) sketch.disc(pointOf(robot), radius + 9, { fill: "#fff", alpha: 0.18 });
    if (isHero) {
      sketch.disc(pointOf(robot), radius + 3.5, { stroke: colour.hero, width: 2 });
      sketch.text("★", pointOf(robot), { fill: colour.hero, size: 13, down: -radius - 11 });
    }
    drawPlayer(sketch, robot, fade(robot));
    if (mind?.uncertainty > LOST) sketch.text("lost", pointOf(robot), { fill: colour.bad, down: radius + 9 });
  }
}

function emptyText({ session, source }) {
  if (session.mode === "editor") return "No match is open. Run eleven play, or give eleven inspect a recording.";
  if (session.mode === "live") return source.trouble ? null : "Waiting for the players to join the server…";
  return source.buffering ? "Loading…" : "Nobody is on the field at this moment.";
}

export function startPitch(app) {
  const canvas = byId("pitch");
  const boxes = [...byId("layers").querySelectorAll("input")];
  let [sketch, robots] = [null, []];

  function playerAt(event) {
    const [x, y] = sketch?.locate(event) ?? [];
    const distance = (robot) => Math.hypot(robot.x - x, robot.y - y);
    const [nearest] = robots.filter((robot) => robot.ours && app.moment.mind(robot.number)).sort((a, b) => distance(a) - distance(b));
    return nearest && distance(nearest) * sketch.scale < markerRadius(sketch) + 8 ? nearest.number : null;
  }
  canvas.onclick = (event) => app.choose(playerAt(event));
  canvas.onpointermove = (event) => (canvas.style.cursor = playerAt(event) ? "pointer" : "");

  return function draw() {
    const { moment } = app;
    const layers = Object.fromEntries(boxes.map((box) => [box.name, box.checked]));
    const [chosen, truth] = [moment.mind(app.chosen), layers.truth || !moment.minds.length ? moment.truth : null];
    const shown = chosen ? believed(chosen) : (truth ?? pooled(moment.minds));
    const planner = chosen ?? moment.mind(moment.hero) ?? moment.minds[0];
    [sketch, robots] = [drawField(canvas, app.session.field), shown.robots];
    if (planner) drawLineup(sketch, planner, robots, layers);
    for (const mind of chosen ? [chosen] : moment.minds) drawPlan(sketch, mind, layers);
    if (chosen && truth) drawOutlines(sketch, truth);
    if (chosen) drawDoubts(sketch, chosen);
    drawRobots(sketch, robots, moment, chosen);
    if (shown.ball) drawBall(sketch, shown.ball);

    const whole = truth ? "The match as it is" : "The match as the team believes it";
    setText("viewpoint", chosen ? `The match as ${chosen.number} believes it${truth ? "; the truth is dotted" : ""}` : whole);
    for (const box of boxes) box.parentNode.hidden = !moment.minds.length || (box.name === "truth" && !moment.truth);
    announce("empty", robots.length ? null : emptyText(app));
  };
}
