// The ways to play the ball that a player has weighed. Each is a `Choice` of strategy/on_ball.py.

import { words } from "./dom.js";
import { apart } from "./vectors.js";

export const LETTERS = "ABCD"; // of the options that are set side by side, on the pitch and in the panel

const SAME_TARGET = 0.2; // m

/** Return the kind of an option, like "strike". Any flag that is set is named too, so a new kind needs nothing here. */
export function kindOf(option) {
  const flags = Object.keys(option).filter((name) => option[name] === true);
  return words([...flags, option.play].join(" "));
}

/** Return a mind's choice and then its other options, the best first, without repeats of one kick. */
export function optionsOf(mind) {
  const { choice, options = [] } = mind.decision.move;
  if (!choice) return [];
  const distinct = [];
  for (const option of [choice, ...options]) {
    const isAlike = (other) => apart(other.target, option.target) < SAME_TARGET && kindOf(other) === kindOf(option);
    if (!distinct.some(isAlike)) distinct.push(option);
  }
  return distinct;
}

/** Return the option that the shipped team takes, if a tactic's `choose` took another. It is the first recorded. */
export function overruledOption(mind) {
  const { choice, options = [] } = mind.decision.move;
  const [first = choice] = options;
  return JSON.stringify(first) === JSON.stringify(choice) ? null : first;
}
