// "Why that kick?": the best few options that the Hero weighed, term by term.

import { element, fixed, numberCell, place, table, words } from "../dom.js";
import { optionsOf } from "../moment.js";
import { RANKED_OPTIONS, worthColour } from "../stage/overlays.js";

const percent = (share) => `${fixed(100 * share, 0)}%`;
const signed = (value) => (value ? `${value > 0 ? "+" : ""}${fixed(value, 3)}` : "·");

const named = ({ play, receiver, target }) => `${words(play)} ${receiver ? `for ${receiver}, at` : "towards"} ${place(target)}`;

function verdict([best, ...others]) {
  const rival = others.find(({ play }) => play !== best.play) ?? others[0];
  const title = element("b", {}, `It chose to ${named(best)}`);
  if (!rival) return element("p", { class: "why", id: "why-kick" }, title, "No other option is known.");
  const gap = (name) => best.terms[name] - (rival.terms?.[name] ?? 0);
  const [cause] = Object.keys(best.terms ?? {}).sort((a, b) => gap(b) - gap(a));
  return element("p", { class: "why", id: "why-kick" }, title,
    `That is worth ${fixed(best.worth, 3)}. The best ${rival.play === best.play ? "other" : "of another kind"}, ` +
    `to ${named(rival)}, is worth ${fixed(rival.worth, 3)}.`,
    cause && ` The largest difference is in “${words(cause)}”: ${signed(gap(cause))}.`);
}

export function explainOptions(mind) {
  const [{ number, decision: { is_hero: isHero } }, options] = [mind, optionsOf(mind)];
  if (!options.length) return element("p", { class: "faint" }, `${number} ${isHero ? "is not choosing a kick now" : "is not the Hero, and weighs no kick"}.`);
  const best = options.slice(0, RANKED_OPTIONS);
  const row = (name, read, style) => element("tr", { class: style }, element("th", {}, name), best.map((option) => numberCell(read(option))));
  const ramp = { background: `linear-gradient(90deg, ${[0, 0.5, 1].map(worthColour)})` };
  return [
    verdict(options),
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
