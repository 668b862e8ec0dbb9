// Words for the reasons that a player has recorded (agents/decisions/reason.py). The page works out none of its own.

import { fixed, words } from "./dom.js";

const UNRECORDED = "This recording is from an earlier release, and does not hold the rule by which it did so.";

export const goesForBall = (mind) => Boolean(mind?.decision.reason.goes_for_ball);
export const listOf = (numbers) => [...numbers].sort((a, b) => a - b).join(", ");
export const votersFor = ({ ballots }, number) => ballots.filter(({ message }) => message.hero === number).map(({ message }) => message.sender);

/** A full star for a Hero that goes for the ball, a hollow one for any other player that does, and else nothing. */
export const starOf = (mind) => (!goesForBall(mind) ? "" : mind.decision.is_hero ? "★" : "☆");

/** For each cause but `hero`: a few words for the caption, and a sentence. */
const CAUSES = {
  early_start: ["ahead of the count", "It has voted for itself, and the ball is rolling, so it does not wait for the count."],
  sent_by_tactic: ["sent by the tactic", "The tactic's `decide` has told it to play the ball."],
  not_hero: ["", ""],
  play_stopped: ["", "Play is stopped."],
  lost: ["lost", "It does not know where it is, and looks round first."],
  saving: ["saving a shot", "A shot is coming, and it keeps the goal."],
  stays_in_goal: ["stays in goal", "It is the goalkeeper, and does not leave its goal for this ball."],
  their_turn: ["waits for its turn", "It is the other team's turn in the shoot-out."],
  kept_by_tactic: ["kept away by the tactic", "The tactic's `decide` has given it something else to do."],
  unrecorded: ["", UNRECORDED],
};

function share({ consensus }, number) {
  return `${votersFor(consensus, number).length} of ${consensus.ballots.length} votes (weight ${fixed(consensus.support[number] ?? 0, 2)})`;
}

/** For each rule by which somebody is the Hero: a few words for the caption, and a sentence. */
const RULES = {
  votes: ["by the votes", ({ number }, decision) => `The votes for ${number} weigh most: it has ${share(decision, number)}.`],
  stand_in: ["as a stand-in", ({ number }) => `No vote names a player who is able, so ${number}, the able one nearest the ball, stands in.`],
  own_vote: ["by its own vote", ({ number }) => `It has heard nobody else, so its own vote decides, which is for ${number}.`],
  pass: ["as the receiver of a pass", ({ number, passer }) => `${passer} announced a pass to ${number}, and the ball is on its way there. That counts for more than the votes, which still name ${passer}.`],
  shoot_out: ["as the taker", () => "A shoot-out has no votes: any player but the goalkeeper is the taker."],
  nobody: ["", () => "No player is able, so there is no Hero."],
  unrecorded: ["", () => ""],
};

const causeWords = (cause) => CAUSES[cause] ?? [words(cause), `It gives the reason “${words(cause)}”.`];
const ruleWords = (rule) => RULES[rule] ?? [words(rule), () => `The rule is “${words(rule)}”.`];

/** Like "Hero by the votes" or "ahead of the count". It is empty for a player that simply is not the Hero. */
export function briefReason({ decision: { is_hero: isHero, reason: { cause, hero, goes_for_ball: goes } } }) {
  if (cause === "unrecorded") return goes ? `${isHero ? "Hero" : "goes for the ball"}, rule not recorded` : "";
  if (cause === "hero") return `Hero ${ruleWords(hero.rule)[0]}`;
  const [brief] = causeWords(cause);
  return isHero && brief ? `Hero, but ${brief}` : brief;
}

function headline({ number, decision: { is_hero: isHero, reason } }, goers) {
  if (reason.goes_for_ball) return `${number} goes for the ball ${isHero ? "because it is the Hero" : causeWords(reason.cause)[0] || "without being the Hero"}`;
  if (isHero) return `${number} is the Hero, but does not go for the ball`;
  return `${number} leaves the ball${goers.length ? ` to ${listOf(goers.map((each) => each.number))}` : ""}`;
}

/** A title and a few sentences on why `mind` goes for the ball or not. `goers` are the minds that do. */
export function fullReason(mind, goers) {
  const { decision } = mind;
  const { cause, hero } = decision.reason;
  const sentences = [cause === "hero" ? "" : causeWords(cause)[1], ruleWords(hero.rule)[1](hero, decision)];
  const outdated = cause === "not_hero" && hero.number && goers.length && !goers.some(({ number }) => number === hero.number);
  if (outdated) sentences.unshift(`When it last decided, it took ${hero.number} for the Hero, who does not go for the ball now.`);
  if (mind.fallen) sentences.push(`${mind.number} has fallen.`);
  return { title: headline(mind, goers), text: sentences.filter(Boolean).join(" ") };
}
