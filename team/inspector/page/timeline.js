// What has been observed, by time. The live page and the replay both look at one moment of it.
// Times are the team's, which never stops. People are shown the game's, which `gameTime` gives.

import { clock } from "./dom.js";

const MAX_MESSAGES = 40000; // more than both teams can say in a match
const MAX_NOTICES = 500;
const FRESH = { snapshot: 1.5, skeleton: 0.6, scene: 1.5, health: Infinity }; // seconds for which one stays true

/** How many of `items` are at or before `time`. */
export function countUpTo(items, time) {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (items[middle].time <= time + 1e-6) low = middle + 1;
    else high = middle;
  }
  return low;
}

export const during = (items, start, end) => items.slice(countUpTo(items, start), countUpTo(items, end));

/** In order of time, unless it is there already: one with its time and its values for `keys`. */
function insert(items, item, keys = []) {
  const at = countUpTo(items, item.time);
  for (let index = at - 1; index >= 0 && items[index].time === item.time; index--) {
    if (keys.every((key) => items[index][key] === item[key])) return;
  }
  items.splice(at, 0, item);
}

export class Timeline {
  #series = new Map();
  messages = [];
  notices = [];
  incidents = [];
  touches = []; // of the ball
  clocks = []; // each start and stop of the game's clock
  status = {};
  side = "left"; // ours

  add(item) {
    if (item.kind === "snapshot") this.side = item.side;
    if (item.kind === "status") this.status = item;
    else if (item.kind === "message") insert(this.messages, item, ["team", "text"]);
    else if (item.kind === "notice") insert(this.notices, item, ["event", "detail", "number"]);
    else if (item.kind === "incident") insert(this.incidents, item, ["what", "side", "number"]);
    else if (item.kind === "touch") this.#addTouch(item);
    else if (item.kind === "clock") insert(this.clocks, item);
    else insert(this.series(item.kind, item.number), item);
    if (this.messages.length > MAX_MESSAGES) this.messages.splice(0, MAX_MESSAGES / 20);
    if (this.notices.length > MAX_NOTICES) this.notices.shift();
  }

  /** A live touch is told at once, and again with its outcome. */
  #addTouch(touch) {
    const known = this.touches[countUpTo(this.touches, touch.time) - 1];
    if (known?.time !== touch.time) insert(this.touches, touch);
    else if (known.ending === "unknown") Object.assign(known, touch);
  }

  gameTime(time) {
    const reading = this.clocks[Math.max(0, countUpTo(this.clocks, time) - 1)];
    return reading ? reading.game_time + (reading.running ? time - reading.time : 0) : 0;
  }

  /** The game's clock at `time`, as text. */
  label(time, digits = 1) {
    return clock(this.gameTime(time), digits);
  }

  /** Each multiple of `step` that the running game clock shows between two times, with when it does. */
  ticks(start, end, step) {
    return this.clocks.flatMap(({ time, game_time: shown, running }, index) => {
      const [from, to] = [Math.max(start, time), Math.min(end, this.clocks[index + 1]?.time ?? end)];
      const first = Math.ceil((shown + from - time - 0.3 * (from === time)) / step);
      const count = running && from < to ? Math.floor((shown + to - time - 0.3 * (to < end)) / step) - first + 1 : 0;
      return Array.from({ length: Math.max(0, count) }, (_, n) => (first + n) * step).map((game) => ({ time: time + game - shown, text: clock(game) }));
    });
  }

  series(kind, number = 0) {
    const key = `${kind} ${number}`;
    if (!this.#series.has(key)) this.#series.set(key, []);
    return this.#series.get(key);
  }

  /** The observation in force at `time`, the one after it, and how far `time` is from one to the other. */
  around(kind, number, time) {
    const items = this.series(kind, number);
    const count = countUpTo(items, time);
    const [before, after] = [items[count - 1], items[count]];
    if (!before || time - before.time > FRESH[kind]) return [];
    if (!after || after.time - before.time > FRESH[kind]) return [before, before, 0];
    return [before, after, (time - before.time) / (after.time - before.time)];
  }

  at(kind, number, time) {
    return this.around(kind, number, time)[0];
  }

  /** Forget the state outside a span. A player that has left keeps its last word on its health. */
  keep(start, end) {
    for (const items of this.#series.values()) {
      const last = items.at(-1);
      items.length = countUpTo(items, end - 1e-3);
      items.splice(0, countUpTo(items, start - 1e-3));
      if (!items.length && last?.on_field === false) items.push(last);
    }
  }
}
