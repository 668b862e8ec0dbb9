// The best few options that a player weighed on the ball, term by term.

import { element, fixed, numberCell, place, table, words } from "../dom.js";
import { optionsOf } from "../moment.js";
import { RANKED_OPTIONS, worthColour } from "../stage/overlays.js";

const percent = (share) => `${fixed(100 * share, 0)}%`;
const signed = (value) => (value ? `${value > 0 ? "+" : ""}${fixed(value, 3)}` : "·");

const named = ({ play, receiver, target }) => `${words(play)} ${receiver ? `for ${receiver}, at` : "towards"} ${place(target)}`;

/** The shipped team takes the option that is worth most, so any other was its tactic's pick. */
function verdict([best, ...others], opening) {
  const rival = others.find(({ worth }) => worth > best.worth) ?? others.find(({ play }) => play !== best.play) ?? others[0];
  const title = element("b", {}, `${opening} ${named(best)}. `);
  if (!rival) return element("p", { id: "choice" }, title, "No other option is known.");
  if (rival.worth > best.worth) return element("p", { id: "choice" }, title, `The tactic's \`choose\` picked it, and not the option that is worth most: to ${named(rival)}.`);
  const gap = (name) => best.terms[name] - (rival.terms?.[name] ?? 0);
  const [cause] = Object.keys(best.terms ?? {}).sort((a, b) => gap(b) - gap(a));
  return element("p", { id: "choice" }, title,
    `That is worth ${fixed(best.worth, 3)}. The best ${rival.play === best.play ? "other" : "of another kind"}, ` +
    `to ${named(rival)}, is worth ${fixed(rival.worth, 3)}.`,
    cause && ` The largest difference is in “${words(cause)}”: ${signed(gap(cause))}.`);
}

/** `opening` begins the sentence that names the choice. */
export function explainOptions(mind, opening) {
  const options = optionsOf(mind);
  if (!options.length) return element("p", { class: "faint" }, `${mind.number} weighs no kick now.`);
  const best = options.slice(0, RANKED_OPTIONS);
  const row = (name, read, style) => element("tr", { class: style }, element("th", {}, name), best.map((option) => numberCell(read(option))));
  const ramp = { background: `linear-gradient(90deg, ${[0, 0.5, 1].map(worthColour)})` };
  return [
    verdict(options, opening),
    table("terms", ["", ...best.map(({ play }, rank) => numberCell([element("b", {}, "ABCD"[rank]), ` ${words(play)}`], "th"))], [
      row("to, m", ({ target }) => place(target)),
      row("chance to score", ({ goal_chance: chance }) => percent(chance)),
      row("chance to keep it", ({ keep_chance: chance }) => percent(chance)),
      row("time to the touch", ({ seconds }) => `${fixed(seconds)} s`),
      Object.keys(best[0].terms ?? {}).map((name, index) => row(words(name), ({ terms }) => signed(terms[name]), index ? null : "ruled")),
      row("worth", ({ worth }) => fixed(worth, 3), "ruled total"),
    ]),
    options.length > 1 && element("p", { class: "bar faint" }, `${options.length} options on the pitch: worst`, element("span", { class: "ramp", style: ramp }), "best"),
  ];
}
