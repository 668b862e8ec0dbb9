// The best few options that a player weighed on the ball, side by side, with the terms that add up to their worth.

import { kindOf, LETTERS, optionsOf, overruledOption } from "../choices.js";
import { bold, element, fixed, numberCell, numberHeading, percent, place, remark, table, words } from "../dom.js";
import { worthColour } from "../stage/overlays.js";

function signed(value) {
  if (!value) return "·";
  return value > 0 ? `+${fixed(value, 3)}` : fixed(value, 3);
}

/** Name an option, like "strike for 7, at 3.0, -1.5". */
function nameOf(option) {
  const where = place(option.target);
  return option.receiver
    ? `${kindOf(option)} for ${option.receiver}, at ${where}`
    : `${kindOf(option)} towards ${where}`;
}

/** Set the choice against its best rival of another kind, and name the term in which it gains most. */
function comparison([choice, ...others]) {
  const ofOtherKind = others.find((option) => kindOf(option) !== kindOf(choice));
  const rival = ofOtherKind ?? others[0];
  if (!rival) return "No other option is known.";
  const worths =
    `That is worth ${fixed(choice.worth, 3)}. The best ${ofOtherKind ? "of another kind" : "other"}, ` +
    `“${nameOf(rival)}”, is worth ${fixed(rival.worth, 3)}.`;
  const gain = (name) => choice.terms[name] - (rival.terms?.[name] ?? 0);
  const [largest] = Object.keys(choice.terms ?? {}).sort((a, b) => gain(b) - gain(a));
  return largest ? `${worths} It gains most in “${words(largest)}”: ${signed(gain(largest))}.` : worths;
}

function verdict(mind, options, opening) {
  const overruled = overruledOption(mind);
  const reason = overruled
    ? `The tactic's \`choose\` picked it in place of the team's first option, “${nameOf(overruled)}”.`
    : comparison(options);
  return element("p", { id: "choice" }, bold(`${opening}: ${nameOf(options[0])}. `), reason);
}

function termsTable(options) {
  function row(name, read, style = null) {
    const cells = options.map((option) => numberCell(read(option)));
    return element("tr", { class: style }, element("th", {}, name), cells);
  }
  const termRow = (name, index) => row(words(name), ({ terms }) => signed(terms?.[name]), index ? null : "ruled");
  const headings = options.map((option, rank) => numberHeading([bold(LETTERS[rank]), ` ${kindOf(option)}`]));
  const rows = [
    row("to, m", ({ target }) => place(target)),
    row("chance to score", (option) => percent(option.goal_chance)),
    row("chance to keep it", (option) => percent(option.keep_chance)),
    row("time to the touch", ({ seconds }) => `${fixed(seconds)} s`),
    Object.keys(options[0].terms ?? {}).map(termRow),
    row("worth", ({ worth }) => fixed(worth, 3), "ruled total"),
  ];
  return table("terms", ["", ...headings], rows);
}

function legend(count) {
  const background = `linear-gradient(90deg, ${[0, 0.5, 1].map(worthColour)})`;
  const ramp = element("span", { class: "ramp", style: { background } });
  return element("p", { class: "bar faint" }, `${count} options on the pitch: worst`, ramp, "best");
}

/** Explain the choice in `mind`. `opening` begins the sentence that names it. */
export function explainOptions(mind, opening) {
  const options = optionsOf(mind);
  if (!options.length) return remark("faint", `${mind.number} weighs no kick now.`);
  const best = options.slice(0, LETTERS.length);
  return [verdict(mind, options, opening), termsTable(best), options.length > 1 && legend(options.length)];
}
