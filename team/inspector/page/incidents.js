// How an incident looks, wherever it is shown. The user knows incidents as events: goals, shots, fouls and so on.

import { capitalised, element, visible, words } from "./dom.js";
import { signOf } from "./moment.js";

export const SIGNS = { goal: "★", shot: "➤", pass: "⇢", kick: "•", foul: "▮", fall: "✕", hero: "◆" };

/** Tell whether an incident or a touch is our team's. */
export const isOurs = (app, { side }) => side === app.source.timeline.side;

export const sentence = ({ text }) => visible(capitalised(text));

/** Return a few words for the pitch, like "charging by 6". */
export function brief({ what, number, detail }) {
  const name = what === "foul" ? words(detail) : what;
  return visible(number ? `${name} by ${number}` : name);
}

/** Return the CSS classes of an incident. */
export const styleOf = (app, incident) => `${incident.what} ${isOurs(app, incident) ? "ours" : "theirs"}`;

export function sign(app, incident) {
  return element("span", { class: `sign ${styleOf(app, incident)}` }, SIGNS[incident.what]);
}

/** Convert a place from the world frame to the team's, in which we attack to the right. */
export function inTeamFrame(app, place) {
  return place?.map((value) => signOf(app.source.timeline.side) * value);
}

export const placeOf = (app, { place }) => inTeamFrame(app, place);
