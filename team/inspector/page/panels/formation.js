// The Formation panel. Until it is touched, it shows the formation in force with the match's ball.
// Each formation keeps its draft until it is saved or reloaded. One with no unsaved changes follows its file.

import { announce, ask, byId, download, element, place, refill, setText, words } from "../dom.js";
import { pointOf } from "../moment.js";
import { apart } from "../vectors.js";
import { startBoard } from "./board.js";
import { Draft } from "./draft.js";
import { PositionTable } from "./positions.js";
import { joinProblems, Saver, throttled } from "./saving.js";

const BALL_STEP = 0.3; // m that the match's ball moves before the preview follows

function enableButtons(draft) {
  const enabled = {
    undo: draft?.canUndo,
    redo: draft?.canRedo,
    save: draft?.changed && !draft.problem && !draft.locked,
    sample: draft,
    "add-sample": draft?.selected === null,
    "delete-sample": draft && draft.selected !== null && draft.samples.length > 1,
  };
  for (const [id, isEnabled] of Object.entries(enabled)) byId(id).disabled = !isEnabled;
  byId("save").hidden = Boolean(draft?.locked);
  byId("download").hidden = !draft?.locked;
}

function listSamples(menu, { samples, selected }) {
  const option = ({ ball }, index) =>
    element("option", { value: index }, `Sample ${index + 1}: ball at ${place(ball)}`);
  refill(menu, element("option", { value: "", disabled: "" }, "Between samples"), samples.map(option));
  if (menu.value !== String(selected ?? "")) menu.value = selected ?? "";
}

export function startFormation(app) {
  // The state that the board and the table share.
  const editor = {
    draft: null, // of the formation shown
    picked: null, // the index of the role that the arrow keys move, or null for the ball
    following: app.session.mode !== "editor", // it shows the formation in force, with the match's ball
  };
  const drafts = new Map(); // by the formations' keys
  const keyMenu = byId("formation-key");
  const sampleMenu = byId("sample");
  const table = new PositionTable(editor);
  const saver = new Saver(app);
  let unreadable = null; // why the file cannot be read now
  let shownEdits = 0; // the draft's count of edits, when it was last shown
  const keyInForce = () => app.featured?.decision.lineup.formation;

  async function listKeys() {
    const keys = await ask(`formations?time=${app.moment.time}`);
    if (!keyMenu.length) keyMenu.append(...keys.map((key) => element("option", { value: key }, words(key))));
  }

  /** Make a new draft if the file has changed. Unsaved changes are dropped only if `afresh`. */
  async function read(key, afresh) {
    const known = drafts.get(key);
    if (known?.changed && !afresh) return;
    const stamp = known?.stamp;
    const file = await ask(`formations/${key}?time=${app.moment.time}&known=${afresh ? "" : (stamp ?? "")}`);
    const wasEditedMeanwhile = known?.changed || saver.busy || known?.stamp !== stamp;
    const wasReadMeanwhile = drafts.get(key) !== known; // That draft may have edits already.
    if (!file || ((wasEditedMeanwhile || wasReadMeanwhile) && !afresh)) return;
    drafts.set(key, new Draft(key, file, editor.draft?.ball ?? [0, 0], () => app.refresh()));
  }

  /** Show the formation that the menu names. */
  async function open(afresh = false) {
    try {
      if (!keyMenu.length) await listKeys();
      const isListed = [...keyMenu.options].some(({ value }) => value === keyInForce());
      if (editor.following && isListed) keyMenu.value = keyInForce();
      await read(keyMenu.value, afresh);
      unreadable = null;
    } catch (error) {
      unreadable = error.message;
    }
    const draft = drafts.get(keyMenu.value) ?? null;
    if (draft === editor.draft) return;
    saver.forget();
    editor.draft = draft;
    editor.picked = null;
    if (draft) table.rebuild(draft.roles);
    app.refresh();
  }

  function reload() {
    if (!editor.draft?.changed || confirm("Drop the unsaved changes and read the file again?")) open(true);
  }

  /** The server checks the draft itself, so a preview that has not come yet does not matter. */
  function save() {
    const { draft } = editor;
    shownEdits = draft?.edits;
    if (draft && !draft.locked) saver.save(table.body, { isNeeded: () => draft.changed, write: () => draft.save() });
  }

  async function downloadCopy() {
    const { draft } = editor;
    const name = draft.path.split(/[\\/]/).at(-1);
    try {
      download(name, [await draft.exported(app.moment.time)]);
    } catch (error) {
      saver.failure = error.message;
    }
  }

  function undo() {
    table.endTyping();
    editor.draft?.undo();
  }

  function redo() {
    table.endTyping();
    editor.draft?.redo();
  }

  function change(action) {
    editor.following = false;
    editor.draft.beginChange();
    action(editor.draft);
  }

  function followBall(draft) {
    const { ball } = app.moment.truth ?? app.moment.believed;
    if (ball && apart(draft.ball, pointOf(ball)) > BALL_STEP) draft.preview(pointOf(ball), 0);
  }

  function note(draft) {
    if (draft.changed) return "There are unsaved changes.";
    const state = editor.following && draft.key === keyInForce() ? "In force now, with the match's ball. " : "";
    const count = draft.samples.length;
    return saver.note ?? `${state}${count} ${count === 1 ? "sample" : "samples"}.`;
  }

  for (const control of [keyMenu, sampleMenu, table.body]) {
    for (const type of ["focusin", "input"]) control.addEventListener(type, () => (editor.following = false));
  }
  keyMenu.onchange = () => open();
  sampleMenu.onchange = () => editor.draft.select(Number(sampleMenu.value));
  byId("reload").onclick = reload;
  byId("save").onclick = save;
  byId("download").onclick = downloadCopy;
  byId("undo").onclick = undo;
  byId("redo").onclick = redo;
  byId("add-sample").onclick = () => change((draft) => draft.addSample());
  byId("delete-sample").onclick = () => change((draft) => draft.removeSample());
  addEventListener("beforeunload", (event) => {
    if ([...drafts.values()].some((draft) => draft.changed && !draft.locked)) event.preventDefault();
  });
  const followFile = throttled(open);

  return {
    save,
    undo,
    redo,
    draw: startBoard(app, editor),
    update() {
      followFile();
      const { draft } = editor;
      if (draft && draft.edits !== shownEdits) saver.failure = null; // it was about the draft as it stood then
      shownEdits = draft?.edits;
      if (draft && editor.following) followBall(draft);
      enableButtons(draft);
      announce("formation-error", joinProblems(draft?.problem, unreadable, saver.failure));
      announce("formation-locked", draft?.locked);
      setText("formation-path", draft?.path ?? "");
      setText("formation-note", draft ? note(draft) : "");
      byId("positions").hidden = !draft;
      if (!draft) return;
      listSamples(sampleMenu, draft);
      table.show(draft);
    },
  };
}
