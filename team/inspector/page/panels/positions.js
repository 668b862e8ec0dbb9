// The formation editor's table, in which the ball's and the players' positions are typed.

import { byId, cell, element, words } from "../dom.js";

const EXACTLY = 0.005; // m within which a typed place of the ball means a sample's

export class PositionTable {
  body = byId("positions").tBodies[0];
  #editor;
  #typedIn = null; // the field whose keystrokes are undone as one change

  /** formation.js describes `editor`. */
  constructor(editor) {
    this.#editor = editor;
  }

  /** Make the rows anew: one for the ball, and one for each role. */
  rebuild(roles) {
    const rows = roles.map(({ name }, role) => this.#row(`${role + 1} ${words(name)}`, role));
    this.body.replaceChildren(this.#row("ball", null), ...rows);
  }

  /** Let the next keystroke begin a new change, and let `show` overwrite what has been typed. */
  endTyping() {
    this.#typedIn = null;
  }

  show({ ball, positions }) {
    const pickedRow = this.#editor.picked === null ? 0 : this.#editor.picked + 1;
    for (const [index, point] of [ball, ...positions].entries()) {
      const row = this.body.rows[index];
      row.classList.toggle("picked", index === pickedRow);
      for (const [axis, input] of row.querySelectorAll("input").entries()) {
        const value = Math.round(100 * point[axis]) / 100;
        if (input !== this.#typedIn && input.valueAsNumber !== value) input.value = value;
      }
    }
  }

  /** `role` is null for the ball. */
  #row(name, role) {
    const editor = this.#editor;
    const field = (axis) => element("input", { type: "number", step: 0.1, "aria-label": `${name} ${axis}` });
    const inputs = [field("x"), field("y")];
    const typedPoint = () => inputs.map((input) => input.valueAsNumber);
    const isComplete = () => typedPoint().every(Number.isFinite);
    const listeners = {
      // A player moves with every keystroke, so that whatever is saved has the number that is shown.
      oninput: ({ target }) => {
        if (role !== null && target !== this.#typedIn) editor.draft.beginChange();
        this.#typedIn = target;
        if (role !== null && isComplete()) editor.draft.movePlayer(role, typedPoint());
      },
      onchange: () => {
        if (role === null && isComplete()) editor.draft.preview(typedPoint(), EXACTLY);
      },
      onfocusin: () => (editor.picked = role),
      onfocusout: () => this.endTyping(),
    };
    return element("tr", listeners, cell(name), cell(inputs[0]), cell(inputs[1]));
  }
}
