// The answer to "Why that kick?": one touch of the ball, the decision that led to it, and what came of it.
// team/observation/touches.py has tied the touch to the decision. This file only puts that into words.

import { bold, capitalised, cell, element, fixed, numberCell, numberHeading } from "../dom.js";
import { place, remark, table, visible, words } from "../dom.js";
import { inTeamFrame, isOurs } from "../incidents.js";
import { apart, bearing, degrees, wrap } from "../vectors.js";
import { explainOptions } from "./options.js";

const SHORTEST_WAY = 0.3; // m; a shorter way of the ball has no direction worth telling
const EARLIER_RELEASE =
  "This recording is from an earlier release, which did not tie a touch to its choice. " +
  "This is the player's last decision before the touch, of five a second.";
const ENDINGS = { goal: "a goal", stoppage: "play was stopped", unknown: "as far as is known" };

// A sentence for each `TouchCause`. `move` is that of the decision, and undefined until its snapshot has loaded.
const CAUSES = {
  choice: () => "It carried out the choice below.",
  order: (move) =>
    move?.activity === "tactic"
      ? "It weighed no options: the tactic's `decide` had told it what to do."
      : "It meant to play the ball, and weighed no options.",
  lining_up: () => "This was not its kick. It touched the ball while it was still lining up for the choice below.",
  fallen: () => "No choice was behind this touch: the player had fallen.",
  no_choice: (move) =>
    move
      ? `No choice was behind this touch: the player's activity was “${words(move.activity)}”.`
      : "No choice was behind this touch.",
  opponent: () => "It is an opponent, so no choice of ours was behind this touch.",
  unrecorded: () => "What this player had decided at the time was not recorded.",
};
const CAUSES_WITH_OPTIONS = ["choice", "lining_up"];

const nameOf = (app, side, number) => `${isOurs(app, { side }) ? "our" : "their"} ${number}`;

/** Say by how much the ball missed the direction that was meant, like "12° to the left". */
function deviation(start, meant, end) {
  if (!meant || apart(start, end) < SHORTEST_WAY) return null;
  const angle = Math.round(degrees(wrap(bearing(start, end) - bearing(start, meant))));
  return angle ? `${Math.abs(angle)}° to the ${angle > 0 ? "left" : "right"}` : "straight";
}

/** Make the table of where the ball was meant to go, and where it went. */
function ways(app, touch) {
  const [start, meant, end] = [touch.place, touch.meant, touch.end].map((point) => inTeamFrame(app, point));
  const ending = touch.next_by ? `${nameOf(app, ...touch.next_by)} touched it` : ENDINGS[touch.ending];
  const outcome = [deviation(start, meant, end), ending].filter(Boolean).join("; ");
  function row(name, to, comment) {
    const length = `${fixed(apart(start, to))} m`;
    const cells = [element("th", {}, name), numberCell(place(to)), numberCell(length), cell(comment)];
    return element("tr", { class: name }, cells);
  }
  const headings = ["", numberHeading("to, m"), numberHeading("length"), ""];
  return table("ways", headings, [meant && row("meant", meant, ""), row("went", end, outcome)]);
}

function whyNoTouch({ moment, question, session }) {
  if (question.waiting) return "Looking for the touch…";
  if (!moment.truth) return "Who touched the ball is known only from the truth. Start the team with --monitor-port.";
  if (session.mode === "live") return "No touch of the ball has been seen up to here.";
  return "Nobody has touched the ball up to here.";
}

function heading(question) {
  function stepButton(direction, text) {
    const properties = {
      "data-key": `touch ${direction}`,
      disabled: question.neighbour(direction) ? null : "",
      onclick: () => question.step(direction),
    };
    return element("button", properties, text);
  }
  const title = element("h2", {}, "Why that kick?");
  return element("div", { class: "bar" }, title, stepButton(-1, "‹ Touch before"), stepButton(1, "Next touch ›"));
}

const answer = (...children) => element("p", { class: "why", id: "why-kick" }, children);

export function explainKick(app) {
  const { question, session } = app;
  const { timeline } = app.source;
  const { touch, mind } = question;
  if (!touch) return [heading(question), answer(whyNoTouch(app))];
  const who = capitalised(nameOf(app, touch.side, touch.number));
  const sentences = [
    `The ball left at ${fixed(touch.speed)} m/s.`,
    CAUSES[touch.cause]?.(mind?.decision.move),
    touch.kick && `Its motion was the ${visible(words(touch.kick))}.`,
  ];
  const hasOptions = mind?.decision.move.choice && CAUSES_WITH_OPTIONS.includes(touch.cause);
  return [
    heading(question),
    answer(bold(`${who} touched the ball at ${timeline.label(touch.time, 2)}`), sentences.filter(Boolean).join(" ")),
    session.reasons === false && touch.decided_at !== null && remark("hint", EARLIER_RELEASE),
    ways(app, touch),
    hasOptions && explainOptions(mind, `As of ${timeline.label(mind.time, 2)}, its choice was`),
  ];
}
