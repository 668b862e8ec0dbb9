// The formation editor's panel. Each formation keeps its draft until it is saved or reloaded.

import { startBoard } from "./board.js";
import { announce, ask, byId, element, place, refill, setText, words } from "./dom.js";
import { Draft } from "./draft.js";

export function startFormation(app) {
  const drafts = new Map();
  const editor = { draft: null, picked: null };
  const [keys, samples, rows] = [byId("formation-key"), byId("sample"), byId("positions").tBodies[0]];
  let [failure, savedIn, opening] = [null, null, null]; // `savedIn` is the team's configuration when we last saved

  async function attempt(action) {
    try {
      failure = null;
      await action();
    } catch (error) {
      failure = error.message;
    }
  }

  const open = (afresh = false) => attempt(async () => {
    if (!keys.length) keys.append(...(await ask("formations")).map((key) => element("option", { value: key }, words(key))));
    const key = keys.value;
    [editor.draft, editor.picked, savedIn] = [null, null, null];
    if (afresh || !drafts.get(key)?.changed) drafts.set(key, new Draft(key, await ask(`formations/${key}`)));
    editor.draft = drafts.get(keys.value);
    rows.replaceChildren(...["ball", ...editor.draft.roles.map(({ name }, role) => `${role + 1} ${words(name)}`)].map(positionRow));
  });

  const save = () => attempt(async () => {
    const { generation } = app.source.timeline.status;
    await editor.draft.save();
    savedIn = generation ?? 0;
  });

  function change(action) {
    editor.draft.remember();
    action(editor.draft);
  }

  function positionRow(name, index) {
    const role = index ? index - 1 : null;
    const inputs = ["x", "y"].map((axis) => element("input", { type: "number", step: 0.1, "aria-label": `${name} ${axis}` }));
    function onchange() {
      const point = inputs.map((input) => input.valueAsNumber);
      if (!point.every(Number.isFinite)) return;
      if (role === null) editor.draft.look(point, 0.005);
      else change((draft) => draft.movePlayer(role, point));
    }
    return element("tr", { onchange, onfocusin: () => (editor.picked = role) }, element("td", {}, name), inputs.map((input) => element("td", {}, input)));
  }

  function showPositions({ ball, positions }) {
    for (const [index, point] of [ball, ...positions].entries()) {
      const row = rows.rows[index];
      row.classList.toggle("picked", index - 1 === (editor.picked ?? -1));
      for (const [axis, input] of row.querySelectorAll("input").entries()) {
        if (input !== document.activeElement) input.value = Math.round(100 * point[axis]) / 100;
      }
    }
  }

  function note(draft) {
    if (draft.changed) return "There are unsaved changes.";
    if (savedIn === null) return `${draft.samples.length} sample${draft.samples.length === 1 ? "" : "s"}.`;
    return app.source.timeline.status.generation > savedIn ? "Saved, and the team follows it." : "Saved.";
  }

  keys.onchange = () => open();
  samples.onchange = () => editor.draft.select(Number(samples.value));
  byId("reload").onclick = () => (!editor.draft?.changed || confirm("Drop the unsaved changes and read the file again?")) && open(true);
  byId("save").onclick = save;
  byId("undo").onclick = () => editor.draft.undo();
  byId("redo").onclick = () => editor.draft.redo();
  byId("add-sample").onclick = () => change((draft) => draft.add());
  byId("delete-sample").onclick = () => change((draft) => draft.remove());
  addEventListener("beforeunload", (event) => [...drafts.values()].some((draft) => draft.changed) && event.preventDefault());

  return {
    draw: startBoard(editor, app.session.field),
    update() {
      opening ??= open();
      const { draft } = editor;
      const enabled = {
        undo: draft?.canUndo,
        redo: draft?.canRedo,
        save: draft?.changed && !draft.problem,
        sample: draft,
        "add-sample": draft?.selected === null,
        "delete-sample": draft && draft.selected !== null && draft.samples.length > 1,
      };
      for (const [id, on] of Object.entries(enabled)) byId(id).disabled = !on;
      const { error } = app.source.timeline.status;
      announce("formation-error", failure ?? draft?.problem);
      announce("reload-error", error && `The team keeps its last good configuration. ${error}`);
      setText("formation-path", draft?.path ?? "");
      setText("formation-note", draft ? note(draft) : "");
      setText("viewpoint", draft ? `Formation: ${words(draft.key)}` : "Formation");
      byId("positions").hidden = !draft;
      if (!draft) return;
      refill(samples, element("option", { value: "", disabled: "" }, "Between samples"),
        draft.samples.map(({ ball }, index) => element("option", { value: index }, `Sample ${index + 1}: ball at ${place(ball)}`)));
      if (samples.value !== String(draft.selected ?? "")) samples.value = draft.selected ?? "";
      showPositions(draft);
    },
  };
}
