// What the panels that edit a file share.

const LOOK_EVERY = 1000; // milliseconds between two looks at a file

/** `look`, at most once a second and one at a time, however often the result is called. */
export function every(look) {
  let due = 0;
  return async () => {
    if (performance.now() < due) return;
    due = Infinity;
    await look();
    due = performance.now() + LOOK_EVERY;
  };
}

/** Saves one at a time, and knows how the last one went. */
export class Saver {
  failure = null; // why the last save was refused, until the next edit
  busy = false;
  #app;
  #savedIn = null; // the team's count of reloads when the page last saved
  #queue = Promise.resolve();

  constructor(app) {
    this.#app = app;
  }

  get note() {
    if (this.#savedIn === null) return null;
    return this.#app.source.timeline.status.generation > this.#savedIn ? "Saved, and the team follows it." : "Saved.";
  }

  /** Call for an edit, and when another file is shown. */
  forget() {
    this.failure = this.#savedIn = null;
  }

  /** Run `write` once any save under way has ended, if `isNeeded` then. A double click so saves once. */
  save(form, isNeeded, write) {
    this.#queue = this.#queue.then(async () => {
      const unfinished = [...form.querySelectorAll("input[type=number]")].find((input) => !Number.isFinite(input.valueAsNumber));
      if (unfinished) [this.failure, this.#savedIn] = [`“${unfinished.getAttribute("aria-label")}” is not a number, so nothing was saved.`, null];
      else if (isNeeded()) await this.#write(write);
      this.#app.refresh();
    });
  }

  async #write(write) {
    const { generation = 0 } = this.#app.source.timeline.status;
    this.busy = true;
    this.failure = await write().then(() => null, (error) => error.message);
    this.#savedIn = this.failure ? null : generation;
    this.busy = false;
  }
}

/** Each problem once, so that an old one hides no other. */
export const allOf = (...problems) => [...new Set(problems.filter(Boolean))].join(" ");
