// A close look at the chosen player, or at the Hero.

import { colour, Sketch } from "../canvas.js";
import { byId, definitions, element, fixed, nothing, place, refill, setText, visible, words } from "../dom.js";
import { heightOf, solidsOf } from "../figure.js";
import { roleOf, truthFor } from "../moment.js";
import { briefReason, starOf } from "../reasons.js";
import { doing } from "../stage/captions.js";
import { dot, plus, times } from "../vectors.js";
import { explainKick } from "./kick.js";
import { explainOptions } from "./options.js";

const PAINTS = { shirt: colour.ours, shell: colour.text, dark: colour.faint };
const FAR_SIDE = "#4a5968";

const length = (metres) => (metres < 1 ? `${fixed(100 * metres, metres < 0.1 ? 1 : 0)} cm` : `${fixed(metres)} m`);

/** From its right. Each solid is drawn as its broadest face, with round corners. */
function drawBody(sketch, figure, robot) {
  const ahead = robot.fallen ? [1, 0, 0] : [Math.cos(robot.heading), Math.sin(robot.heading), 0];
  const aside = (vector) => dot(vector, [-ahead[1], ahead[0], 0]);
  for (const { centre, frame, size, paint, roundness } of solidsOf(figure, { ...robot, x: 0, y: 0 }).sort((a, b) => aside(b.centre) - aside(a.centre))) {
    const radius = (roundness * Math.min(...size)) / 2;
    const [across, along] = [0, 1, 2].sort((a, b) => Math.abs(aside(frame[a])) - Math.abs(aside(frame[b]))).map((axis) => times(frame[axis], size[axis] / 2 - 0.99 * radius));
    const corners = [[1, 1], [1, -1], [-1, -1], [-1, 1], [1, 1]].map(([x, y]) => plus(centre, plus(times(across, x), times(along, y))));
    const tint = aside(centre) > radius ? FAR_SIDE : PAINTS[paint];
    sketch.line(corners.map((corner) => [dot(corner, ahead), corner[2]]), { fill: tint, stroke: tint, width: 2 * radius * sketch.scale });
  }
}

/** Recordings of version 1 have lines in place of a stance. */
function drawLimbs(sketch, limbs) {
  for (const [name, points] of Object.entries(limbs).sort()) {
    const stroke = name.startsWith("left") ? colour.theirs : name.startsWith("right") ? colour.ours : colour.text;
    sketch.line(points.map(([x, , z]) => [x, z]), { stroke, width: name === "spine" ? 7 : 3.5 });
  }
}

function drawFromTheSide({ moment, session: { figures }, source }, mind, height) {
  const sketch = new Sketch(byId("skeleton")).frame([0, 0.56 * height], 0.6 * height, 0.62 * height);
  const robot = mind?.stance ? mind : moment.truth?.robots.find(({ ours, number }) => ours && number === mind?.number);
  const limbs = source.timeline.at("skeleton", mind?.number, moment.time)?.limbs;
  sketch.line([[-height, 0], [height, 0]], { stroke: colour.chalk });
  if (limbs) drawLimbs(sketch, limbs);
  else if (robot) drawBody(sketch, figures[robot.type] ?? figures[0], robot);
}

/** Magnified, since on the pitch a robot that knows where it is covers its own particles. */
function drawCloud(mind, truth) {
  const sketch = new Sketch(byId("cloud"));
  const spread = Math.max(...mind.particles.map(([x, y]) => Math.hypot(x - mind.pose[0], y - mind.pose[1])));
  const reach = [0.15, 0.75, 3, 7.5].find((each) => each > spread) ?? 30;
  sketch.frame(mind.pose, reach, reach);
  sketch.ring(mind.pose, (reach * 2) / 3, { stroke: colour.rule });
  for (const [x, y, heading] of mind.particles) {
    sketch.line([[x, y], [x + (reach / 9) * Math.cos(heading), y + (reach / 9) * Math.sin(heading)]], { stroke: colour.good, alpha: 0.5 });
    sketch.disc([x, y], 1.5, { fill: colour.good });
  }
  sketch.cross(mind.pose, 4, { stroke: colour.text, width: 1.5 });
  if (truth) sketch.disc([truth.x, truth.y], 6, { stroke: "#fff", dash: [2, 3] });
  setText("cloud-caption", `Ring: ${length((reach * 2) / 3).replace(".0", "")}`);
}

export const listed = (values) => Object.entries(values ?? {}).map(([name, value]) => visible(`${name} ${value}`)).join(", ");

function facts(mind) {
  const { ball, number, decision } = mind;
  const seen = ball && (ball.seen_age < 0.2 ? "in view" : ball.seen_age > 99 ? "never seen" : `seen ${fixed(ball.seen_age)} s ago`);
  return [
    element("b", {}, `${starOf(mind)} ${number} · ${words(roleOf(mind))}`),
    definitions([
      ["Doing", doing(mind)],
      briefReason(mind) && ["Reason", briefReason(mind)],
      ["Place", `${place(mind.pose, 2)} ± ${fixed(mind.uncertainty, mind.uncertainty < 0.01 ? 3 : 2)} m`],
      ["Facing", `${fixed((mind.pose[2] * 180) / Math.PI, 0)}°`],
      ["Ball", ball ? `${length(Math.hypot(...ball.relative))} away, ${fixed(Math.hypot(...ball.velocity))} m/s, ${seen}` : "unknown"],
      ["Body", mind.fallen ? element("span", { class: "bad" }, `fallen on its ${mind.posture}`) : "upright"],
      ["Formation", words(decision.lineup.formation)],
      decision.announced && ["Pass", `to ${decision.announced.receiver}, at ${place(decision.announced.target)}`],
      listed(decision.fields) && ["Says", listed(decision.fields)],
    ].filter(Boolean)),
  ];
}

export function startPlayer(app) {
  const height = heightOf(app.session.figures[0]);
  return {
    draw() {
      const mind = app.featured;
      byId("cloud").parentNode.hidden = !mind?.particles.length;
      drawFromTheSide(app, mind, height);
      if (mind?.particles.length) drawCloud(mind, truthFor(app.source.timeline, mind)?.robot);
    },
    update() {
      const mind = app.featured;
      refill(byId("facts"), mind ? facts(mind) : nothing(app.chosen ? `${app.chosen} is not on the field.` : "No player to show."));
      const { asked, touch } = app.question;
      byId("kick").hidden = !asked;
      refill(byId("kick"), asked && explainKick(app));
      refill(byId("options"), mind && !touch && [element("h2", {}, `What ${mind.number} weighs now`), explainOptions(mind, "It means to")]);
    },
  };
}
