// The Settings panel has a slider for each tactical setting of team.yaml.

import { announce, ask, byId, element, setText, words } from "../dom.js";
import { joinProblems, Saver, throttled } from "./saving.js";

/** Make a setting's slider and its field. The slider has 100 to 1000 steps of a round size. */
function inputsFor({ key, low, high }) {
  const step = 10 ** Math.floor(Math.log10((high - low) / 100));
  return [
    element("input", { type: "range", min: low, max: high, step, "aria-label": `${key} slider` }),
    element("input", { type: "number", min: low, max: high, step: "any", "aria-label": key }),
  ];
}

export function startSettings(app) {
  const edits = new Map(); // the unsaved values, by keys like "marking.distance"
  const saver = new Saver(app);
  let file = null; // the server's last answer
  let controls = []; // one for each setting
  let unreadable = null; // why the file cannot be read now

  function makeControl(setting) {
    const { key, unit, meaning } = setting;
    const path = key.split(".");
    const inputs = inputsFor(setting);

    /** `typedIn` is the input that has the value already, and is left alone. */
    function set(value, typedIn = null) {
      if (value === setting.value && !saver.busy) edits.delete(key);
      else edits.set(key, value);
      for (const input of inputs.filter((each) => each !== typedIn)) input.value = value;
      row.classList.toggle("changed", value !== setting.default);
    }

    function oninput({ target }) {
      saver.forget();
      if (Number.isFinite(target.valueAsNumber)) set(target.valueAsNumber, target);
    }

    const reset = element(
      "button",
      { class: "link", onclick: () => set(setting.default) },
      `Back to ${setting.default}`,
    );
    const parts = [
      element("b", { title: key }, words(path.at(-1))),
      inputs,
      element("span", { class: "faint" }, unit),
      element("p", { class: "faint" }, meaning, " ", reset),
    ];
    const row = element("div", { class: "setting", oninput }, parts);
    set(setting.value);
    return { setting, row, group: path[0], searchText: `${key} ${words(key)} ${meaning}`.toLowerCase() };
  }

  /** List the settings that the search finds, with a heading over each group. */
  function list() {
    const query = byId("setting-search").value.trim().toLowerCase();
    const found = controls.filter(({ searchText }) => searchText.includes(query));
    const nodes = found.flatMap(({ row, group }, index) =>
      group === found[index - 1]?.group ? [row] : [element("h2", {}, words(group)), row],
    );
    byId("controls").replaceChildren(...nodes);
  }

  /** Take up the file if it has changed. Unsaved edits are dropped only if `afresh`; else their saving is refused. */
  async function load(afresh) {
    const stamp = file?.stamp;
    try {
      const answer = await ask(`settings?time=${app.moment.time}&known=${afresh ? "" : (stamp ?? "")}`);
      unreadable = null;
      const isBeingEdited = edits.size > 0 || saver.busy || file?.stamp !== stamp;
      if (!answer || (isBeingEdited && !afresh)) return;
      edits.clear();
      file = answer;
      controls = answer.settings.map(makeControl);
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
    const answer = await ask("settings", "PUT", { values, stamp: file.stamp });
    file.stamp = answer.stamp;
    for (const { setting } of controls) {
      setting.value = values[setting.key] ?? setting.value;
      if (edits.get(setting.key) === setting.value) edits.delete(setting.key);
    }
  }

  function save() {
    if (file && !file.locked) saver.save(byId("controls"), { isNeeded: () => edits.size > 0, write });
  }

  function revert() {
    saver.forget();
    load(true);
  }

  byId("setting-search").oninput = list;
  byId("revert-settings").onclick = revert;
  byId("save-settings").onclick = save;
  addEventListener("beforeunload", (event) => {
    if (edits.size && !file.locked) event.preventDefault();
  });
  const followFile = throttled(() => load(false));

  return {
    save,
    update() {
      followFile();
      byId("save-settings").disabled = !edits.size || Boolean(file.locked);
      byId("revert-settings").disabled = !edits.size;
      announce("settings-error", joinProblems(unreadable, saver.failure));
      announce("settings-locked", file?.locked);
      setText("settings-note", edits.size ? "There are unsaved changes." : (saver.note ?? file?.path ?? ""));
    },
  };
}
