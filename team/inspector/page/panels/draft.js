// A formation while it is edited: its samples, their history, and what the server makes of them.

import { ask } from "../dom.js";

const rounded = (point) => point.map((value) => Math.round(100 * value) / 100);

export class Draft {
  ball = [0, 0];
  selected = null; // the index of the sample that the ball is on
  triangles = [];
  edits = 0; // counts the changes, undoing and redoing included
  problem = null; // why the samples as they stand are no formation
  #previewed = [];
  #past = [];
  #future = [];
  #saved;
  #stale = false;
  #asking = false;

  /** `redraw` is called when a preview has come. */
  constructor(key, { path, locked, stamp, formation }, ball, redraw) {
    Object.assign(this, { key, path, locked, stamp, base: stamp, redraw, formation, roles: formation.roles });
    this.samples = formation.samples.map((sample, origin) => ({ ...sample, origin }));
    this.#saved = this.#text();
    this.select(this.nearest(ball).index);
  }

  #formation() {
    return { ...this.formation, samples: this.samples.map(({ ball, positions }) => ({ ball, positions })) };
  }

  #text() {
    return JSON.stringify(this.#formation());
  }

  get changed() {
    return this.#text() !== this.#saved;
  }

  get canUndo() {
    return this.#past.length > 0;
  }

  get canRedo() {
    return this.#future.length > 0;
  }

  /** Each role's position for the ball. */
  get positions() {
    const sample = this.samples[this.selected];
    return sample ? this.roles.map(({ name }) => sample.positions[name]) : this.#previewed;
  }

  nearest([x, y]) {
    const distances = this.samples.map(({ ball }) => Math.hypot(ball[0] - x, ball[1] - y));
    const distance = Math.min(...distances);
    return { index: distances.indexOf(distance), distance };
  }

  select(index) {
    [this.selected, this.ball] = [index, this.samples[index].ball];
    this.#preview();
  }

  /** Look at another position of the ball, or at a sample within `snap` of it. */
  look(point, snap) {
    const { index, distance } = this.nearest(rounded(point));
    if (distance <= snap) return this.select(index);
    [this.#previewed, this.selected, this.ball] = [this.positions, null, rounded(point)];
    this.#preview();
  }

  /** Call before each change that is to be undone as one. */
  remember() {
    this.edits++;
    this.#past.push(this.#state());
    this.#future = [];
  }

  #state() {
    return structuredClone({ samples: this.samples, selected: this.selected, ball: this.ball });
  }

  undo() {
    this.#travel(this.#past, this.#future);
  }

  redo() {
    this.#travel(this.#future, this.#past);
  }

  #travel(from, to) {
    if (!from.length) return;
    this.edits++;
    to.push(this.#state());
    Object.assign(this, from.pop());
    this.#preview();
  }

  /** Make a sample of the preview, unless the ball is on one. */
  add() {
    if (this.selected !== null) return;
    const positions = Object.fromEntries(this.roles.map(({ name }, role) => [name, rounded(this.positions[role])]));
    this.select(this.samples.push({ ball: this.ball, positions, origin: null }) - 1);
  }

  remove() {
    this.#previewed = this.positions;
    this.samples.splice(this.selected, 1);
    this.selected = null;
    this.#preview();
  }

  movePlayer(role, point) {
    this.edits++;
    this.add();
    this.samples[this.selected].positions[this.roles[role].name] = rounded(point);
    this.#preview();
  }

  moveSample(point) {
    this.samples[this.selected].ball = rounded(point);
    this.select(this.selected);
  }

  #edit() {
    return { formation: this.#formation(), origins: this.samples.map(({ origin }) => origin), stamp: this.stamp, base: this.base };
  }

  /** The file's text with these edits, for one that cannot be saved where it is. */
  async exported(time) {
    return (await ask(`formations/${this.key}/text?time=${time}`, "POST", this.#edit())).text;
  }

  /** Every save edits the text that the draft was made from, so undoing all and saving gives that text back. */
  async save() {
    const text = this.#text();
    this.stamp = (await ask(`formations/${this.key}`, "PUT", this.#edit())).stamp;
    this.#saved = text;
  }

  /** One request at a time, always ending on the newest state. */
  async #preview() {
    this.#stale = true;
    if (this.#asking) return;
    for (this.#asking = true; this.#stale; ) {
      this.#stale = false;
      try {
        const answer = await ask("preview", "POST", { formation: this.#formation(), ball: this.ball });
        [this.#previewed, this.triangles, this.problem] = [answer.positions, answer.triangles, null];
      } catch (error) {
        [this.triangles, this.problem] = [[], error.message];
      }
      this.redraw();
    }
    this.#asking = false;
  }
}
