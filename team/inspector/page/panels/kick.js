// "Why that kick?": one touch of the ball, with the decision that led to it and what came of it.

import { element, fixed, numberCell, place, table, words } from "../dom.js";
import { inTeamFrame, isOurs } from "../incidents.js";
import { optionsOf } from "../moment.js";
import { apart, wrap } from "../vectors.js";
import { explainOptions } from "./options.js";

const SHORTEST_WAY = 0.3; // metres, below which a way has no direction worth telling
const EARLIER_RELEASE = "This recording is from an earlier release, which did not tie a touch to its choice. This is the player's last decision before the touch, of five a second.";

const named = (app, side, number) => `${isOurs(app, { side }) ? "our" : "their"} ${number}`;
const bearing = (from, to) => Math.atan2(to[1] - from[1], to[0] - from[0]);

/** For each cause of a touch (team/observation/touches.py), a sentence. `move` is unknown until its snapshot loads. */
const CAUSES = {
  choice: () => "It carried out the choice below.",
  order: (move) => (move?.activity === "tactic" ? "It weighed no options: the tactic's `decide` had told it what to do." : "It weighed no options, as at the single shot of a shoot-out."),
  lining_up: () => "This was not its kick. It touched the ball while it was still lining up for the choice below.",
  fallen: () => "No choice was behind this touch: the player had fallen.",
  no_choice: (move) => `No choice was behind this touch${move ? `: the player's activity was “${words(move.activity)}”` : ""}.`,
  opponent: () => "It is an opponent, so no choice of ours was behind this touch.",
  unrecorded: () => "What this player had decided at the time was not recorded.",
};

function ending(app, { ending: what, next_by: next }) {
  if (next) return `${named(app, ...next)} touched it`;
  return { goal: "a goal", stoppage: "play was stopped" }[what] ?? "as far as is known";
}

/** Where the ball was meant to go, beside where it went. */
function ways(app, touch) {
  const [start, meant, end] = [touch.place, touch.meant, touch.end].map((point) => inTeamFrame(app, point));
  const row = (name, to, remark) =>
    element("tr", { class: name }, element("th", {}, name), numberCell(place(to)), numberCell(`${fixed(apart(start, to))} m`), element("td", {}, remark));
  const turn = meant && apart(start, end) > SHORTEST_WAY && (wrap(bearing(start, end) - bearing(start, meant)) * 180) / Math.PI;
  const off = turn ? `${fixed(Math.abs(turn), 0)}° to the ${turn > 0 ? "left" : "right"}; ` : "";
  return table("ways", ["", numberCell("to, m", "th"), numberCell("length", "th"), ""], [meant && row("meant", meant, ""), row("went", end, off + ending(app, touch))]);
}

function noTouch({ moment, question, session }) {
  if (question.waiting) return "Looking for the touch…";
  if (!moment.truth) return "Who touched the ball is known only from the truth. Start the team with --monitor-port.";
  return session.mode === "live" ? "No touch of the ball has been seen up to here." : "Nobody has touched the ball up to here.";
}

function heading(question) {
  const button = (direction, text) =>
    element("button", { "data-key": `touch ${direction}`, disabled: question.neighbour(direction) ? null : "", onclick: () => question.step(direction) }, text);
  return element("div", { class: "bar" }, element("h2", {}, "Why that kick?"), button(-1, "‹ Touch before"), button(1, "Next touch ›"));
}

export function explainKick(app) {
  const { question, session, source } = app;
  const { touch, mind } = question;
  if (!touch) return [heading(question), element("p", { class: "why", id: "why-kick" }, noTouch(app))];
  const who = named(app, touch.side, touch.number);
  const title = `${who[0].toUpperCase()}${who.slice(1)} touched the ball at ${source.timeline.label(touch.time, 2)}`;
  const weighed = mind && ["choice", "lining_up"].includes(touch.cause) && optionsOf(mind).length > 0;
  return [
    heading(question),
    element("p", { class: "why", id: "why-kick" }, element("b", {}, title), `The ball left at ${fixed(touch.speed)} m/s. ${CAUSES[touch.cause]?.(mind?.decision.move) ?? ""}`),
    session.reasons === false && touch.decided_at !== null && element("p", { class: "hint" }, EARLIER_RELEASE),
    ways(app, touch),
    weighed && explainOptions(mind, `As of ${source.timeline.label(mind.time, 2)}, its choice was to`),
  ];
}
