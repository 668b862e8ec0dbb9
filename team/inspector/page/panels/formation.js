// The formation editor, beside the match. Until it is touched, it shows the formation in force with the match's ball.
// Each formation keeps its draft until it is saved or reloaded. One with no unsaved changes follows its file.

import { announce, ask, byId, download, element, place, refill, setText, words } from "../dom.js";
import { pointOf } from "../moment.js";
import { apart } from "../vectors.js";
import { startBoard } from "./board.js";
import { Draft } from "./draft.js";
import { allOf, every, Saver } from "./saving.js";

const BALL_STEP = 0.3; // metres that the match's ball moves before the preview follows

export function startFormation(app) {
  const drafts = new Map();
  const editor = { draft: null, picked: null, following: app.session.mode !== "editor" };
  const [keys, samples, rows] = [byId("formation-key"), byId("sample"), byId("positions").tBodies[0]];
  const saver = new Saver(app);
  let unreadable = null; // why the file cannot be read now
  let typedIn = null; // the field whose keystrokes are undone as one change
  let edits = 0; // of the draft, when it was last shown
  const inForce = () => app.featured?.decision.lineup.formation;

  async function read(key, afresh) {
    const known = drafts.get(key);
    if (known?.changed && !afresh) return;
    const asked = known?.stamp;
    const file = await ask(`formations/${key}?time=${app.moment.time}&known=${afresh ? "" : (asked ?? "")}`);
    if (file && (afresh || !(known?.changed || saver.busy || known?.stamp !== asked))) drafts.set(key, new Draft(key, file, editor.draft?.ball ?? [0, 0], () => app.refresh()));
  }

  async function open(afresh = false) {
    try {
      const names = keys.length ? [] : await ask(`formations?time=${app.moment.time}`);
      if (!keys.length) keys.append(...names.map((key) => element("option", { value: key }, words(key))));
      if (editor.following && [...keys.options].some(({ value }) => value === inForce())) keys.value = inForce();
      await read(keys.value, afresh);
      unreadable = null;
    } catch (error) {
      unreadable = error.message;
    }
    const draft = drafts.get(keys.value) ?? null;
    if (draft === editor.draft) return;
    saver.forget();
    [editor.draft, editor.picked] = [draft, null];
    if (draft) rows.replaceChildren(...["ball", ...draft.roles.map(({ name }, role) => `${role + 1} ${words(name)}`)].map(positionRow));
    app.refresh();
  }

  const canSave = (draft) => draft.changed && !draft.problem && !draft.locked;

  /** The server checks the draft itself, so a preview that has not come yet does not matter. */
  function save() {
    const { draft } = editor;
    edits = draft?.edits;
    if (draft && !draft.locked) saver.save(rows, () => draft.changed, () => draft.save());
  }

  async function saveCopy() {
    const { draft } = editor;
    download(draft.path.split(/[\\/]/).at(-1), [await draft.exported(app.moment.time)]);
  }

  function undo() {
    typedIn = null;
    editor.draft?.undo();
  }

  function redo() {
    typedIn = null;
    editor.draft?.redo();
  }

  function change(action) {
    editor.following = false;
    editor.draft.remember();
    action(editor.draft);
  }

  function positionRow(name, index) {
    const role = index ? index - 1 : null;
    const inputs = ["x", "y"].map((axis) => element("input", { type: "number", step: 0.1, "aria-label": `${name} ${axis}` }));
    const point = () => inputs.map((input) => input.valueAsNumber);
    const isWhole = () => point().every(Number.isFinite);

    /** A player moves with every keystroke, so that whatever is saved has the number that is shown. */
    function oninput({ target }) {
      if (role !== null && target !== typedIn) editor.draft.remember();
      typedIn = target;
      if (role !== null && isWhole()) editor.draft.movePlayer(role, point());
    }
    const listeners = {
      oninput,
      onchange: () => role === null && isWhole() && editor.draft.look(point(), 0.005),
      onfocusin: () => (editor.picked = role),
      onfocusout: () => (typedIn = null),
    };
    return element("tr", listeners, element("td", {}, name), inputs.map((input) => element("td", {}, input)));
  }

  function showPositions({ ball, positions }) {
    for (const [index, point] of [ball, ...positions].entries()) {
      const row = rows.rows[index];
      row.classList.toggle("picked", index - 1 === (editor.picked ?? -1));
      for (const [axis, input] of row.querySelectorAll("input").entries()) {
        const value = Math.round(100 * point[axis]) / 100;
        if (input !== typedIn && input.valueAsNumber !== value) input.value = value;
      }
    }
  }

  function note(draft) {
    if (draft.changed) return "There are unsaved changes.";
    const state = editor.following && draft.key === inForce() ? "In force now, with the match's ball. " : "";
    return saver.note ?? `${state}${draft.samples.length} sample${draft.samples.length === 1 ? "" : "s"}.`;
  }

  const followFile = every(open);
  for (const control of [keys, samples, rows]) for (const type of ["focusin", "input"]) control.addEventListener(type, () => (editor.following = false));
  keys.onchange = () => open();
  samples.onchange = () => editor.draft.select(Number(samples.value));
  byId("reload").onclick = () => (!editor.draft?.changed || confirm("Drop the unsaved changes and read the file again?")) && open(true);
  byId("save").onclick = save;
  byId("download").onclick = () => saveCopy().catch((error) => (saver.failure = error.message));
  byId("undo").onclick = undo;
  byId("redo").onclick = redo;
  byId("add-sample").onclick = () => change((draft) => draft.add());
  byId("delete-sample").onclick = () => change((draft) => draft.remove());
  addEventListener("beforeunload", (event) => [...drafts.values()].some((draft) => draft.changed && !draft.locked) && event.preventDefault());

  return {
    save,
    undo,
    redo,
    draw: startBoard(app, editor),
    update() {
      followFile();
      const [{ draft }, { ball }] = [editor, app.moment.truth ?? app.moment.believed];
      if (draft && draft.edits !== edits) saver.failure = null; // it was about the draft as it stood then
      edits = draft?.edits;
      if (draft && ball && editor.following && apart(draft.ball, pointOf(ball)) > BALL_STEP) draft.look(pointOf(ball), 0.005);
      const enabled = {
        undo: draft?.canUndo,
        redo: draft?.canRedo,
        save: draft && canSave(draft),
        sample: draft,
        "add-sample": draft?.selected === null,
        "delete-sample": draft && draft.selected !== null && draft.samples.length > 1,
      };
      for (const [id, on] of Object.entries(enabled)) byId(id).disabled = !on;
      [byId("save").hidden, byId("download").hidden] = [Boolean(draft?.locked), !draft?.locked];
      announce("formation-error", allOf(draft?.problem, unreadable, saver.failure));
      announce("formation-locked", draft?.locked);
      setText("formation-path", draft?.path ?? "");
      setText("formation-note", draft ? note(draft) : "");
      byId("positions").hidden = !draft;
      if (!draft) return;
      refill(samples, element("option", { value: "", disabled: "" }, "Between samples"),
        draft.samples.map((sample, index) => element("option", { value: index }, `Sample ${index + 1}: ball at ${place(sample.ball)}`)));
      if (samples.value !== String(draft.selected ?? "")) samples.value = draft.selected ?? "";
      showPositions(draft);
    },
  };
}
