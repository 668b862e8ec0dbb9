// The part of the Votes panel that lists who differs from the majority on the Hero or on the roles, and since when.

import { cell, element, numberCell } from "../dom.js";

const SETTLING_SECONDS = 0.5; // players are observed at different moments, so a briefer difference means nothing
const SEARCH_STEP = 0.1; // seconds

/** Return the value that most of `values` have. */
function commonest(values) {
  const countOf = (value) => values.filter((other) => other === value).length;
  return [...values].sort((a, b) => countOf(b) - countOf(a))[0];
}

/**
 * Return how the players differ from the majority at `time`, by keys that name the player and the topic. A difference
 * `isSplit` if the player acts on it. Return null if no snapshot of that time is held.
 */
function differencesAt(app, time) {
  const minds = app.numbers.map((number) => app.source.timeline.at("snapshot", number, time)).filter(Boolean);
  if (!minds.length) return null;
  const hero = commonest(minds.map(({ decision }) => decision.reason.hero.number));
  const roles = commonest(minds.map(({ decision }) => decision.consensus.roles.join()));
  const found = new Map();
  for (const { number, decision } of minds) {
    const add = (topic, text, isSplit) => found.set(`${number} ${topic}`, { number, text, isSplit });
    const ownHero = decision.reason.hero.number;
    const vote = decision.vote.candidates[0]?.number;
    if (ownHero !== hero) add("hero", `takes ${ownHero || "nobody"} for the Hero, not ${hero || "nobody"}`, true);
    else if (vote && hero && vote !== hero) add("vote", `votes for ${vote}, and follows ${hero}`, false);
    if (decision.consensus.roles.join() !== roles) add("roles", "has counted other roles than the rest", true);
  }
  return found;
}

/** Return the differences at the moment shown, each with `since`. One that `isOlder` began before all that is held. */
function datedDifferences(app) {
  const now = app.moment.time;
  const dated = [...differencesAt(app, now)].map(([key, difference]) => ({ ...difference, key, since: now }));
  let lasting = dated;
  for (let time = now - SEARCH_STEP; lasting.length; time -= SEARCH_STEP) {
    const earlier = differencesAt(app, time);
    if (!earlier) break;
    lasting = lasting.filter(({ key }) => earlier.has(key));
    for (const difference of lasting) difference.since = time;
  }
  for (const difference of lasting) difference.isOlder = true;
  return dated;
}

function row(app, { key, number, text, isSplit, since, isOlder }) {
  const cells = [
    cell(app.playerLink(number, key)),
    element("td", { class: isSplit ? "bad" : null }, text),
    numberCell(`since ${app.source.timeline.label(since)}${isOlder ? " or before" : ""}`),
  ];
  return element("tr", {}, cells);
}

export function dissent(app) {
  const settled = datedDifferences(app).filter(({ since }) => app.moment.time - since >= SETTLING_SECONDS);
  const rows = settled.map((difference) => row(app, difference));
  if (rows.length) return element("table", { id: "dissent" }, rows);
  return element("p", { id: "dissent" }, "Nobody has differed on the Hero or on the roles for half a second.");
}
