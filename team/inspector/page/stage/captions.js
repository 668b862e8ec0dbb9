// The words on and under the stage: a goal's banner, what the featured player is doing, and a button for each player.

import { kindOf } from "../choices.js";
import { announce, byId, element, percent, place, refill, words } from "../dom.js";
import { sentence, styleOf } from "../incidents.js";
import { ourRobot, roleOf } from "../moment.js";
import { briefReason, starOf } from "../reasons.js";
import { during } from "../timeline.js";

const BANNER_SECONDS = 3;

/** Say what a player is doing: its choice if it has one, and else its activity. */
export function doing(mind) {
  const { choice } = mind;
  const { activity, target } = mind.decision.move;
  if (!choice) return target ? `${words(activity)}, making for ${place(target)}` : words(activity);
  const plan = activity === "wait" && !mind.kick_began ? `waits, then ${kindOf(choice)}` : kindOf(choice);
  return `${plan}: ${percent(choice.goal_chance)} to score, ${percent(choice.keep_chance)} to keep it`;
}

function caption(app, mind) {
  const { number } = mind;
  const star = starOf(mind);
  const reason = briefReason(mind);
  const name = element("b", { class: star ? "hero" : null }, `${star} ${number} ${words(roleOf(mind))}`.trim());
  const question = star ? `Why does ${number} go for the ball?` : `Why does ${number} leave the ball?`;
  return [
    element("p", { "data-key": "doing" }, name, reason && ` ${reason} ·`, ` ${doing(mind)}`),
    element("button", { "data-key": `why ${number}`, onclick: () => app.explainHero(number) }, question),
    element("button", { "data-key": "kick", onclick: () => app.explainKick() }, "Why that kick?"),
  ];
}

/** A monitor log has no minds, so there the truth says who is on the field. */
function squadButton(app, number) {
  const { moment } = app;
  const mind = moment.mind(number);
  const robot = moment.minds.length ? mind : ourRobot(moment.truth?.robots ?? [], number);
  const star = starOf(mind);
  const fallen = robot?.fallen;
  const properties = {
    "data-key": number,
    "aria-pressed": app.chosen === number,
    "aria-label": [`Player ${number}`, star && briefReason(mind), fallen && "fallen"].filter(Boolean).join(", "),
    onclick: () => app.choose(app.chosen === number ? null : number),
  };
  if (star) properties.class = "hero";
  if (fallen) properties.class = "fallen";
  if (mind) properties.title = words(roleOf(mind));
  if (!robot) Object.assign(properties, { title: "Not on the field", disabled: "" });
  return element("button", properties, `${star}${number}${fallen ? " ✕" : ""}`);
}

function showBanner(app) {
  const { time } = app.moment;
  const goal = during(app.source.timeline.incidents, time - BANNER_SECONDS, time).find(({ what }) => what === "goal");
  announce("banner", goal && sentence(goal));
  byId("banner").className = goal ? styleOf(app, goal) : "";
}

export function showCaptions(app) {
  const { featured } = app;
  const teamButton = { "data-key": "team", "aria-pressed": !app.chosen, onclick: () => app.choose(null) };
  const players = app.numbers.map((number) => squadButton(app, number));
  showBanner(app);
  refill(byId("caption"), featured && caption(app, featured));
  refill(byId("squad"), element("button", teamButton, "Team"), players);
}
