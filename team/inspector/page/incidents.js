// How events look, wherever they are shown.

import { element, visible, words } from "./dom.js";

export const SIGNS = { goal: "★", shot: "➤", pass: "⇢", kick: "•", foul: "▮", fall: "✕", hero: "◆" };

export const isOurs = (app, { side }) => side === app.source.timeline.side;
export const sentence = ({ text }) => visible(text.charAt(0).toUpperCase() + text.slice(1));
export const brief = ({ what, number, detail }) => visible(`${what === "foul" ? words(detail) : what}${number ? ` by ${number}` : ""}`);
export const styleOf = (app, incident) => `${incident.what} ${isOurs(app, incident) ? "ours" : "theirs"}`;
export const sign = (app, incident) => element("span", { class: `sign ${styleOf(app, incident)}` }, SIGNS[incident.what]);

/** A place of the world frame in the team's, where we attack to the right. */
export const inTeamFrame = (app, place) => place?.map((value) => (app.source.timeline.side === "left" ? value : -value));
export const placeOf = (app, { place }) => inTeamFrame(app, place);
