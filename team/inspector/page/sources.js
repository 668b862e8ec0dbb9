// Where observations come from, and how time moves: through a file, or with a running team.
// All times are seconds on the team's clock, unless a name says otherwise.

import { ask } from "./dom.js";
import { Timeline } from "./timeline.js";
import { clamp } from "./vectors.js";

// A match is fetched in blocks, and only those round the moment shown are held.
const BLOCK_SECONDS = 2;
const BLOCKS_AHEAD = 2;
const BLOCKS_BEHIND = 8;
const FETCH_ORDER = [0, -1, 1, 2, -2, -3, -4, -5, -6, -7, -8]; // those blocks, counted from the one shown
const KINDS_KEPT_WHOLE = ["message", "notice", "incident", "touch", "end", "clock", "status"]; // for the whole match

const FIRST_MOMENT = 0.3; // seconds into a file, by when every player has been heard from
const LONGEST_STEP = 0.25; // seconds that one frame may take, so that a page that was hidden skips nothing
const LIVE_LAG = 0.3; // seconds behind the newest observation, so that there is a later one to move towards
const LIVE_EASING = 4; // the share of its distance to the newest moment that the page makes up in a second
const TOUCH_LAG = 1.2; // seconds after which a live touch has been told
const SILENCE_MILLISECONDS = 2000; // without a new cycle, after which the match no longer counts as live
const RETRY_MILLISECONDS = 1000;
const POLL_MILLISECONDS = 700; // between two looks at a log that is still being read
const MATCH_OVER = "match over"; // the event of the team's notice, as in team/inspector/pipes.py

export const HELD_SECONDS = BLOCKS_BEHIND * BLOCK_SECONDS;

const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** A source with no observations, as the editor has. The others build on it. */
class Source {
  timeline = new Timeline();
  time = 0; // of the moment shown
  end = 0;
  speed = 1;
  playing = true;
  trouble = null; // a sentence on why nothing new is coming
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

  toggle() {
    this.playing = !this.playing;
  }

  /** Tell whether every touch of the ball up to a time has arrived. */
  knowsTouchesUpTo() {
    return true;
  }

  /** Move the time on, by the seconds that have passed in the browser. */
  advance() {}
}

/** A source that holds a few blocks round the moment shown, and fetches more as that moves. */
class BufferedSource extends Source {
  loaded = new Set(); // the indices of the blocks that are held
  #fetching = false;

  /** The index of the block with the moment shown. */
  get block() {
    return Math.floor(this.time / BLOCK_SECONDS);
  }

  get buffering() {
    return !this.loaded.has(this.block) && !this.trouble;
  }

  /** The time up to which observations are held. */
  get horizon() {
    return (this.block + BLOCKS_AHEAD + 1) * BLOCK_SECONDS;
  }

  exists(block) {
    return block >= 0 && block * BLOCK_SECONDS <= this.end;
  }

  dropDistantBlocks() {
    this.loaded = new Set([...this.loaded].filter((block) => FETCH_ORDER.includes(block - this.block)));
    this.timeline.keep((this.block - BLOCKS_BEHIND) * BLOCK_SECONDS, this.horizon);
  }

  /** Fetch the nearest missing block. Only one is asked for at a time, so that scrubbing never queues requests. */
  async load() {
    const wanted = FETCH_ORDER.map((offset) => this.block + offset);
    const block = wanted.find((each) => this.exists(each) && !this.loaded.has(each));
    if (this.#fetching || block === undefined) return;
    this.#fetching = true;
    try {
      const start = block * BLOCK_SECONDS;
      for (const item of await ask(`span?start=${start}&end=${start + BLOCK_SECONDS}`)) this.timeline.add(item);
      this.loaded.add(block);
      this.dropDistantBlocks();
      this.trouble = null;
      this.revision++;
    } catch (error) {
      this.trouble ??= error.message;
      await sleep(RETRY_MILLISECONDS);
    }
    this.#fetching = false;
  }

  advance(seconds) {
    this.load();
    if (!this.playing || this.buffering) return;
    this.time = Math.min(this.end, this.time + Math.min(seconds, LONGEST_STEP) * this.speed);
  }
}

/** A recording or a monitor log. */
class Replay extends BufferedSource {
  historyLoaded = false; // all the events and all the messages have arrived
  #touchesLoaded = false;
  #session;
  #start;
  #repeats;

  /** The second argument says where to start, how fast to play, and whether to start there again at the end. */
  constructor(session, { time = FIRST_MOMENT, speed = 1, repeat = false }) {
    super();
    this.#session = session;
    this.#start = session.loading ? time : Math.min(time, session.end);
    this.#repeats = repeat;
    this.time = this.#start;
    this.end = session.end;
    this.speed = speed;
    this.#loadHistory().catch((error) => (this.trouble = error.message));
  }

  /** The inspector may still be reading a log. Its events are then fetched again and again, as they grow. */
  async #loadHistory() {
    await this.load();
    while (this.#session.loading) {
      await this.#fetch("history");
      await sleep(POLL_MILLISECONDS);
      Object.assign(this.#session, await ask("session"));
      this.end = this.#session.end;
    }
    await this.#fetch("history");
    this.#touchesLoaded = true;
    await this.#fetch("traffic");
    this.historyLoaded = true;
  }

  async #fetch(route) {
    for (const item of await ask(route)) this.timeline.add(item);
    this.revision++;
  }

  knowsTouchesUpTo() {
    return this.#touchesLoaded;
  }

  /** While a log is being read, its last block is not whole yet. */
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
    if (!this.playing && this.time >= this.end) this.seek(0);
    super.toggle();
  }
}

/** A running team. The page stays with the newest moment until the user goes back, and is then a growing replay. */
class Live extends BufferedSource {
  atNewest = true;
  trouble = "Connecting to the team…";
  over = false; // the team has said that no more will be played
  #lastCycleAt = performance.now();
  #newestPhase = null; // of the play mode

  constructor() {
    super();
    this.#connect();
  }

  /** The seconds for which the players have had nothing from the server. It is 0 while the match goes on. */
  get silence() {
    const waited = performance.now() - this.#lastCycleAt;
    return waited > SILENCE_MILLISECONDS ? waited / 1000 : 0;
  }

  /** A team on another's server is not told that the match is over. It hears the final whistle, and then nothing. */
  get finished() {
    return this.over || (this.#newestPhase === "GameOver" && this.#isStalled);
  }

  get #isStalled() {
    return Boolean(this.silence || this.trouble);
  }

  get #newest() {
    return Math.max(0, this.end - LIVE_LAG);
  }

  knowsTouchesUpTo(time) {
    return this.end >= time + TOUCH_LAG || this.over || this.#isStalled;
  }

  #connect() {
    const socket = new WebSocket(new URL("api/live", location.href.replace(/^http/, "ws")));
    socket.onopen = () => (this.trouble = null);
    socket.onmessage = (event) => this.#receive(JSON.parse(event.data));
    socket.onclose = () => {
      this.trouble =
        "Disconnected: the team has stopped, or cannot be reached. This is the last that was seen. Retrying…";
      setTimeout(() => this.#connect(), RETRY_MILLISECONDS);
    };
  }

  #receive(items) {
    const status = items.findLast((item) => item.kind === "status");
    if (status) this.#followClock(status.time);
    for (const item of items) {
      if (KINDS_KEPT_WHOLE.includes(item.kind) || item.time < this.horizon) this.timeline.add(item);
      if (item.kind === "snapshot") this.#newestPhase = item.game.phase;
      if (item.kind === "notice" && item.event === MATCH_OVER && !this.over) this.#endAt(item.time);
    }
    if (this.atNewest) this.dropDistantBlocks();
  }

  #followClock(teamTime) {
    const isAnotherTeam = teamTime < this.end - 1; // a team's clock never goes back
    if (isAnotherTeam) {
      Object.assign(this, { timeline: new Timeline(), end: 0, atNewest: true, playing: true, over: false });
    }
    if (teamTime > this.end && !this.over) {
      this.end = teamTime;
      this.#lastCycleAt = performance.now();
    }
    if (this.atNewest && Math.abs(this.end - this.time) > BLOCK_SECONDS) this.time = this.#newest;
  }

  /** From now on the match is a replay like any other. */
  #endAt(time) {
    if (this.atNewest) Object.assign(this, { time, playing: false });
    Object.assign(this, { over: true, end: time, atNewest: false });
    this.loaded.clear();
  }

  /** Easing towards the newest moment is smooth at whatever pace the server runs. */
  advance(seconds) {
    const hasCaughtUp = this.playing && !this.over && this.time >= this.#newest;
    if (this.atNewest) this.time += (this.#newest - this.time) * Math.min(1, LIVE_EASING * seconds);
    else if (hasCaughtUp) this.goLive();
    else super.advance(seconds);
    if (this.over && this.time >= this.end) this.playing = false;
  }

  goLive() {
    if (this.over) return this.seek(this.end);
    Object.assign(this, { atNewest: true, playing: true, speed: 1, time: this.#newest });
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
