// Where observations come from, and how time moves: through a file, or with a running team.

import { ask } from "./dom.js";
import { Timeline } from "./timeline.js";
import { clamp } from "./vectors.js";

const BLOCK = 2; // seconds in one request
const AHEAD = 2; // blocks that are held round the moment shown
const BEHIND = 8;
const NEAREST_FIRST = [0, -1, ...Array.from({ length: AHEAD }, (_, n) => n + 1), ...Array.from({ length: BEHIND - 1 }, (_, n) => -n - 2)];
const LASTING = ["message", "notice", "incident", "touch", "end", "clock", "status"]; // kinds that are held for the whole match
const FIRST_MOMENT = 0.3; // seconds into a file, by when every player has been heard from
const LAG = 0.3; // seconds behind the newest, so that there is a later observation to move towards
const SILENCE = 2000; // milliseconds without a new cycle, after which the match no longer counts as live
const TOUCH_LAG = 1.2; // seconds after which a live touch has been told
const MATCH_OVER = "match over"; // the event of the team's notice

export const HELD_SECONDS = BEHIND * BLOCK;

const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

class Source {
  timeline = new Timeline();
  time = 0;
  end = 0;
  speed = 1;
  playing = true;
  trouble = null; // why nothing new is coming
  revision = 0; // counts the arrivals that can change what is shown
  jumps = 0; // counts the times that the user has gone to another moment

  seek(time) {
    const wanted = clamp(time, 0, this.end);
    if (wanted !== this.time) this.jumps++;
    this.time = wanted;
  }

  pause() {
    if (this.playing) this.toggle();
  }

  knowsTouchesUpTo() {
    return true;
  }

  toggle() {
    this.playing = !this.playing;
  }

  advance() {}
}

/** Holds a few seconds round the moment shown, and asks for more as that moves. */
class Spooled extends Source {
  loaded = new Set();
  #busy = false;

  get block() {
    return Math.floor(this.time / BLOCK);
  }

  get buffering() {
    return !this.loaded.has(this.block) && !this.trouble;
  }

  get horizon() {
    return (this.block + AHEAD + 1) * BLOCK;
  }

  exists(block) {
    return block >= 0 && block * BLOCK <= this.end;
  }

  forgetTheDistant() {
    this.loaded = new Set([...this.loaded].filter((each) => NEAREST_FIRST.includes(each - this.block)));
    this.timeline.keep((this.block - BEHIND) * BLOCK, this.horizon);
  }

  /** The nearest missing block, one at a time, so that scrubbing never queues requests. */
  async load() {
    const block = NEAREST_FIRST.map((offset) => this.block + offset).find((each) => this.exists(each) && !this.loaded.has(each));
    if (this.#busy || block === undefined) return;
    this.#busy = true;
    try {
      for (const item of await ask(`span?start=${block * BLOCK}&end=${(block + 1) * BLOCK}`)) this.timeline.add(item);
      this.loaded.add(block);
      this.forgetTheDistant();
      this.trouble = null;
      this.revision++;
    } catch (error) {
      this.trouble ??= error.message;
      await pause(1000);
    }
    this.#busy = false;
  }

  advance(seconds) {
    this.load();
    if (this.playing && !this.buffering) this.time = Math.min(this.end, this.time + Math.min(seconds, 0.25) * this.speed);
  }
}

class Replay extends Spooled {
  #session;
  #start;
  #repeats;
  #storyLoaded = false;
  historyLoaded = false;

  /** `opening` says where to start, how fast, and whether to start there again at the end. */
  constructor(session, { time = FIRST_MOMENT, speed = 1, repeat = false }) {
    super();
    [this.#session, this.end, this.speed, this.#repeats] = [session, session.end, speed, repeat];
    this.time = this.#start = session.loading ? time : Math.min(time, this.end);
    this.#loadHistory().catch((error) => (this.trouble = error.message));
  }

  async #loadHistory() {
    await this.load();
    while (this.#session.loading) {
      await this.#fetch("history");
      await pause(700);
      this.end = Object.assign(this.#session, await ask("session")).end;
    }
    await this.#fetch("history");
    this.#storyLoaded = true;
    await this.#fetch("traffic");
    this.historyLoaded = true;
  }

  async #fetch(part) {
    for (const item of await ask(part)) this.timeline.add(item);
    this.revision++;
  }

  knowsTouchesUpTo() {
    return this.#storyLoaded;
  }

  exists(block) {
    return super.exists(block) && (!this.#session.loading || super.exists(block + 1));
  }

  advance(seconds) {
    super.advance(seconds);
    if (!this.playing || this.time < this.end || this.#session.loading) return;
    if (this.#repeats) this.seek(this.#start);
    else this.playing = false;
  }

  toggle() {
    if (!this.playing && this.time >= this.end) this.time = 0;
    super.toggle();
  }
}

/** It stays with the newest moment until the user goes back. It is then a replay whose end moves on. */
class Live extends Spooled {
  atNewest = true;
  trouble = "Connecting to the team…";
  over = false; // the team has said that no more will be played
  #movedAt = performance.now();
  #phase = null; // of the newest play mode

  constructor() {
    super();
    this.#connect();
  }

  /** For how many seconds the players have had nothing from the server; 0 while the match goes on. */
  get silence() {
    const waited = performance.now() - this.#movedAt;
    return waited > SILENCE ? waited / 1000 : 0;
  }

  /** A team on another's server is not told that the match is over, but hears the final whistle and then nothing. */
  get finished() {
    return this.over || (this.#phase === "GameOver" && Boolean(this.silence || this.trouble));
  }

  knowsTouchesUpTo(time) {
    return this.end >= time + TOUCH_LAG || this.over || Boolean(this.silence || this.trouble);
  }

  #connect() {
    const socket = new WebSocket(new URL("api/live", location.href.replace(/^http/, "ws")));
    socket.onopen = () => (this.trouble = null);
    socket.onmessage = (event) => this.#receive(JSON.parse(event.data));
    socket.onclose = () => {
      this.trouble = "Disconnected: the team has stopped, or cannot be reached. This is the last that was seen. Retrying…";
      setTimeout(() => this.#connect(), 1000);
    };
  }

  #receive(items) {
    const status = items.findLast((item) => item.kind === "status");
    if (status?.time < this.end - 1) Object.assign(this, { timeline: new Timeline(), end: 0, atNewest: true, playing: true, over: false }); // a new team
    if (status?.time > this.end && !this.over) [this.end, this.#movedAt] = [status.time, performance.now()];
    if (this.atNewest && Math.abs(this.end - this.time) > BLOCK) this.time = Math.max(0, this.end - LAG);
    for (const item of items) {
      if (LASTING.includes(item.kind) || item.time < this.horizon) this.timeline.add(item);
      if (item.kind === "snapshot") this.#phase = item.game.phase;
      if (item.kind === "notice" && item.event === MATCH_OVER && !this.over) this.#endAt(item.time);
    }
    if (this.atNewest) this.forgetTheDistant();
  }

  /** From now on it is a replay like any other. */
  #endAt(time) {
    if (this.atNewest) [this.time, this.playing] = [time, false];
    Object.assign(this, { over: true, end: time, atNewest: false });
    this.loaded.clear();
  }

  /** Easing towards the newest moment is smooth at whatever pace the server runs. */
  advance(seconds) {
    if (this.atNewest) this.time += (Math.max(0, this.end - LAG) - this.time) * Math.min(1, 4 * seconds);
    else if (this.playing && !this.over && this.time >= this.end - LAG) this.goLive();
    else super.advance(seconds);
    if (this.over && this.time >= this.end) this.playing = false;
  }

  goLive() {
    if (this.over) return this.seek(this.end);
    Object.assign(this, { atNewest: true, playing: true, speed: 1, time: Math.max(0, this.end - LAG) });
    this.loaded.clear();
    this.load();
  }

  seek(time) {
    this.atNewest = false;
    super.seek(time);
  }

  toggle() {
    this.atNewest = false;
    if (this.over && !this.playing && this.time >= this.end) this.seek(0);
    super.toggle();
  }
}

export function openSource(session, opening) {
  if (session.mode === "editor") return new Source();
  return session.mode === "live" ? new Live() : new Replay(session, opening);
}
