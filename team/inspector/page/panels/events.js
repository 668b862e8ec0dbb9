// The story of the match: each side's counts, and a row for each event. A click plays it from a few seconds before.

import { byId, element, nothing, refill } from "../dom.js";
import { scoreboard } from "../frame.js";
import { isOurs, sentence, sign, SIGNS } from "../incidents.js";
import { countUpTo } from "../timeline.js";

const COUNTED = { goal: "Goals", shot: "Shots", pass: "Passes", kick: "Kicks", foul: "Fouls", fall: "Falls" };
const NAMES = { ...COUNTED, hero: "Hero" };
const NEEDS_TRUTH = ["shot", "pass", "kick", "foul"];
const SETTLING = 2; // seconds between a goal and its place in the list

function tally(app, what) {
  const alike = app.source.timeline.incidents.filter((incident) => incident.what === what);
  const ours = alike.filter((incident) => isOurs(app, incident)).length;
  const side = (count, style) => [element("b", {}, count), element("div", { class: `share ${style}` }, element("span", { style: { width: `${(100 * count) / (alike.length || 1)}%` } }))];
  return element("div", { "data-what": what }, side(ours, "ours"), element("span", { class: "faint" }, COUNTED[what]), side(alike.length - ours, "theirs").reverse());
}

/** Why the list may be short of what happened. */
function gaps(app) {
  const [{ incidents }, { time, truth, minds }, { score }] = [app.source.timeline, app.moment, scoreboard(app)];
  const goalsBy = (when) => incidents.slice(0, countUpTo(incidents, when)).filter(({ what }) => what === "goal").length;
  const [total, complete] = [score ? score[0] + score[1] : null, app.source.historyLoaded !== false];
  const differs = complete && score && (total > goalsBy(time + SETTLING) || total < goalsBy(time - SETTLING));
  const cause = app.session.mode === "live" ? "The team joined late, or the score was set by hand." : "The file starts late or has a gap, or the score was set by hand.";
  return [
    differs && element("p", { class: "problem" }, `The score is ${score.join(":")}, but the list has ${goalsBy(time)} goals up to here. ${cause}`),
    !truth && minds.length > 0 && element("p", { class: "hint" }, "Shots, passes, fouls and the opponents' falls need the truth. Start the team with --monitor-port."),
    app.session.reasons === false && element("p", { class: "hint" }, "This recording is from an earlier release. It shows who went for the ball, but not by which rule."),
    app.session.mode === "live" && element("p", { class: "faint" }, "Goals are always listed. All else is found only while a page is open."),
  ];
}

export function startEvents(app) {
  let shown = null;

  function kindButton(what) {
    const onclick = () => app.hiddenKinds.delete(what) || app.hiddenKinds.add(what);
    return element("button", { "data-key": what, "aria-pressed": !app.hiddenKinds.has(what), onclick }, `${SIGNS[what]} ${NAMES[what]}`);
  }

  function row(incident) {
    return element("button", { class: incident.what, "data-key": `${incident.time} ${incident.text}`, onclick: () => app.relive(incident) },
      element("time", {}, app.source.timeline.label(incident.time, 0)), sign(app, incident), element("span", {}, sentence(incident)));
  }

  /** The list is long, so it is made only when it changes. Rows yet to come are dimmed. */
  function showList() {
    const [{ timeline, historyLoaded }, list, live] = [app.source, byId("incidents"), app.session.mode === "live"];
    const incidents = live ? app.incidents.reverse() : app.incidents;
    const state = [incidents.length, timeline.clocks.length, timeline.side, historyLoaded, ...app.hiddenKinds].join();
    const empty = historyLoaded === false ? "Reading the match…" : "Goals, shots, fouls and falls will be listed here. A click plays one again.";
    if (state !== shown && refill(list, incidents.length ? incidents.map(row) : nothing(empty))) shown = state;
    for (const [index, { time }] of incidents.entries()) list.children[index]?.classList.toggle("later", time > app.moment.time + 0.5);
  }

  return {
    update() {
      const known = Object.keys(COUNTED).filter((what) => app.moment.truth || !NEEDS_TRUTH.includes(what));
      refill(byId("tally"), known.map((what) => tally(app, what)), gaps(app));
      refill(byId("kinds"), Object.keys(NAMES).map(kindButton));
      showList();
    },
  };
}
