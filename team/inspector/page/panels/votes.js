// The Votes panel shows why one player goes for the ball or leaves it, and the votes that it heard and cast.

import { bold, byId, cell, element, fixed, numberCell, numberHeading, refill, remark, table, words } from "../dom.js";
import { fullReason, listOf, starOf, votersFor } from "../reasons.js";
import { sum } from "../vectors.js";
import { dissent } from "./dissent.js";

const SHOWN_CANDIDATES = 4;

/** Return the seconds that a candidate for Hero needs to play the ball, over all criteria. */
const totalSeconds = (candidate) => sum(Object.values(candidate.seconds));
const heading = (text) => element("h2", {}, text);

function reason(mind, goers) {
  const { title, text } = fullReason(mind, goers);
  return element("p", { id: "why", class: "why" }, bold(title), text);
}

/** Make a row for each player who has a vote, and for each who goes for the ball with none. */
function weights(app, { decision: { consensus } }) {
  const { moment } = app;
  const voted = consensus.ballots.map(({ message }) => message.hero);
  const weightOf = (number) => consensus.support[number] ?? 0;
  const numbers = [...new Set([...voted, ...moment.goers.map(({ number }) => number)])];
  const heaviest = Math.max(...numbers.map(weightOf), 1e-9);

  function row(number) {
    const star = starOf(moment.mind(number));
    const voters = votersFor(consensus, number);
    const bar = element("span", { style: { width: `${(100 * weightOf(number)) / heaviest}%` } });
    const whyNoWeight = voters.length ? "unable" : "no votes";
    const cells = [
      cell(app.playerLink(number, "weight"), " ", star),
      element("td", { style: { width: "40%" } }, element("div", { class: "meter" }, bar)),
      numberCell(number in consensus.support ? fixed(weightOf(number), 2) : whyNoWeight),
      cell(listOf(voters)),
    ];
    return element("tr", { class: star ? "hero" : null }, cells);
  }

  const rows = numbers.sort((a, b) => weightOf(b) - weightOf(a)).map(row);
  return table("weights", ["Player", "Faded weight", "", "Voters"], rows);
}

/** Make the table of the seconds that `mind` reckons for the best candidates and for itself, by criterion. */
function reckoning(app, mind) {
  const { candidates } = mind.decision.vote;
  const shown = candidates.filter(({ number }, rank) => rank < SHOWN_CANDIDATES || number === mind.number);
  const criteria = Object.keys(shown[0]?.seconds ?? {});

  function row(candidate) {
    const { number, seconds } = candidate;
    const cells = [
      cell(app.playerLink(number, "reckoning")),
      criteria.map((name) => numberCell(seconds[name] ? fixed(seconds[name]) : "·")),
      numberCell(bold(fixed(totalSeconds(candidate)))),
    ];
    return element("tr", { class: number === mind.number ? "asked" : null }, cells);
  }

  const headings = [...criteria.map(words), "total"].map(numberHeading);
  return table("reckoning", ["Player", ...headings], shown.map(row));
}

/** Set `mind` against the best other candidate in its own reckoning, and name the criterion that parts them most. */
function comparison({ number, decision }) {
  const { candidates } = decision.vote;
  const own = candidates.find((candidate) => candidate.number === number);
  const other = candidates.find((candidate) => candidate !== own);
  if (!own) return `${number} leaves itself out of its vote: the rules bar it from the ball, or it has not voted yet.`;
  if (!other) return `${number} knows of no other candidate.`;
  const [faster, slower] = [own, other].sort((a, b) => totalSeconds(a) - totalSeconds(b));
  const loss = (name) => slower.seconds[name] - faster.seconds[name];
  const [largest] = Object.keys(own.seconds).sort((a, b) => loss(b) - loss(a));
  return (
    `By its own reckoning it needs ${fixed(totalSeconds(own))} s to play the ball, ` +
    `and player ${other.number} needs ${fixed(totalSeconds(other))} s. ` +
    `The largest difference is “${words(largest)}”, where player ${slower.number} loses ${fixed(loss(largest))} s.`
  );
}

/** Make the matrix of players by roles, with the number of votes for each pair. */
function roleMatrix(app, { decision }) {
  const { ballots, roles } = decision.consensus;
  const names = decision.lineup.names.map(words);

  function votesCell(number, role) {
    const votes = ballots.filter(({ message }) => message.roles?.[number - 1] === role).length;
    const style = { "--share": `${(100 * votes) / (ballots.length || 1)}%` };
    return element("td", { class: roles[number - 1] === role ? "held" : null, style, title: names[role] }, votes || "");
  }

  function row(number) {
    const cells = names.map((_, role) => votesCell(number, role));
    return element("tr", {}, element("th", {}, app.playerLink(number, "matrix")), cells);
  }

  const headings = names.map((name) => element("th", {}, element("span", {}, name)));
  return table("matrix", ["", ...headings, ""], app.numbers.map(row));
}

function contents(app) {
  const { moment } = app;
  const mind = moment.mind(app.chosen) ?? moment.mind(moment.hero) ?? moment.minds[0];
  if (!mind) return remark("nothing", "Votes show once our players are on the field, live or in a recording.");
  return [
    reason(mind, moment.goers),
    heading(`Votes for Hero, as ${mind.number} heard them`),
    weights(app, mind),
    heading(`Seconds to play the ball, as ${mind.number} reckons`),
    reckoning(app, mind),
    element("p", { id: "comparison" }, comparison(mind)),
    heading("Who disagrees"),
    dissent(app),
    heading("Votes for roles; the role held is framed"),
    roleMatrix(app, mind),
  ];
}

export function startVotes(app) {
  return { update: () => refill(byId("votes"), contents(app)) };
}
