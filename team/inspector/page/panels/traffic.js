// The Traffic panel lists every say message: who said what, who heard it, and what that changed.

import { byId, cell, element, numberCell, numberHeading, refill, remark, table, toggleIn } from "../dom.js";
import { countUpTo, lastUpTo } from "../timeline.js";
import { exportMessages } from "./export.js";
import { briefChanges, briefFate, details, FATES, listFields, rawText, speakerOf } from "./message.js";
import { Search } from "./search.js";
import { drawSlots } from "./slots.js";

const FIRST_ROWS = 50;
const MORE_ROWS = 200; // for each press of "Show older"

export function startTraffic(app) {
  const { source } = app;
  const search = new Search();
  const hiddenFates = new Set(["foreign"]); // those are as many again as ours, and the chart still shows them
  let heldAt = null; // the time at which the user has paused the list
  let opened = null; // the message whose details are shown
  let rowCount = FIRST_ROWS;
  let roleNames = null; // of the formation that was last seen in force
  const endTime = () => heldAt ?? app.moment.time;

  /** Return the messages that the list and the export are made from. */
  function inRange() {
    const { messages } = source.timeline;
    return byId("whole-match").checked ? messages : messages.slice(0, countUpTo(messages, endTime()));
  }

  /** Return those of `messages` that pass all the filters. */
  function matching(messages) {
    const sender = Number(byId("sender").value);
    const mustChange = byId("consequential").checked;
    return messages
      .filter((message) => !hiddenFates.has(message.fate))
      .filter((message) => !sender || message.sender === sender)
      .filter((message) => !mustChange || briefChanges(message))
      .filter(search.matcher(byId("search").value, source.timeline, roleNames));
  }

  function hold(isHeld) {
    if (isHeld) {
      heldAt ??= lastUpTo(source.timeline.messages, app.moment.time)?.time ?? 0;
    } else {
      heldAt = null;
      rowCount = FIRST_ROWS;
    }
    byId("hold").setAttribute("aria-pressed", isHeld);
  }

  function showOlder() {
    hold(true);
    rowCount += MORE_ROWS;
  }

  function row(message) {
    const { time, fate } = message;
    const link = element("button", { class: "link", "data-key": `${time} ${fate}` }, source.timeline.label(time, 2));
    const fields = element("span", { class: "faint" }, listFields(message.fields));
    const cells = [
      numberCell(link),
      cell(speakerOf(message)),
      cell(rawText(message)),
      element("td", { class: "fate" }, briefFate(message)),
      element("td", { class: "effect" }, briefChanges(message) || fields),
    ];
    return element(
      "tr",
      { class: message === opened ? `${fate} open` : fate, onclick: () => (opened = message) },
      cells,
    );
  }

  function whyEmpty(messages) {
    const later = matching(source.timeline.messages.slice(messages.length)).length;
    if (later) {
      const count = later === 1 ? "1 later one does" : `${later} later ones do`;
      return `No message up to here matches, but ${count}. Tick “Later ones too” to list them.`;
    }
    if (source.historyLoaded === false) return "Reading the messages…";
    return messages.length ? "No message matches. Clear the search, or show more kinds." : "Nothing has been said yet.";
  }

  function showList(messages) {
    const found = matching(messages);
    if (!found.length) return refill(byId("messages"), remark("nothing", whyEmpty(messages)));
    const headings = [numberHeading("Time"), "From", "Text", "Heard", "Changed"];
    const rows = found.slice(-rowCount).reverse().map(row);
    const older =
      found.length > rowCount && element("button", { "data-key": "older", onclick: showOlder }, "Show older");
    refill(byId("messages"), table(null, headings, rows), older);
  }

  function fateButton(fate, messages) {
    const count = messages.filter((message) => message.fate === fate).length;
    const properties = {
      class: count && fate !== "delivered" ? fate : null,
      "data-key": fate,
      "aria-pressed": !hiddenFates.has(fate),
      onclick: () => toggleIn(hiddenFates, fate),
    };
    return element("button", properties, `${fate} ${count}`);
  }

  function showOpened() {
    byId("message").hidden = !opened;
    if (!opened) return;
    const origin = `${source.timeline.label(opened.time, 2)}, from ${speakerOf(opened)}: `;
    const title = element("span", {}, origin, rawText(opened));
    const jump = element("button", { "data-key": "jump", onclick: () => source.seek(opened.time) }, "Go there");
    const close = element("button", { "data-key": "close", onclick: () => (opened = null) }, "Close");
    const bar = element("div", { class: "bar" }, title, element("span", { class: "bar" }, jump, close));
    refill(byId("message"), bar, details(opened, roleNames));
  }

  byId("sender").append(...app.numbers.map((number) => element("option", { value: number }, `From ${number}`)));
  byId("hold").onclick = () => hold(heldAt === null);
  for (const button of document.querySelectorAll("[data-export]")) {
    button.onclick = () => exportMessages(matching(inRange()), button.dataset.export, source.timeline);
  }

  return {
    draw() {
      drawSlots(byId("slots"), source.timeline, endTime(), app.session);
    },
    update() {
      roleNames = app.moment.minds[0]?.decision.lineup.names ?? roleNames;
      const messages = inRange();
      const buttons = Object.keys(FATES).map((fate) => fateButton(fate, messages));
      refill(byId("fates"), buttons);
      showList(messages);
      showOpened();
    },
  };
}
