// The words on and under the stage: a goal's banner, what the featured player is doing, and a button for each player.

import { announce, byId, element, fixed, place, refill, words } from "../dom.js";
import { sentence, styleOf } from "../incidents.js";
import { roleOf } from "../moment.js";
import { briefReason, starOf } from "../reasons.js";
import { during } from "../timeline.js";

const BANNER = 3; // seconds

export function doing({ decision: { move } }) {
  const { choice, target } = move;
  if (!choice) return `${words(move.activity)}${target ? `, making for ${place(target)}` : ""}`;
  return `${words(choice.play)}: ${fixed(100 * choice.goal_chance, 0)}% to score, ${fixed(100 * choice.keep_chance, 0)}% to keep it`;
}

function caption(app, mind) {
  const [{ number }, star, reason] = [mind, starOf(mind), briefReason(mind)];
  const question = star ? `Why does ${number} go for the ball?` : `Why does ${number} leave the ball?`;
  const name = element("b", { class: star ? "hero" : null }, `${star} ${number} ${words(roleOf(mind))}`.trim());
  return [
    element("p", { "data-key": "doing" }, name, reason && ` ${reason} ·`, ` ${doing(mind)}`),
    element("button", { "data-key": `why ${number}`, onclick: () => app.explainHero(number) }, question),
    element("button", { "data-key": "kick", onclick: () => app.explainKick() }, "Why that kick?"),
  ];
}

function squadButton(app, number) {
  const mind = app.moment.mind(number);
  const robot = mind ?? (app.moment.minds.length ? null : app.moment.truth?.robots.find((each) => each.ours && each.number === number));
  const [star, fallen] = [starOf(mind), robot?.fallen];
  return element("button", {
    "data-key": number,
    "aria-pressed": app.chosen === number,
    "aria-label": `Player ${number}${star ? `, ${briefReason(mind)}` : ""}${fallen ? ", fallen" : ""}`,
    class: fallen ? "fallen" : star ? "hero" : null,
    title: mind ? words(roleOf(mind)) : robot ? null : "Not on the field",
    disabled: robot ? null : "",
    onclick: () => app.choose(app.chosen === number ? null : number),
  }, `${star}${number}${fallen ? " ✕" : ""}`);
}

export function showCaptions(app) {
  const { moment: { time }, featured } = app;
  const goal = during(app.source.timeline.incidents, time - BANNER, time).find(({ what }) => what === "goal");
  announce("banner", goal && sentence(goal));
  byId("banner").className = goal ? styleOf(app, goal) : "";
  refill(byId("caption"), featured && caption(app, featured));
  const team = element("button", { "data-key": "team", "aria-pressed": !app.chosen, onclick: () => app.choose(null) }, "Team");
  refill(byId("squad"), team, app.numbers.map((number) => squadButton(app, number)));
}
