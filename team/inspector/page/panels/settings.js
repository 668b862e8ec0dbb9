// The tactical settings of team.yaml, each with a slider. They are saved as safely as a formation.

import { announce, ask, byId, element, setText, words } from "../dom.js";
import { every, savedNote } from "./saving.js";

export function startSettings(app) {
  const edits = new Map();
  let [file, rows, failure, savedIn] = [null, [], null, null];

  async function attempt(action) {
    failure = await action().then(() => null, (error) => error.message);
    app.refresh();
  }

  function control(setting) {
    const { key, low, high, unit, meaning } = setting;
    const step = 10 ** Math.floor(Math.log10((high - low) / 100));
    const inputs = [["range", step], ["number", "any"]].map(([type, size]) => element("input", { type, min: low, max: high, step: size, "aria-label": type === "range" ? `${key} slider` : key }));
    function set(value, source) {
      if (value === setting.value) edits.delete(key);
      else edits.set(key, value);
      for (const input of inputs) if (input !== source) input.value = value;
      row.classList.toggle("changed", value !== setting.default);
    }
    const row = element("div", { class: "setting", oninput: ({ target }) => Number.isFinite(target.valueAsNumber) && set(target.valueAsNumber, target) },
      element("b", { title: key }, words(key.split(".").at(-1))), inputs, element("span", { class: "faint" }, unit),
      element("p", { class: "faint" }, meaning, " ", element("button", { class: "link", onclick: () => set(setting.default) }, `Back to ${setting.default}`)));
    set(setting.value);
    return { row, group: key.split(".")[0], text: `${key} ${words(key)} ${meaning}`.toLowerCase() };
  }

  function list() {
    const query = byId("setting-search").value.trim().toLowerCase();
    const found = rows.filter(({ text }) => text.includes(query));
    byId("controls").replaceChildren(...found.flatMap(({ row, group }, index) => (group === found[index - 1]?.group ? [row] : [element("h2", {}, words(group)), row])));
  }

  /** Unsaved edits are never dropped for a change of the file. Saving them is refused then, with the reason. */
  async function load(afresh) {
    const answer = await ask(`settings?time=${app.moment.time}&known=${afresh ? "" : (file?.stamp ?? "")}`);
    if (!answer || (edits.size && !afresh)) return;
    edits.clear();
    [file, rows] = [answer, answer.settings.map(control)];
    list();
  }

  async function save() {
    const { generation } = app.source.timeline.status;
    await ask("settings", "PUT", { values: Object.fromEntries(edits), stamp: file.stamp });
    savedIn = generation ?? 0;
    await load(true);
  }

  const follow = every(() => !edits.size && attempt(load));
  byId("setting-search").oninput = list;
  byId("revert-settings").onclick = () => attempt(() => load(true));
  byId("save-settings").onclick = () => attempt(save);
  addEventListener("beforeunload", (event) => edits.size && !file.locked && event.preventDefault());

  return {
    update() {
      follow();
      byId("save-settings").disabled = !edits.size || Boolean(file.locked);
      byId("revert-settings").disabled = !edits.size;
      announce("settings-error", failure);
      announce("settings-locked", file?.locked);
      setText("settings-note", edits.size ? "There are unsaved changes." : (savedNote(app, savedIn) ?? file?.path ?? ""));
    },
  };
}
