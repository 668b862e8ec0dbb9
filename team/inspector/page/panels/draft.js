// A formation while it is being edited. A "sample" is a place of the ball with every role's position for it. Between
// samples the positions are a "preview", which the inspector's server works out with the players' own code.

import { ask } from "../dom.js";
import { apart } from "../vectors.js";

const toCentimetres = (point) => point.map((value) => Math.round(100 * value) / 100);

export class Draft {
  ball = [0, 0];
  selected = null; // the index of the sample that the ball is on
  triangles = []; // of the samples, by their indices
  edits = 0; // counts the changes, undoing and redoing included
  problem = null; // why the samples as they stand are no formation
  #previewed = []; // each role's position
  #undoStack = [];
  #redoStack = [];
  #savedJson;
  #loadedStamp;
  #onPreview;
  #previewIsStale = false;
  #fetchingPreview = false;

  /** `file` is the server's answer for `key`. The draft opens on the sample nearest to `ball`. */
  constructor(key, file, ball, onPreview) {
    this.key = key;
    this.path = file.path;
    this.locked = file.locked; // a sentence on why it cannot be saved, or null
    this.stamp = file.stamp; // identifies the text that the file should have now
    this.formation = file.formation;
    this.roles = file.formation.roles;
    this.samples = file.formation.samples.map((sample, origin) => ({ ...sample, origin })); // its index in the file
    this.#loadedStamp = file.stamp;
    this.#onPreview = onPreview;
    this.#savedJson = this.#json();
    this.select(this.#nearestSample(ball));
  }

  get changed() {
    return this.#json() !== this.#savedJson;
  }

  get canUndo() {
    return this.#undoStack.length > 0;
  }

  get canRedo() {
    return this.#redoStack.length > 0;
  }

  /** Each role's position for the ball where it is now. */
  get positions() {
    const sample = this.samples[this.selected];
    return sample ? this.roles.map(({ name }) => sample.positions[name]) : this.#previewed;
  }

  /** Put the ball on a sample. */
  select(index) {
    this.selected = index;
    this.ball = this.samples[index].ball;
    this.#fetchPreview();
  }

  /** Put the ball on `point`, or on a sample within `snap` metres of it. */
  preview(point, snap) {
    const ball = toCentimetres(point);
    const nearest = this.#nearestSample(ball);
    if (apart(this.samples[nearest].ball, ball) <= snap) return this.select(nearest);
    this.#previewed = this.positions;
    this.selected = null;
    this.ball = ball;
    this.#fetchPreview();
  }

  /** Call before each change that is to be undone as one. */
  beginChange() {
    this.edits++;
    this.#undoStack.push(this.#state());
    this.#redoStack = [];
  }

  undo() {
    this.#restore(this.#undoStack, this.#redoStack);
  }

  redo() {
    this.#restore(this.#redoStack, this.#undoStack);
  }

  /** Make a sample of the preview, unless the ball is on one. */
  addSample() {
    if (this.selected !== null) return;
    const entries = this.roles.map(({ name }, role) => [name, toCentimetres(this.positions[role])]);
    this.samples.push({ ball: this.ball, positions: Object.fromEntries(entries), origin: null });
    this.select(this.samples.length - 1);
  }

  removeSample() {
    this.#previewed = this.positions;
    this.samples.splice(this.selected, 1);
    this.selected = null;
    this.#fetchPreview();
  }

  movePlayer(role, point) {
    this.edits++;
    this.addSample();
    this.samples[this.selected].positions[this.roles[role].name] = toCentimetres(point);
    this.#fetchPreview();
  }

  moveSample(point) {
    this.samples[this.selected].ball = toCentimetres(point);
    this.select(this.selected);
  }

  /** Return the file's text with these edits. That serves a file that cannot be saved where it is. */
  async exported(time) {
    const answer = await ask(`formations/${this.key}/text?time=${time}`, "POST", this.#request());
    return answer.text;
  }

  /** Every save edits the text that was first loaded, so undoing all and saving gives that text back. */
  async save() {
    const json = this.#json();
    const answer = await ask(`formations/${this.key}`, "PUT", this.#request());
    this.stamp = answer.stamp;
    this.#savedJson = json;
  }

  #edited() {
    return { ...this.formation, samples: this.samples.map(({ ball, positions }) => ({ ball, positions })) };
  }

  #json() {
    return JSON.stringify(this.#edited());
  }

  #request() {
    const origins = this.samples.map(({ origin }) => origin);
    return { formation: this.#edited(), origins, stamp: this.stamp, base: this.#loadedStamp };
  }

  #nearestSample(point) {
    const distances = this.samples.map(({ ball }) => apart(ball, point));
    return distances.indexOf(Math.min(...distances));
  }

  #state() {
    return structuredClone({ samples: this.samples, selected: this.selected, ball: this.ball });
  }

  /** Go to the last state of one stack, and put the present one on the other. */
  #restore(from, to) {
    if (!from.length) return;
    this.edits++;
    to.push(this.#state());
    Object.assign(this, from.pop());
    this.#fetchPreview();
  }

  /** Only one request is under way at a time, and the last one is always for the newest state. */
  async #fetchPreview() {
    this.#previewIsStale = true;
    if (this.#fetchingPreview) return;
    this.#fetchingPreview = true;
    while (this.#previewIsStale) {
      this.#previewIsStale = false;
      try {
        const answer = await ask("preview", "POST", { formation: this.#edited(), ball: this.ball });
        this.#previewed = answer.positions;
        this.triangles = answer.triangles;
        this.problem = null;
      } catch (error) {
        this.triangles = [];
        this.problem = error.message;
      }
      this.#onPreview();
    }
    this.#fetchingPreview = false;
  }
}
