// Words for why a player goes for the ball, or leaves it. The player has recorded its reason
// (agents/decisions/reason.py), and the page works out none of its own.

import { fixed, words } from "./dom.js";

export const goesForBall = (mind) => Boolean(mind?.decision.reason.goes_for_ball);

/** Return shirt numbers in order, like "2, 7, 11". */
export const listOf = (numbers) => [...numbers].sort((a, b) => a - b).join(", ");

/** Return the numbers of the players who vote for `number` as the Hero. */
export function votersFor({ ballots }, number) {
  return ballots.filter(({ message }) => message.hero === number).map(({ message }) => message.sender);
}

/** Return a full star for a Hero that goes for the ball, a hollow one for any other player that does, or else "". */
export function starOf(mind) {
  if (!goesForBall(mind)) return "";
  return mind.decision.is_hero ? "★" : "☆";
}

// For each `Cause`, a few words for the caption and a sentence for the Votes panel.
const CAUSES = {
  hero: { brief: "", sentence: "" }, // its rule says it all
  early_start: {
    brief: "ahead of the count",
    sentence: "It has voted for itself, and the ball is rolling, so it does not wait for the count.",
  },
  sent_by_tactic: { brief: "sent by the tactic", sentence: "The tactic's `decide` has told it to play the ball." },
  not_hero: { brief: "", sentence: "" },
  play_stopped: { brief: "", sentence: "Play is stopped." },
  lost: { brief: "lost", sentence: "It does not know where it is, and looks round first." },
  saving: { brief: "saving a shot", sentence: "A shot is coming, and it keeps the goal." },
  stays_in_goal: {
    brief: "stays in goal",
    sentence: "It is the goalkeeper, and does not leave its goal for this ball.",
  },
  their_turn: { brief: "waits for its turn", sentence: "It is the other team's turn in the shoot-out." },
  kept_by_tactic: {
    brief: "kept away by the tactic",
    sentence: "The tactic's `decide` has given it something else to do.",
  },
  unrecorded: {
    brief: "",
    sentence: "This recording is from an earlier release, and does not hold the rule by which it did so.",
  },
};

function votesFor(number, consensus) {
  const count = votersFor(consensus, number).length;
  return `${count} of ${consensus.ballots.length} votes (weight ${fixed(consensus.support[number] ?? 0, 2)})`;
}

// The same for each `HeroRule`. The sentence is made from the `Hero` and from the tally of the votes.
const RULES = {
  votes: {
    brief: "by the votes",
    sentence: ({ number }, consensus) => `The votes for ${number} weigh most: it has ${votesFor(number, consensus)}.`,
  },
  stand_in: {
    brief: "as a stand-in",
    sentence: ({ number }) =>
      `No vote names a player who is able, so ${number}, the able one nearest the ball, stands in.`,
  },
  own_vote: {
    brief: "by its own vote",
    sentence: ({ number }) => `It has heard nobody else, so its own vote decides, which is for ${number}.`,
  },
  pass: {
    brief: "as the receiver of a pass",
    sentence: ({ number, passer }) =>
      `${passer} announced a pass to ${number}, and the ball is on its way there. ` +
      `That counts for more than the votes, which still name ${passer}.`,
  },
  shoot_out: {
    brief: "as the taker",
    sentence: () => "A shoot-out has no votes: any player but the goalkeeper is the taker.",
  },
  nobody: { brief: "", sentence: () => "No player is able, so there is no Hero." },
  unrecorded: { brief: "", sentence: () => "" },
};

// A cause or a rule that has no words above is shown by its name.
const causeWords = (cause) => CAUSES[cause] ?? { brief: words(cause), sentence: `Its reason is “${words(cause)}”.` };
const ruleWords = (rule) => RULES[rule] ?? { brief: words(rule), sentence: () => `The rule is “${words(rule)}”.` };

/** Return a few words, like "Hero by the votes" or "ahead of the count". A player that is simply no Hero gets "". */
export function briefReason(mind) {
  const { is_hero: isHero, reason } = mind.decision;
  if (reason.cause === "unrecorded") {
    return reason.goes_for_ball ? `${isHero ? "Hero" : "goes for the ball"}, rule not recorded` : "";
  }
  if (reason.cause === "hero") return `Hero ${ruleWords(reason.hero.rule).brief}`;
  const { brief } = causeWords(reason.cause);
  return isHero && brief ? `Hero, but ${brief}` : brief;
}

function headline({ number, decision }, goers) {
  const { is_hero: isHero, reason } = decision;
  if (reason.goes_for_ball && isHero) return `${number} goes for the ball because it is the Hero`;
  if (reason.goes_for_ball) {
    return `${number} goes for the ball ${causeWords(reason.cause).brief || "without being the Hero"}`;
  }
  if (isHero) return `${number} is the Hero, but does not go for the ball`;
  if (!goers.length) return `${number} leaves the ball`;
  return `${number} leaves the ball to ${listOf(goers.map((goer) => goer.number))}`;
}

/** Return a title and a few sentences on why `mind` goes for the ball or not. `goers` are the minds that do. */
export function fullReason(mind, goers) {
  const { cause, hero } = mind.decision.reason;
  const othersGo = goers.length > 0 && !goers.some(({ number }) => number === hero.number);
  const isOutdated = cause === "not_hero" && hero.number && othersGo;
  const rivals = goers.map(({ number }) => number).filter((number) => number !== mind.number);
  const sentences = [
    isOutdated && `When it last decided, it took ${hero.number} for the Hero, who does not go for the ball now.`,
    causeWords(cause).sentence,
    ruleWords(hero.rule).sentence(hero, mind.decision.consensus),
    goesForBall(mind) && rivals.length && `Also going for the ball: ${listOf(rivals)}.`,
    mind.fallen && `${mind.number} has fallen.`,
  ];
  return { title: headline(mind, goers), text: sentences.filter(Boolean).join(" ") };
}
