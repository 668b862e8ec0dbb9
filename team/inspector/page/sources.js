// Where observations come from, and how time moves: with a running team, or through a file.

import { ask } from "./dom.js";
import { Timeline } from "./timeline.js";

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

class Source {
  timeline = new Timeline();
  time = 0;
  start = 0;
  end = 0;
  speed = 1;
  playing = true;
  trouble = null; // why nothing new is coming

  seek(time) {
    this.time = clamp(time, this.start, this.end);
  }

  toggle() {
    this.playing = !this.playing;
  }

  advance() {}

  follow() {}
}

const KEPT = 30; // seconds that a live page can go back
const LAG = 0.15; // so that there is a later observation to move towards

class Live extends Source {
  #socket;
  #followed;
  trouble = "Connecting to the team…";

  constructor() {
    super();
    this.#connect();
  }

  #connect() {
    const socket = (this.#socket = new WebSocket(new URL("api/live", location.href.replace(/^http/, "ws"))));
    socket.onopen = () => ([this.trouble, this.#followed] = [null, null]);
    socket.onmessage = (event) => this.#receive(JSON.parse(event.data));
    socket.onclose = () => {
      this.trouble = "Disconnected: the team has stopped, or cannot be reached. This is the last that was seen. Retrying…";
      setTimeout(() => this.#connect(), 1000);
    };
  }

  #receive(items) {
    const status = items.findLast((item) => item.kind === "status");
    if (status?.time < this.end - 1) [this.timeline, this.end, this.playing] = [new Timeline(), 0, true]; // a new team
    for (const item of items) {
      if (this.playing || ["message", "notice", "status"].includes(item.kind)) this.timeline.add(item);
    }
    if (!status || !this.playing) return;
    this.end = status.time;
    this.start = Math.max(0, this.end - KEPT);
    this.timeline.keep(this.start, Infinity);
  }

  /** Easing towards the newest moment is smooth at whatever pace the server runs. */
  advance(seconds) {
    const behind = Math.max(0, this.end - LAG) - this.time;
    if (this.playing) this.time += behind * (Math.abs(behind) > 2 ? 1 : Math.min(1, 6 * seconds));
  }

  seek(time) {
    this.playing = false;
    super.seek(time);
  }

  follow(number) {
    if (number === this.#followed || this.#socket.readyState !== WebSocket.OPEN) return;
    this.#socket.send(String((this.#followed = number)));
  }
}

const BLOCK = 2; // seconds in one request
const BEHIND = 4; // blocks kept, for "since when"
const AHEAD = 2;

class Replay extends Source {
  #loaded = new Set();
  #busy = false;
  #session;
  historyLoaded = false;

  constructor(session) {
    super();
    this.#session = session;
    this.end = session.end;
    this.time = Math.min(0.3, this.end);
    this.#loadHistory().catch((error) => (this.trouble = error.message));
  }

  async #loadHistory() {
    await this.#loadBlocks();
    while (this.#session.loading) {
      await new Promise((resolve) => setTimeout(resolve, 300));
      this.end = Object.assign(this.#session, await ask("session")).end;
    }
    for (const item of await ask("history")) this.timeline.add(item);
    this.historyLoaded = true;
  }

  /** The nearest missing block, one at a time, so that scrubbing never queues requests. */
  async #loadBlocks() {
    const here = Math.floor(this.time / BLOCK);
    const order = [0, -1, ...Array.from({ length: AHEAD }, (_, n) => n + 1), ...Array.from({ length: BEHIND }, (_, n) => -n - 1)];
    const exists = (block) => block >= 0 && (block + Number(Boolean(this.#session.loading))) * BLOCK <= this.end;
    const block = order.map((offset) => here + offset).find((each) => exists(each) && !this.#loaded.has(each));
    if (this.#busy || block === undefined) return;
    this.#busy = true;
    try {
      for (const item of await ask(`span?start=${block * BLOCK}&end=${(block + 1) * BLOCK}`)) this.timeline.add(item);
      this.#loaded = new Set([...this.#loaded, block].filter((each) => each >= here - BEHIND && each <= here + AHEAD));
      this.timeline.keep((here - BEHIND) * BLOCK, (here + AHEAD + 1) * BLOCK);
      this.trouble = null;
    } catch (error) {
      this.trouble = error.message;
      await new Promise((resolve) => setTimeout(resolve, 1000));
    }
    this.#busy = false;
  }

  get buffering() {
    return !this.#loaded.has(Math.floor(this.time / BLOCK));
  }

  advance(seconds) {
    this.#loadBlocks();
    if (!this.playing || this.buffering) return;
    this.seek(this.time + Math.min(seconds, 0.25) * this.speed);
    if (this.time >= this.end && !this.#session.loading) this.playing = false;
  }

  toggle() {
    if (!this.playing && this.time >= this.end) this.time = 0;
    super.toggle();
  }
}

export function openSource(session) {
  if (session.mode === "editor") return new Source();
  return session.mode === "live" ? new Live() : new Replay(session);
}
