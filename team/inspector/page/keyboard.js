// The keys of the page. The Help button in index.html lists them for the user.

import { byId } from "./dom.js";

const PLAYER_KEYS = "1234567890-"; // for the players 1 to 11
const TAB_KEYS = { e: "events", v: "votes", t: "traffic", p: "plots", f: "formation", s: "settings", h: "health" };

/** Go to the event before, for -1, or the one after, for 1. They count from the event being played, or from now. */
function goToNeighbour(app, direction) {
  const { incidents, comingEvent, source } = app;
  const before = incidents.findLast(({ time }) => time < source.time);
  const after = incidents.find(({ time }) => time > source.time);
  const index = incidents.indexOf(comingEvent);
  const nearest = direction < 0 ? before : after;
  const incident = index < 0 ? nearest : incidents[index + direction];
  if (incident) app.goToEvent(incident);
}

function searchTraffic(app) {
  app.show("traffic");
  byId("search").focus();
}

/** Return what a key does when it is pressed without Ctrl, or undefined if it does nothing. */
function actionFor(app, event) {
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  const number = PLAYER_KEYS.indexOf(key) + 1;
  if (TAB_KEYS[key]) return () => app.show(TAB_KEYS[key]);
  if (app.numbers.includes(number)) return () => app.choose(number);
  if (key === "Escape" && (app.chosen || app.question.asked)) return () => app.choose(null);
  const actions = {
    " ": () => app.source.toggle(),
    ArrowLeft: () => app.frame.step(-1, event),
    ArrowRight: () => app.frame.step(1, event),
    "[": () => goToNeighbour(app, -1),
    "]": () => goToNeighbour(app, 1),
    d: () => app.stage.set3d(!app.stage.is3d),
    k: () => app.explainKick(),
    l: () => app.source.goLive?.(),
    w: () => app.explainHero(app.moment.hero),
    "/": () => searchTraffic(app),
  };
  return actions[key];
}

/** Return the open panel's way to save, undo or redo, if the key asks for one that it has. */
function editingActionFor(app, { key, shiftKey }) {
  const names = { s: "save", z: shiftKey ? "redo" : "undo", y: "redo" };
  return app.panels[app.tab][names[key.toLowerCase()]];
}

export function followKeyboard(app) {
  let usesTab = false; // the focus was last moved by the Tab key, and not by the mouse

  /** Space pauses, unless it is typed, or the user has tabbed to a control and means to press that. */
  function isPause({ key, target }) {
    if (key !== " " || target.matches("input[type=search]")) return false;
    const pressesControl = usesTab && target.matches("button, summary, select, input[type=checkbox]");
    return !pressesControl || Boolean(target.closest("#incidents"));
  }

  function belongsToControl(event) {
    if (event.key === " ") return !isPause(event);
    return event.target.matches("select, input:not([type=checkbox], #scrub)");
  }

  function chooseAction(event) {
    if (event.ctrlKey || event.metaKey) return editingActionFor(app, event);
    if (event.defaultPrevented || event.altKey || belongsToControl(event)) return undefined;
    return actionFor(app, event);
  }

  addEventListener("keydown", (event) => {
    if (event.key === "Tab") usesTab = true;
    const action = chooseAction(event);
    if (!action) return;
    event.preventDefault();
    action();
  });
  addEventListener("keyup", (event) => {
    if (isPause(event)) event.preventDefault(); // or the button that has the focus would be clicked too
  });
  addEventListener("pointerdown", () => (usesTab = false));
}
