// The tactical settings of team.yaml, each with a slider. They are saved as safely as a formation.

import { announce, ask, byId, element, setText, words } from "../dom.js";
import { allOf, every, Saver } from "./saving.js";

export function startSettings(app) {
  const edits = new Map();
  const saver = new Saver(app);
  let [file, rows] = [null, []];
  let unreadable = null; // why the file cannot be read now

  function control(setting) {
    const { key, low, high, unit, meaning } = setting;
    const step = 10 ** Math.floor(Math.log10((high - low) / 100));
    const inputs = [["range", step], ["number", "any"]].map(([type, size]) => element("input", { type, min: low, max: high, step: size, "aria-label": type === "range" ? `${key} slider` : key }));
    function set(value, source) {
      if (value === setting.value && !saver.busy) edits.delete(key);
      else edits.set(key, value);
      for (const input of inputs) if (input !== source) input.value = value;
      row.classList.toggle("changed", value !== setting.default);
    }
    function oninput({ target }) {
      saver.forget();
      if (Number.isFinite(target.valueAsNumber)) set(target.valueAsNumber, target);
    }
    const row = element("div", { class: "setting", oninput },
      element("b", { title: key }, words(key.split(".").at(-1))), inputs, element("span", { class: "faint" }, unit),
      element("p", { class: "faint" }, meaning, " ", element("button", { class: "link", onclick: () => set(setting.default) }, `Back to ${setting.default}`)));
    set(setting.value);
    return { setting, row, group: key.split(".")[0], text: `${key} ${words(key)} ${meaning}`.toLowerCase() };
  }

  function list() {
    const query = byId("setting-search").value.trim().toLowerCase();
    const found = rows.filter(({ text }) => text.includes(query));
    byId("controls").replaceChildren(...found.flatMap(({ row, group }, index) => (group === found[index - 1]?.group ? [row] : [element("h2", {}, words(group)), row])));
  }

  /** Unsaved edits are never dropped for a change of the file. Saving them is refused then, with the reason. */
  async function load(afresh) {
    const asked = file?.stamp ?? "";
    try {
      const answer = await ask(`settings?time=${app.moment.time}&known=${afresh ? "" : asked}`);
      unreadable = null;
      if (!answer || (!afresh && (edits.size || saver.busy || asked !== (file?.stamp ?? "")))) return;
      edits.clear();
      [file, rows] = [answer, answer.settings.map(control)];
      list();
    } catch (error) {
      unreadable = error.message;
    } finally {
      app.refresh();
    }
  }

  /** What is typed while the save is under way stays an unsaved change. */
  async function write() {
    const values = Object.fromEntries(edits);
    file.stamp = (await ask("settings", "PUT", { values, stamp: file.stamp })).stamp;
    for (const { setting } of rows) {
      setting.value = values[setting.key] ?? setting.value;
      if (edits.get(setting.key) === setting.value) edits.delete(setting.key);
    }
  }

  function save() {
    if (file && !file.locked) saver.save(byId("controls"), () => edits.size > 0, write);
  }

  const follow = every(() => load(false));
  byId("setting-search").oninput = list;
  byId("revert-settings").onclick = () => (saver.forget(), load(true));
  byId("save-settings").onclick = save;
  addEventListener("beforeunload", (event) => edits.size && !file.locked && event.preventDefault());

  return {
    save,
    update() {
      follow();
      byId("save-settings").disabled = !edits.size || Boolean(file.locked);
      byId("revert-settings").disabled = !edits.size;
      announce("settings-error", allOf(unreadable, saver.failure));
      announce("settings-locked", file?.locked);
      setText("settings-note", edits.size ? "There are unsaved changes." : (saver.note ?? file?.path ?? ""));
    },
  };
}
