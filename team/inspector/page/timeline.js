// What has been observed, by time. The live page and the replay both look at one moment of it.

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

function insert(items, item) {
  items.splice(countUpTo(items, item.time), 0, item);
}

export class Timeline {
  #series = new Map();
  messages = [];
  notices = [];
  status = {};

  add(item) {
    if (item.kind === "status") this.status = item;
    else if (item.kind === "message") this.#addMessage(item);
    else if (item.kind === "notice") this.#addNotice(item);
    else insert(this.series(item.kind, item.number), item);
  }

  #addMessage(message) {
    insert(this.messages, message);
    if (this.messages.length > MAX_MESSAGES) this.messages.splice(0, MAX_MESSAGES / 20);
  }

  #addNotice(notice) {
    if (this.notices.some((other) => ["time", "event", "detail", "number"].every((key) => other[key] === notice[key]))) return;
    insert(this.notices, notice);
    if (this.notices.length > MAX_NOTICES) this.notices.shift();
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
