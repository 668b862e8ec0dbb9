// The page: one moment of one source, shown by the stage and by one panel. Nothing is drawn unless it has changed.

import { announce, ask, byId, element } from "./dom.js";
import { startFrame } from "./frame.js";
import { momentAt } from "./moment.js";
import { startEvents } from "./panels/events.js";
import { startFormation } from "./panels/formation.js";
import { startHealth } from "./panels/health.js";
import { startPlayer } from "./panels/player.js";
import { startPlots } from "./panels/plots.js";
import { startSettings } from "./panels/settings.js";
import { startTraffic } from "./panels/traffic.js";
import { startVotes } from "./panels/votes.js";
import { KickQuestion, LEAD_IN } from "./question.js";
import { openSource } from "./sources.js";
import { Stage } from "./stage/stage.js";
import { startStrip } from "./strip.js";

const UPDATE_EVERY = 250; // milliseconds, for text, which nobody can read faster
const REST = 1; // after drawing, the page rests for this many times as long, so a slow machine keeps time for the match
const PLAYER_KEYS = "1234567890-";
const TAB_KEYS = { e: "events", v: "votes", t: "traffic", p: "plots", f: "formation", s: "settings", h: "health" };
const PANELS = {
  events: startEvents, player: startPlayer, votes: startVotes, traffic: startTraffic,
  plots: startPlots, formation: startFormation, settings: startSettings, health: startHealth,
};
const ONLY_TABS = { editor: ["formation", "settings"], log: ["events", "plots", "formation", "settings"] };

/** The parameters of the page's address: `time` in seconds, `speed`, `player` for the camera, and `repeat`. */
function openingIn(query) {
  const numbers = [...new URLSearchParams(query)].map(([name, value]) => [name, Number(value)]);
  return Object.fromEntries(numbers.filter(([name, value]) => Number.isFinite(value) && (name === "time" ? value >= 0 : value > 0)));
}

class App {
  chosen = null;
  hiddenKinds = new Set(["pass", "kick"]); // of events
  #tabs = [...document.querySelectorAll("[role=tab]")];
  #dirty = true;
  #revision = 0;
  #ticked = 0;
  #restUntil = 0;
  #updated = 0;
  #tabbing = false; // the focus was last moved by the keyboard

  constructor(session) {
    this.session = session;
    this.numbers = Array.from({ length: session.team_size }, (_, index) => index + 1);
    const opening = openingIn(location.search);
    this.source = openSource(session, opening);
    this.question = new KickQuestion(this.source);
    this.moment = momentAt(this.source.timeline, 0, this.numbers);
    [this.stage, this.frame, this.strip] = [new Stage(this), startFrame(this), startStrip(this)];
    const names = ONLY_TABS[session.mode] ?? Object.keys(PANELS);
    this.panels = Object.fromEntries(names.map((name) => [name, PANELS[name](this)]));
    for (const tab of this.#tabs) {
      tab.hidden = !names.includes(tab.getAttribute("aria-controls"));
      tab.onclick = () => this.show(tab.getAttribute("aria-controls"));
    }
    document.body.classList.add(session.mode);
    this.show(names.includes(location.hash.slice(1)) ? location.hash.slice(1) : names[0]);
    if (this.numbers.includes(opening.player)) {
      this.choose(opening.player);
      this.stage.camera.follow("player", this.stage.solid);
    }
    addEventListener("keydown", (event) => this.#press(event));
    addEventListener("keyup", (event) => this.#pauses(event) && event.preventDefault()); // or a button would be clicked too
    addEventListener("pointerdown", () => (this.#tabbing = false));
    for (const type of ["click", "input", "change", "keydown", "pointerup", "resize"]) addEventListener(type, () => this.refresh());
    new ResizeObserver(() => this.redraw()).observe(byId("stage"));
    requestAnimationFrame((now) => this.#tick(now));
  }

  /** The player that the panels are about: the one whose touch is explained, the chosen one, or the Hero. */
  get featured() {
    const { touch } = this.question;
    if (touch?.side === this.moment.side && this.moment.mind(touch.number)) return this.moment.mind(touch.number);
    return this.moment.mind(this.chosen ?? this.moment.hero) ?? (this.chosen ? null : this.moment.minds[0]);
  }

  /** The events of the kinds that are turned on. */
  get incidents() {
    return this.source.timeline.incidents.filter(({ what }) => !this.hiddenKinds.has(what));
  }

  redraw() {
    this.#dirty = true;
  }

  refresh() {
    [this.#dirty, this.#updated] = [true, 0];
  }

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
    this.question.ask();
    this.show("player");
  }

  /** Play from a few seconds before an event. */
  relive(incident) {
    this.source.seek(incident.time - LEAD_IN);
    this.source.playing = true;
    this.question.drop();
    this.question.noteEvent(incident);
    this.stage.attend(incident);
  }

  playerLink(number, where) {
    return element("button", { class: "link", "data-key": `${where} ${number}`, onclick: () => this.choose(number) }, number);
  }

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
    this.#takeMoment(this.source.time);
    for (const view of [this.frame, this.strip, this.stage, this.panels[this.tab]]) view.update();
  }

  #takeMoment(time) {
    this.moment = momentAt(this.source.timeline, time, this.numbers);
    this.#revision = this.source.revision;
  }

  #tick(now) {
    requestAnimationFrame((later) => this.#tick(later));
    if (now < this.#restUntil) return;
    const [{ source }, seconds, started] = [this, (now - this.#ticked) / 1000, performance.now()];
    this.#ticked = now;
    source.advance(seconds);
    const moved = Math.abs(source.time - this.moment.time) > 0.004 || source.revision !== this.#revision;
    if (now - this.#updated >= UPDATE_EVERY) {
      this.#updated = now;
      this.update();
    } else if (moved) this.#takeMoment(source.time);
    if (this.stage.glide(seconds) || moved || this.#dirty) {
      this.#dirty = false;
      for (const view of [this.stage, this.strip, this.panels[this.tab]]) view.draw?.();
      this.#restUntil = now + (1 + REST) * (performance.now() - started);
    }
  }

  /** Space pauses, unless it is typed, or the user has reached a control by the keyboard and means to press that. */
  #pauses({ key, target }) {
    if (key !== " " || target.matches("input[type=search]")) return false;
    return !this.#tabbing || !target.matches("button, summary, select, input[type=checkbox]") || Boolean(target.closest("#incidents"));
  }

  #press(event) {
    const { key, target } = event;
    if (key === "Tab") this.#tabbing = true;
    if (event.ctrlKey || event.metaKey) {
      const name = { s: "save", z: event.shiftKey ? "redo" : "undo", y: "redo" }[key.toLowerCase()];
      const action = this.panels[this.tab][name];
      if (action) event.preventDefault();
      return action?.();
    }
    const typing = key === " " ? !this.#pauses(event) : target.matches("select, input:not([type=checkbox], #scrub)");
    if (event.defaultPrevented || event.altKey || typing) return;
    const action = this.#actionFor(event);
    if (action) event.preventDefault();
    action?.();
  }

  #actionFor(event) {
    const { key } = event;
    const number = PLAYER_KEYS.indexOf(key) + 1;
    if (TAB_KEYS[key.toLowerCase()]) return () => this.show(TAB_KEYS[key.toLowerCase()]);
    if (this.numbers.includes(number)) return () => this.choose(number);
    if (key === "Escape" && (this.chosen || this.question.asked)) return () => this.choose(null);
    const start = this.source.time + LEAD_IN;
    const jumpTo = (incident) => incident && this.relive(incident);
    return {
      " ": () => this.source.toggle(),
      ArrowLeft: () => this.frame.step(-1, event),
      ArrowRight: () => this.frame.step(1, event),
      "[": () => jumpTo(this.incidents.findLast(({ time }) => time < start - 1.5)),
      "]": () => jumpTo(this.incidents.find(({ time }) => time > start + 0.1)),
      d: () => this.stage.setSolid(!this.stage.solid),
      k: () => this.explainKick(),
      l: () => this.source.goLive?.(),
      w: () => this.explainHero(this.moment.hero),
      "/": () => (this.show("traffic"), byId("search").focus()),
    }[key];
  }
}

async function start() {
  try {
    return new App(await ask("session"));
  } catch (error) {
    announce("alert", error.message);
  }
}

export const started = start(); // the app, for the console and for tests
