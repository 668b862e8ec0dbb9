// The inspector's page starts here. It shows one moment of a match, on the stage and in one panel beside it.
//
//   sources.js    fetches observations from the inspector, and moves the time
//   timeline.js   holds those observations
//   moment.js     picks out what holds at one time
//   stage/        draws that moment on the pitch
//   panels/       has one file for each tab, and the parts of the larger ones
//
// Every view has `update`, for its text, and may have `draw`, for its canvas.

import { announce, ask, byId, element } from "./dom.js";
import { startFrame } from "./frame.js";
import { followKeyboard } from "./keyboard.js";
import { momentAt } from "./moment.js";
import { startEvents } from "./panels/events.js";
import { startFormation } from "./panels/formation.js";
import { startHealth } from "./panels/health.js";
import { startPlayer } from "./panels/player.js";
import { startPlots } from "./panels/plots.js";
import { startSettings } from "./panels/settings.js";
import { startTraffic } from "./panels/traffic.js";
import { startVotes } from "./panels/votes.js";
import { KickQuestion } from "./question.js";
import { openSource } from "./sources.js";
import { Stage } from "./stage/stage.js";
import { startStrip } from "./strip.js";

const UPDATE_MILLISECONDS = 250; // between two updates of the text, which nobody can read faster
const LEAD_IN_SECONDS = 4; // before an event, from which it is played
const SAME_MOMENT_SECONDS = 0.004;
const USER_EVENTS = ["click", "input", "change", "keydown", "pointerup", "resize"];
const PANELS = {
  events: startEvents,
  player: startPlayer,
  votes: startVotes,
  traffic: startTraffic,
  plots: startPlots,
  formation: startFormation,
  settings: startSettings,
  health: startHealth,
};
// A live match and a recording have all the panels. These two modes have fewer.
const PANELS_BY_MODE = {
  editor: ["formation", "settings"],
  log: ["events", "plots", "formation", "settings"],
};

/** Read the page's address, which may give a `time` in seconds, a `speed`, a `player` to follow, and `repeat`. */
function openingIn(query) {
  const opening = {};
  for (const [name, text] of new URLSearchParams(query)) {
    const value = Number(text);
    const isInRange = name === "time" ? value >= 0 : value > 0;
    if (Number.isFinite(value) && isInRange) opening[name] = value;
  }
  return opening;
}

class App {
  chosen = null; // the number of the player that the user has chosen
  hiddenKinds = new Set(["pass", "kick"]); // of events
  #tabs = [...document.querySelectorAll("[role=tab]")];
  #visit = null; // the last event that the user went to, and the source's count of jumps then
  #needsDrawing = true;
  #shownRevision = 0; // of the source, when the moment was taken
  // These three are on the browser's clock, in milliseconds.
  #tickedAt = 0;
  #updatedAt = 0;
  #restUntil = 0;

  /** `session` is the inspector's answer to `api/session`: the mode, the field, the robots' figures and so on. */
  constructor(session) {
    const opening = openingIn(location.search);
    this.session = session;
    this.numbers = Array.from({ length: session.team_size }, (_, index) => index + 1);
    this.source = openSource(session, opening);
    this.question = new KickQuestion(this.source);
    this.moment = momentAt(this.source.timeline, 0, this.numbers);
    this.stage = new Stage(this);
    this.frame = startFrame(this);
    this.strip = startStrip(this);
    this.#startPanels();
    document.body.classList.add(session.mode);
    if (this.numbers.includes(opening.player)) {
      this.choose(opening.player);
      this.stage.camera.follow("player", this.stage.is3d);
    }
    followKeyboard(this);
    for (const type of USER_EVENTS) addEventListener(type, () => this.refresh());
    new ResizeObserver(() => this.redraw()).observe(byId("stage"));
    requestAnimationFrame((now) => this.#tick(now));
  }

  #startPanels() {
    const names = PANELS_BY_MODE[this.session.mode] ?? Object.keys(PANELS);
    this.panels = Object.fromEntries(names.map((name) => [name, PANELS[name](this)]));
    for (const tab of this.#tabs) {
      const name = tab.getAttribute("aria-controls");
      tab.hidden = !names.includes(name);
      tab.onclick = () => this.show(name);
    }
    const asked = location.hash.slice(1);
    this.show(names.includes(asked) ? asked : names[0]);
  }

  /** The mind that the panels are about: that of the touch being explained, the chosen player's, or the Hero's. */
  get featured() {
    const { moment } = this;
    const { touch } = this.question;
    const toucher = touch?.side === moment.side && moment.mind(touch.number);
    if (toucher) return toucher;
    if (this.chosen) return moment.mind(this.chosen);
    return moment.mind(moment.hero) ?? moment.minds[0];
  }

  /** The events of the kinds that are turned on. */
  get incidents() {
    return this.source.timeline.incidents.filter(({ what }) => !this.hiddenKinds.has(what));
  }

  /** Have the canvases drawn again with the next frame. */
  redraw() {
    this.#needsDrawing = true;
  }

  /** Have the text brought up to date too. */
  refresh() {
    this.redraw();
    this.#updatedAt = 0;
  }

  /** Choose one of our players by its number, or the whole team with null. */
  choose(number) {
    this.question.drop();
    this.chosen = number;
  }

  explainHero(number) {
    this.choose(number);
    this.show("votes");
  }

  explainKick() {
    if (!this.panels.player) return;
    this.question.ask(this.comingEvent);
    this.show("player");
  }

  /** The event that the user last went to, until it has happened or the user goes elsewhere. Else it is null. */
  get comingEvent() {
    const { source } = this;
    const isComing = this.#visit?.jumps === source.jumps && source.time <= this.#visit.incident.time;
    return isComing ? this.#visit.incident : null;
  }

  /** Play from a few seconds before an event. A change of Hero can be over in an instant, so the page stops at it. */
  goToEvent(incident) {
    const isOfHero = incident.what === "hero";
    this.source.seek(isOfHero ? incident.time : incident.time - LEAD_IN_SECONDS);
    this.source.playing = !isOfHero;
    this.choose(isOfHero ? incident.number : this.chosen);
    this.#visit = { incident, jumps: this.source.jumps };
    this.stage.attend(incident);
  }

  /** Return a button that chooses a player. `where` tells it from other buttons for that player. */
  playerLink(number, where) {
    const properties = { class: "link", "data-key": `${where} ${number}`, onclick: () => this.choose(number) };
    return element("button", properties, number);
  }

  /** Open the panel with this name, if this mode has it. */
  show(name) {
    if (!this.panels[name]) return;
    this.tab = name;
    history.replaceState(null, "", `#${name}`);
    this.frame.widen(false);
    for (const tab of this.#tabs) {
      const panel = byId(tab.getAttribute("aria-controls"));
      panel.hidden = panel.id !== name;
      tab.setAttribute("aria-selected", !panel.hidden);
    }
  }

  /** Bring the moment and all text up to date. */
  update() {
    this.question.update();
    this.#takeMoment();
    for (const view of [this.frame, this.strip, this.stage, this.panels[this.tab]]) view.update();
  }

  #takeMoment() {
    this.moment = momentAt(this.source.timeline, this.source.time, this.numbers);
    this.#shownRevision = this.source.revision;
  }

  /** Handle one of the browser's frames. Nothing is drawn unless it has changed. */
  #tick(now) {
    requestAnimationFrame((later) => this.#tick(later));
    if (now < this.#restUntil) return;
    const { source } = this;
    const startedAt = performance.now();
    const seconds = (now - this.#tickedAt) / 1000;
    this.#tickedAt = now;

    source.advance(seconds);
    const timeMoved = Math.abs(source.time - this.moment.time) > SAME_MOMENT_SECONDS;
    const momentChanged = timeMoved || source.revision !== this.#shownRevision;
    if (now - this.#updatedAt >= UPDATE_MILLISECONDS) {
      this.#updatedAt = now;
      this.update();
    } else if (momentChanged) {
      this.#takeMoment();
    }

    const cameraMoved = this.stage.glide(seconds);
    if (!cameraMoved && !momentChanged && !this.#needsDrawing) return;
    this.#needsDrawing = false;
    for (const view of [this.stage, this.strip, this.panels[this.tab]]) view.draw?.();
    // The page rests for as long as it has worked, so that a slow machine keeps time for the match.
    const worked = performance.now() - startedAt;
    this.#restUntil = now + 2 * worked;
  }
}

async function start() {
  try {
    return new App(await ask("session"));
  } catch (error) {
    announce("alert", error.message);
  }
}

export const started = start(); // gives the app to the browser's console, and to tests
