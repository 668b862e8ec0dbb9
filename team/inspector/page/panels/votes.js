// How the team chose its Hero and its roles, and who sees it otherwise.

import { byId, element, fixed, nothing, numberCell, refill, table, words } from "../dom.js";
import { commonest } from "../moment.js";
import { fullReason, listOf, starOf, votersFor } from "../reasons.js";

const SETTLING = 0.5; // seconds; players are observed at different moments, so a briefer difference means nothing
const STEP = 0.1;
const SHOWN_CANDIDATES = 4;

const total = (candidate) => Object.values(candidate.seconds).reduce((sum, seconds) => sum + seconds, 0);
const heading = (text) => element("h2", {}, text);

function comparison(mind) {
  const { candidates } = mind.decision.vote;
  const own = candidates.find((each) => each.number === mind.number);
  const other = candidates.find((each) => each !== own);
  if (!own) return `${mind.number} leaves itself out of its vote: the rules bar it from the ball, or it has not voted yet.`;
  if (!other) return `${mind.number} knows of no other candidate.`;
  const [faster, slower] = total(own) <= total(other) ? [own, other] : [other, own];
  const gap = (name) => slower.seconds[name] - faster.seconds[name];
  const [cause] = Object.keys(own.seconds).sort((a, b) => gap(b) - gap(a));
  return `By its own reckoning it needs ${fixed(total(own))} s to play the ball, and player ${other.number} needs ${fixed(total(other))} s. ` +
    `The largest difference is “${words(cause)}”, where player ${slower.number} loses ${fixed(gap(cause))} s.`;
}

function why(mind, goers) {
  const { title, text } = fullReason(mind, goers);
  return element("p", { id: "why", class: "why" }, element("b", {}, title), text);
}

/** A row for each player who has a vote, and for each who goes for the ball with none. */
function weights(app, { decision: { consensus } }) {
  const { goers, mind } = app.moment;
  const named = [...new Set([...consensus.ballots.map(({ message }) => message.hero), ...goers.map(({ number }) => number)])];
  const weight = (number) => consensus.support[number] ?? 0;
  const most = Math.max(...named.map(weight), 1e-9);
  const counted = (number) => (number in consensus.support ? fixed(weight(number), 2) : votersFor(consensus, number).length ? "unable" : "no votes");
  return table("weights", ["Player", "Faded weight", "", "Voters"], named.sort((a, b) => weight(b) - weight(a)).map((number) =>
    element("tr", { class: starOf(mind(number)) ? "hero" : null },
      element("td", {}, app.playerLink(number, "weight"), " ", starOf(mind(number))),
      element("td", { style: { width: "40%" } }, element("div", { class: "meter" }, element("span", { style: { width: `${(100 * weight(number)) / most}%` } }))),
      numberCell(counted(number)),
      element("td", {}, listOf(votersFor(consensus, number))))));
}

function reckoning(app, mind) {
  const shown = mind.decision.vote.candidates.filter((each, rank) => rank < SHOWN_CANDIDATES || each.number === mind.number);
  const criteria = Object.keys(shown[0]?.seconds ?? {});
  return table("reckoning", ["Player", ...[...criteria.map(words), "total"].map((name) => numberCell(name, "th"))], shown.map((candidate) =>
    element("tr", { class: candidate.number === mind.number ? "asked" : null },
      element("td", {}, app.playerLink(candidate.number, "reckoning")),
      criteria.map((name) => numberCell(candidate.seconds[name] ? fixed(candidate.seconds[name]) : "·")),
      numberCell(element("b", {}, fixed(total(candidate)))))));
}

function matrix(app, { decision: { consensus: { ballots, roles }, lineup: { names } } }) {
  const cell = (player, role) => {
    const votes = ballots.filter(({ message }) => message.roles?.[player - 1] === role).length;
    const style = { "--share": `${(100 * votes) / (ballots.length || 1)}%` };
    return element("td", { class: roles[player - 1] === role ? "held" : null, style, title: words(names[role]) }, votes || "");
  };
  return table("matrix", ["", ...names.map((name) => element("th", {}, element("span", {}, words(name)))), ""], app.numbers.map((player) =>
    element("tr", {}, element("th", {}, app.playerLink(player, "matrix")), names.map((_, role) => cell(player, role)))));
}

/** For each player that differs from the majority at `time`: how, by a key that names the kind of difference. */
function differences(app, time) {
  const decisions = app.numbers.map((number) => [number, app.source.timeline.at("snapshot", number, time)?.decision]).filter(([, each]) => each);
  const hero = commonest(decisions.map(([, each]) => each.reason.hero.number));
  const roles = commonest(decisions.map(([, each]) => each.consensus.roles.join()));
  const found = new Map();
  for (const [number, { consensus, vote, reason }] of decisions) {
    const choice = vote.candidates[0]?.number;
    if (reason.hero.number !== hero) found.set(`${number} hero`, [number, `takes ${reason.hero.number || "nobody"} for the Hero, not ${hero || "nobody"}`, true]);
    else if (choice && hero && choice !== hero) found.set(`${number} vote`, [number, `votes for ${choice}, and follows ${hero}`, false]);
    if (consensus.roles.join() !== roles) found.set(`${number} roles`, [number, "has counted other roles than the rest", true]);
  }
  return decisions.length ? found : null;
}

function disagreements(app) {
  const now = app.moment.time;
  const current = differences(app, now);
  const [since, lasting] = [new Map(), new Set(current.keys())];
  for (let time = now, earlier; lasting.size && (earlier = differences(app, time)); time -= STEP) {
    for (const key of lasting) earlier.has(key) ? since.set(key, time) : lasting.delete(key);
  }
  const rows = [...current].filter(([key]) => now - since.get(key) >= SETTLING).map(([key, [number, text, split]]) =>
    element("tr", {},
      element("td", {}, app.playerLink(number, key)),
      element("td", { class: split ? "bad" : null }, text),
      numberCell(`since ${app.source.timeline.label(since.get(key))}${lasting.has(key) ? " or before" : ""}`)));
  return rows.length ? element("table", { id: "dissent" }, rows) : element("p", { id: "dissent" }, "Nobody has differed on the Hero or on the roles for half a second.");
}

export function startVotes(app) {
  return {
    update() {
      const { moment } = app;
      const mind = moment.mind(app.chosen) ?? moment.mind(moment.hero) ?? moment.minds[0];
      if (!mind) return refill(byId("votes"), nothing("Votes show once our players are on the field, live or in a recording."));
      refill(byId("votes"), why(mind, moment.goers),
        heading(`Votes for Hero, as ${mind.number} heard them`), weights(app, mind),
        heading(`Seconds to play the ball, as ${mind.number} reckons`), reckoning(app, mind), element("p", { id: "comparison" }, comparison(mind)),
        heading("Who disagrees"), disagreements(app),
        heading("Votes for roles; the role held is framed"), matrix(app, mind));
    },
  };
}
