// All that has been observed, in order of time. team/observation/kinds.py lists the kinds and their fields.
// Times are seconds on the team's clock, which never stops. People are shown the game's clock, which `gameTime` gives.

import { clock } from "./dom.js";

const MAX_MESSAGES = 40000; // more than both teams can say in a match
const MAX_NOTICES = 500;
const VALID_SECONDS = { snapshot: 1.5, skeleton: 0.6, scene: 1.5, health: Infinity }; // for which one stays true
const TICK_MARGIN = 0.3; // seconds by which a reading of the clock can be late, or early when the clock stops

/** Return how many of `items`, which are in order of time, are at or before `time`. */
export function countUpTo(items, time) {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    if (items[middle].time <= time + 1e-6) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Return the last of `items` that is at or before `time`, or undefined. */
export const lastUpTo = (items, time) => items[countUpTo(items, time) - 1];

/** Return the items after `start`, up to and with `end`. */
export const during = (items, start, end) => items.slice(countUpTo(items, start), countUpTo(items, end));

/** Insert `item` in order of time, unless one with its time and with its values for `keys` is there already. */
function insert(items, item, keys = []) {
  const at = countUpTo(items, item.time);
  for (let index = at - 1; index >= 0 && items[index].time === item.time; index--) {
    if (keys.every((key) => items[index][key] === item[key])) return;
  }
  items.splice(at, 0, item);
}

export class Timeline {
  messages = [];
  notices = [];
  incidents = [];
  touches = []; // of the ball
  clocks = []; // a reading for each start and stop of the game's clock
  status = {}; // the latest from a running team
  side = "left"; // ours
  #series = new Map(); // the snapshots, skeletons, scenes and health reports, by kind and player

  add(item) {
    if (item.kind === "snapshot") this.side = item.side;
    if (item.kind === "status") this.status = item;
    else if (item.kind === "message") insert(this.messages, item, ["team", "text"]);
    else if (item.kind === "notice") insert(this.notices, item, ["event", "detail", "number"]);
    else if (item.kind === "incident") insert(this.incidents, item, ["what", "side", "number", "detail"]);
    else if (item.kind === "touch") this.#addTouch(item);
    else if (item.kind === "clock") insert(this.clocks, item);
    else insert(this.series(item.kind, item.number), item);
    if (this.messages.length > MAX_MESSAGES) this.messages.splice(0, MAX_MESSAGES / 20);
    if (this.notices.length > MAX_NOTICES) this.notices.shift();
  }

  /** A live touch is told at once, and again when its outcome is known. */
  #addTouch(touch) {
    const known = lastUpTo(this.touches, touch.time);
    if (known?.time !== touch.time) insert(this.touches, touch);
    else if (known.ending === "unknown") Object.assign(known, touch);
  }

  /** Return the seconds on the game's clock at `time`. */
  gameTime(time) {
    const reading = lastUpTo(this.clocks, time) ?? this.clocks[0];
    if (!reading) return 0;
    return reading.game_time + (reading.running ? time - reading.time : 0);
  }

  /** Return the game's clock at `time` as text, like 1:07.5. */
  label(time, digits = 1) {
    return clock(this.gameTime(time), digits);
  }

  /** Return the marks for an axis of time: each multiple of `step` that the running game clock shows, and when. */
  ticks(start, end, step) {
    const ticks = [];
    for (const [index, reading] of this.clocks.entries()) {
      const from = Math.max(start, reading.time);
      const to = Math.min(end, this.clocks[index + 1]?.time ?? end);
      if (!reading.running || from >= to) continue;
      const offset = reading.game_time - reading.time; // from the team's clock to the game's
      const first = from + offset - (from === reading.time ? TICK_MARGIN : 0);
      const last = to + offset - (to < end ? TICK_MARGIN : 0);
      for (let shown = step * Math.ceil(first / step); shown <= last; shown += step) {
        ticks.push({ time: shown - offset, text: clock(shown) });
      }
    }
    return ticks;
  }

  /** Return the observations of one kind and one player. Scenes belong to no player. */
  series(kind, number = 0) {
    const key = `${kind} ${number}`;
    if (!this.#series.has(key)) this.#series.set(key, []);
    return this.#series.get(key);
  }

  /** Return the observation that holds at `time`, the next one, and the share of the way between them. */
  around(kind, number, time) {
    const items = this.series(kind, number);
    const count = countUpTo(items, time);
    const before = items[count - 1];
    const after = items[count];
    if (!before || time - before.time > VALID_SECONDS[kind]) return [];
    if (!after || after.time - before.time > VALID_SECONDS[kind]) return [before, before, 0];
    return [before, after, (time - before.time) / (after.time - before.time)];
  }

  /** Return the observation that holds at `time`, or undefined. */
  at(kind, number, time) {
    return this.around(kind, number, time)[0];
  }

  /** Forget the series outside a span. A player that has left the field keeps the report that says so. */
  keep(start, end) {
    for (const items of this.#series.values()) {
      const last = items.at(-1);
      items.length = countUpTo(items, end - 1e-3);
      items.splice(0, countUpTo(items, start - 1e-3));
      if (!items.length && last?.on_field === false) items.push(last);
    }
  }
}
