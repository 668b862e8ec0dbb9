// The Player panel takes a close look at the chosen player, or at the Hero. It also holds "Why that kick?".

import { bold, byId, definitions, element, fixed, place, refill, remark, setText, words } from "../dom.js";
import { heightOf } from "../figure.js";
import { roleOf, truthFor } from "../moment.js";
import { briefReason, starOf } from "../reasons.js";
import { doing } from "../stage/captions.js";
import { degrees } from "../vectors.js";
import { explainKick } from "./kick.js";
import { listFields } from "./message.js";
import { explainOptions } from "./options.js";
import { drawBody, drawParticles } from "./portrait.js";

const IN_VIEW_SECONDS = 0.2; // since the ball was last seen
const NEVER_SEEN_SECONDS = 99;

function lengthInWords(metres) {
  if (metres >= 1) return `${fixed(metres)} m`;
  return `${fixed(100 * metres, metres < 0.1 ? 1 : 0)} cm`;
}

function sightInWords({ seen_age: age }) {
  if (age < IN_VIEW_SECONDS) return "in view";
  return age > NEVER_SEEN_SECONDS ? "never seen" : `seen ${fixed(age)} s ago`;
}

function ballInWords(ball) {
  if (!ball) return "unknown";
  const distance = Math.hypot(...ball.relative);
  const speed = Math.hypot(...ball.velocity);
  return `${lengthInWords(distance)} away, ${fixed(speed)} m/s, ${sightInWords(ball)}`;
}

function facts(mind) {
  const { decision, pose, uncertainty } = mind;
  const { announced } = decision;
  const pairs = [
    ["Doing", doing(mind)],
    ["Reason", briefReason(mind)],
    ["Place", `${place(pose, 2)} ± ${fixed(uncertainty, uncertainty < 0.01 ? 3 : 2)} m`],
    ["Facing", `${fixed(degrees(pose[2]), 0)}°`],
    ["Ball", ballInWords(mind.ball)],
    ["Body", mind.fallen ? element("span", { class: "bad" }, `fallen on its ${mind.posture}`) : "upright"],
    ["Formation", words(decision.lineup.formation)],
    ["Pass", announced && `to ${announced.receiver}, at ${place(announced.target)}`],
    ["Says", listFields(decision.fields)],
  ];
  const title = `${starOf(mind)} ${mind.number} · ${words(roleOf(mind))}`;
  return [bold(title), definitions(pairs.filter(([, text]) => text))];
}

function presentOptions(mind) {
  return [element("h2", {}, `What ${mind.number} weighs now`), explainOptions(mind, "Its choice is")];
}

export function startPlayer(app) {
  const height = heightOf(app.session.figures[0]);
  return {
    draw() {
      const mind = app.featured;
      drawBody(app, mind, height);
      byId("cloud").parentNode.hidden = !mind?.particles.length;
      if (!mind?.particles.length) return;
      const radius = drawParticles(mind, truthFor(app.source.timeline, mind)?.robot);
      setText("cloud-caption", `Ring: ${lengthInWords(radius).replace(".0", "")}`);
    },
    update() {
      const mind = app.featured;
      const { asked, touch } = app.question;
      const absence = app.chosen ? `${app.chosen} is not on the field.` : "No player to show.";
      refill(byId("facts"), mind ? facts(mind) : remark("nothing", absence));
      byId("kick").hidden = !asked;
      refill(byId("kick"), asked && explainKick(app));
      refill(byId("options"), mind && !touch && presentOptions(mind));
    },
  };
}
