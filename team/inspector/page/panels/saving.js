// What the two panels that edit a file, Formation and Settings, have in common.

const POLL_MILLISECONDS = 1000; // between two looks at a file

/** Return a function that calls `look` at most once a second and one at a time, however often it is called itself. */
export function throttled(look) {
  let dueAt = 0;
  return async () => {
    if (performance.now() < dueAt) return;
    dueAt = Infinity;
    await look();
    dueAt = performance.now() + POLL_MILLISECONDS;
  };
}

/** Return one text with each problem once, so that an old one hides no other. */
export const joinProblems = (...problems) => [...new Set(problems.filter(Boolean))].join(" ");

/** Makes one save at a time, and knows how the last one went. */
export class Saver {
  failure = null; // why the last save was refused, until the next edit
  busy = false;
  #app;
  #reloadsAtSave = null; // the team's count of reloads when the page last saved; null if it has not
  #queue = Promise.resolve();

  constructor(app) {
    this.#app = app;
  }

  /** What to say of the last save, or null. */
  get note() {
    if (this.#reloadsAtSave === null) return null;
    return this.#reloads > this.#reloadsAtSave ? "Saved, and the team follows it." : "Saved.";
  }

  get #reloads() {
    return this.#app.source.timeline.status.generation ?? 0;
  }

  /** Call after an edit, and when another file is shown. */
  forget() {
    this.failure = null;
    this.#reloadsAtSave = null;
  }

  /**
   * Call `write` once any save under way has ended, if it `isNeeded` then. So a double click saves once. Nothing is
   * written while a number in `form` is half typed.
   */
  save(form, { isNeeded, write }) {
    this.#queue = this.#queue.then(async () => {
      const inputs = [...form.querySelectorAll("input[type=number]")];
      const unfinished = inputs.find((input) => !Number.isFinite(input.valueAsNumber));
      if (unfinished) this.#fail(`“${unfinished.getAttribute("aria-label")}” is not a number, so nothing was saved.`);
      else if (isNeeded()) await this.#write(write);
      this.#app.refresh();
    });
  }

  async #write(write) {
    const reloads = this.#reloads;
    this.busy = true;
    try {
      await write();
      this.failure = null;
      this.#reloadsAtSave = reloads;
    } catch (error) {
      this.#fail(error.message);
    }
    this.busy = false;
  }

  #fail(reason) {
    this.failure = reason;
    this.#reloadsAtSave = null;
  }
}
