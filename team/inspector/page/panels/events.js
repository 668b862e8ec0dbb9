// The Events panel has each side's counts, and a row for each event. A click plays one from a few seconds before.

import { bold, byId, element, refill, remark, toggleIn } from "../dom.js";
import { scoreboard } from "../frame.js";
import { isOurs, sentence, sign, SIGNS } from "../incidents.js";
import { during } from "../timeline.js";

const COUNTED = { goal: "Goals", shot: "Shots", pass: "Passes", kick: "Kicks", foul: "Fouls", fall: "Falls" };
const NAMES = { ...COUNTED, hero: "Hero" };
const NEEDS_TRUTH = ["shot", "pass", "kick", "foul"];
const GOAL_LAG = 2; // seconds that may lie between a change of the score and the time of its goal
const DIMMED_FROM = 0.5; // seconds after the moment shown

const WITHOUT_TRUTH =
  "Shots, passes, fouls and the opponents' falls need the truth. Start the team with --monitor-port.";
const EARLIER_RELEASE =
  "This recording is from an earlier release. It shows who went for the ball, but not by which rule.";
const WHILE_LIVE = "Goals are always listed. All else is found only while a page is open.";
const NO_EVENTS = "Goals, shots, fouls and falls will be listed here. A click plays one again.";

/** Make the row that sets our count of one kind of event against theirs. */
function tally(app, what) {
  const incidents = app.source.timeline.incidents.filter((incident) => incident.what === what);
  const ours = incidents.filter((incident) => isOurs(app, incident)).length;
  const theirs = incidents.length - ours;
  function bar(count, style) {
    const width = `${(100 * count) / (incidents.length || 1)}%`;
    return element("div", { class: `share ${style}` }, element("span", { style: { width } }));
  }
  const name = element("span", { class: "faint" }, COUNTED[what]);
  return element(
    "div",
    { "data-what": what },
    bold(ours),
    bar(ours, "ours"),
    name,
    bar(theirs, "theirs"),
    bold(theirs),
  );
}

/** Return a warning if the score and the list of goals disagree at the moment shown. */
function scoreWarning(app) {
  const { score } = scoreboard(app);
  if (!score || app.source.historyLoaded === false) return null;
  const { time } = app.moment;
  const goals = app.source.timeline.incidents.filter(({ what }) => what === "goal");
  const listedBy = (end) => during(goals, -Infinity, end).length;
  const scored = score[0] + score[1];
  if (listedBy(time - GOAL_LAG) <= scored && scored <= listedBy(time + GOAL_LAG)) return null;
  const cause = app.session.mode === "live" ? "The team joined late" : "The file starts late or has a gap";
  const fact = `The score is ${score.join(":")}, but the list has ${listedBy(time)} goals up to here.`;
  return remark("problem", `${fact} ${cause}, or the score was set by hand.`);
}

/** Say what the list may lack, and why. */
function caveats(app) {
  const { moment, session } = app;
  return [
    scoreWarning(app),
    !moment.truth && moment.minds.length > 0 && remark("hint", WITHOUT_TRUTH),
    session.reasons === false && remark("hint", EARLIER_RELEASE),
    session.mode === "live" && remark("faint", WHILE_LIVE),
  ];
}

function kindButton(app, what) {
  const properties = {
    "data-key": what,
    "aria-pressed": !app.hiddenKinds.has(what),
    onclick: () => toggleIn(app.hiddenKinds, what),
  };
  return element("button", properties, `${SIGNS[what]} ${NAMES[what]}`);
}

function row(app, incident) {
  const properties = {
    class: incident.what,
    "data-key": `${incident.time} ${incident.text}`,
    onclick: () => app.goToEvent(incident),
  };
  const time = element("time", {}, app.source.timeline.label(incident.time, 0));
  return element("button", properties, time, sign(app, incident), element("span", {}, sentence(incident)));
}

export function startEvents(app) {
  const list = byId("incidents");
  let shownState = null; // all that the list depends on, when it was last made

  /** The list is long, so it is made only when it changes. A live one has the newest first. */
  function showList() {
    const { timeline, historyLoaded } = app.source;
    const incidents = app.session.mode === "live" ? app.incidents.reverse() : app.incidents;
    const state = [incidents.length, timeline.clocks.length, timeline.side, historyLoaded, ...app.hiddenKinds].join();
    if (state !== shownState) {
      const rows = incidents.map((incident) => row(app, incident));
      const empty = remark("nothing", historyLoaded === false ? "Reading the match…" : NO_EVENTS);
      if (refill(list, rows.length ? rows : empty)) shownState = state;
    }
    for (const [index, { time }] of incidents.entries()) {
      list.children[index]?.classList.toggle("later", time > app.moment.time + DIMMED_FROM);
    }
  }

  return {
    update() {
      const known = Object.keys(COUNTED).filter((what) => app.moment.truth || !NEEDS_TRUTH.includes(what));
      const tallies = known.map((what) => tally(app, what));
      const buttons = Object.keys(NAMES).map((what) => kindButton(app, what));
      refill(byId("tally"), tallies, caveats(app));
      refill(byId("kinds"), buttons);
      showList();
    },
  };
}
