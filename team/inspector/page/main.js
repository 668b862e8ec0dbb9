// The page: one moment of one source, shown by the pitch and by one panel.

import { announce, ask, byId, element } from "./dom.js";
import { startFormation } from "./formation.js";
import { startFrame } from "./frame.js";
import { startHealth } from "./health.js";
import { momentAt } from "./moment.js";
import { startPitch } from "./pitch.js";
import { startPlayer } from "./player.js";
import { openSource } from "./sources.js";
import { startTraffic } from "./traffic.js";
import { startVotes } from "./votes.js";

const DRAW_EVERY = 30; // milliseconds
const UPDATE_EVERY = 250; // for text, which nobody can read faster
const PLAYER_KEYS = "1234567890-";
const FIRST_TAB = { editor: "formation", log: "health" };

class App {
  chosen = null;
  #tabs = [...document.querySelectorAll("[role=tab]")];
  #drawn = 0;
  #updated = 0;
  #dragged = 0;

  constructor(session) {
    this.session = session;
    this.numbers = Array.from({ length: session.team_size }, (_, index) => index + 1);
    this.source = openSource(session);
    this.moment = momentAt(this.source.timeline, 0, this.numbers);
    [this.frame, this.drawPitch, this.player] = [startFrame(this), startPitch(this), startPlayer(this)];
    this.panels = { traffic: startTraffic(this), votes: startVotes(this), formation: startFormation(this), health: startHealth(this) };
    for (const tab of this.#tabs) tab.onclick = () => this.show(tab.getAttribute("aria-controls"));
    this.show(Object.hasOwn(this.panels, location.hash.slice(1)) ? location.hash.slice(1) : (FIRST_TAB[session.mode] ?? "traffic"));
    addEventListener("keydown", (event) => this.#press(event));
    for (const type of ["click", "input", "change", "keydown", "pointerup"]) addEventListener(type, () => (this.#updated = 0));
    byId("board").addEventListener("pointermove", () => (this.#dragged = performance.now()));
    requestAnimationFrame((now) => this.#tick(now));
  }

  choose(number) {
    this.chosen = number;
  }

  explain(number) {
    this.choose(number);
    this.show("votes");
  }

  playerLink(number, where) {
    return element("button", { class: "link", "data-key": `${where} ${number}`, onclick: () => this.choose(number) }, number);
  }

  truthAt(time) {
    return momentAt(this.source.timeline, time, [this.moment.minds[0].number]).truth;
  }

  show(name) {
    this.tab = name;
    history.replaceState(null, "", `#${name}`);
    for (const tab of this.#tabs) {
      const panel = byId(tab.getAttribute("aria-controls"));
      panel.hidden = panel.id !== name;
      tab.setAttribute("aria-selected", !panel.hidden);
    }
    const editing = name === "formation";
    byId("board").hidden = !editing;
    for (const id of ["pitch", "layers", "empty"]) byId(id).hidden = editing;
    for (const id of ["squad", "player"]) byId(id).hidden = editing || this.session.mode in FIRST_TAB;
  }

  #tick(now) {
    requestAnimationFrame((later) => this.#tick(later));
    if (now - this.#drawn < DRAW_EVERY) return;
    this.source.advance((now - this.#drawn) / 1000);
    this.#drawn = now;
    const moving = this.tab === "formation" ? now - this.#dragged < UPDATE_EVERY : Math.abs(this.source.time - this.moment.time) > 0.01;
    if (!moving && now - this.#updated < UPDATE_EVERY) return;
    this.moment = momentAt(this.source.timeline, this.source.time, this.numbers);
    const views = [this.frame, this.panels[this.tab], ...(byId("player").hidden ? [] : [this.player])];
    if (this.tab !== "formation") this.drawPitch();
    for (const view of views) view.draw?.();
    if (now - this.#updated < UPDATE_EVERY) return;
    this.#updated = now;
    for (const view of views) view.update();
  }

  #press(event) {
    const { key, target } = event;
    if (event.ctrlKey || event.metaKey) {
      const id = { s: "save", z: event.shiftKey ? "redo" : "undo", y: "redo" }[key.toLowerCase()];
      if (!id || this.tab !== "formation") return;
      event.preventDefault();
      return byId(id).click();
    }
    const typing = target.matches("select, input:not([type=checkbox], [type=range])");
    if (event.defaultPrevented || event.altKey || typing || (key === " " && target.matches("button, input[type=checkbox]"))) return;
    const action = this.#actionFor(event);
    if (action) event.preventDefault();
    action?.();
  }

  #actionFor(event) {
    const { key } = event;
    const tab = Object.keys(this.panels).find((name) => name[0] === key.toLowerCase());
    if (tab) return () => this.show(tab);
    if (PLAYER_KEYS.includes(key)) return () => this.choose(PLAYER_KEYS.indexOf(key) + 1);
    if (key === "Escape" && this.chosen) return () => this.choose(null);
    return {
      " ": () => this.source.toggle(),
      ArrowLeft: () => this.frame.step(-1, event),
      ArrowRight: () => this.frame.step(1, event),
      w: () => this.explain(this.moment.hero),
      "/": () => (this.show("traffic"), byId("search").focus()),
    }[key];
  }
}

async function start() {
  try {
    new App(await ask("session"));
  } catch (error) {
    announce("alert", error.message);
  }
}

start();
