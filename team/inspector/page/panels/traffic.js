// Every message: who said what, and who heard it.

import { byId, definitions, element, fixed, nothing, numberCell, place, refill, table, visible, words } from "../dom.js";
import { exportMessages } from "./export.js";
import { listed } from "./player.js";
import { drawSlots } from "./slots.js";
import { countUpTo } from "../timeline.js";

const FATES = { delivered: "✓", lost: "✕", collided: "⇄", corrupt: "!", foreign: "■" };
const PAGE = 50; // rows

const field = (name, text) => element("span", { class: `field-${name}`, title: name }, text);
const from = ({ fate, team, sender }) => (fate === "foreign" ? `${visible(team) || "unnamed"} ${sender ?? ""}` : String(sender ?? "?"));
const raw = ({ text, values }) =>
  element("code", {}, values?.characters.check ? Object.entries(values.characters).map((entry) => field(...entry)) : visible(text));

function verdict({ fate, heard_by: heard, missed_by: missed }) {
  if (fate === "delivered") return `${FATES[fate]} ${heard.length}`;
  return `${FATES[fate]} ${fate}${heard.length && missed.length ? ` ${missed.length}` : ""}`;
}

/** What it changed, briefly. */
function effects({ changed }) {
  const value = (what) => Object.values(changed[what])[0];
  return Object.keys(changed).map((what) => (what === "hero" ? `Hero ${value(what)}` : what === "pass" ? `pass to ${value(what)}` : what)).join(", ");
}

function changes({ changed }, role) {
  const hearers = (what) => Object.keys(changed[what]).join(" ");
  const tell = {
    hero: (number) => `${hearers("hero")} took ${number} for the Hero`,
    role: () => Object.entries(changed.role).map(([number, index]) => `${number} became ${role(index + 1)}`).join(", "),
    ball: () => `${hearers("ball")} learned where the ball is`,
    pass: (number) => `${hearers("pass")} learned of the pass to ${number}`,
  };
  return Object.keys(changed).map((what) => tell[what]?.(Object.values(changed[what])[0])).join("; ") || "nothing";
}

function topic({ values, fields }, role) {
  if (values.roles) return [field("roles", "Roles"), values.roles.map((index, player) => `${player + 1} ${role(index)}`).join(", ")];
  if (values.announced) return [field("roles", "Pass"), `to ${values.announced.receiver}, at ${place(values.announced.target)}`];
  return [field("roles", "Fields"), listed(fields) || `a tactic's, packed as ${values.fields}`];
}

/** Roles count from 1 in a message. Another team's have no names here. */
const roleNamer = ({ fate }, names) => (index) => (fate !== "foreign" && names?.[index - 1] ? words(names[index - 1]) : `role ${index}`);

function details(message, roleNames) {
  const { values, heard_by: heard, missed_by: missed } = message;
  const pairs = [["Heard by", heard.join(" ") || "nobody"]];
  if (missed.length) pairs.push(["Missed by", missed.join(" ") + (message.fate === "collided" ? ", as a team-mate spoke at the same time" : "")]);
  if (message.problem) pairs.push(["Problem", message.problem]);
  if (message.fate !== "foreign" && message.sender !== message.turn) pairs.push(["Turn", `it was ${message.turn}'s`]);
  if (!values) return definitions(pairs);
  const role = roleNamer(message, roleNames);
  const vote = `votes for ${values.hero} with weight ${fixed(values.weight, 2)}`;
  return definitions([
    ["Changed", element("b", {}, changes(message, role))],
    ...pairs,
    [field("flags", "Flags"), `${values.fallen ? "fallen" : "upright"}, ${values.sees_ball ? "sees" : "does not see"} the ball, ${vote}`],
    [field("ball", "Ball"), place(values.ball, 2)],
    [field("position", "Position"), place(values.position, 2)],
    topic(message, role),
  ]);
}

/** All that a message's row and its details say, but for its raw text. No search runs across a bar. */
function searchable(message, timeline, roleNames) {
  const { team, fate, problem, values, time } = message;
  const parts = [timeline.label(time, 2), team, fate, problem ?? "", effects(message)];
  if (values) {
    const role = roleNamer(message, roleNames);
    const [, said] = topic(message, role);
    parts.push(`hero ${values.hero}`, values.fallen ? "fallen" : "", place(values.ball), place(values.position));
    parts.push(values.announced ? `pass ${said}` : said, effects(message) && changes(message, role));
  }
  return parts.join(" | ").toLowerCase().replaceAll("_", " ");
}

/** A number in a search is a whole one, so that `hero 1` finds neither 10 nor 11. */
function patternOf(query) {
  const literal = query.replaceAll("_", " ").replace(/[.*+?^${}()|[\]\\]/g, "\\$&").replace(/\s+/g, " ");
  const isTime = query.includes(":");
  return new RegExp(`${/^\d/.test(query) ? "(?<!\\d)" : ""}${literal}${/\d$/.test(query) && !isTime ? "(?!\\d)" : ""}`);
}

function emptyText({ source }, said, later) {
  if (later) return `No message up to here matches, but ${later} later ${later === 1 ? "one does" : "ones do"}. Tick “Later ones too” to list them.`;
  if (source.historyLoaded === false) return "Reading the messages…";
  return said ? "No message matches. Clear the search, or show more kinds." : "Nothing has been said yet.";
}

export function startTraffic(app) {
  const hidden = new Set(["foreign"]); // as many again as ours; the timeline still shows them
  let [heldAt, opened, rows] = [null, null, PAGE];
  let roleNames = null; // of the formation last seen in force
  const searchables = new WeakMap();

  /** Making a message's words takes long, so they are kept until the roles' names or the clock's readings change. */
  function wordsOf(message) {
    const { timeline } = app.source;
    const basis = `${roleNames} ${timeline.clocks.length}`;
    if (searchables.get(message)?.basis !== basis) searchables.set(message, { basis, text: searchable(message, timeline, roleNames) });
    return searchables.get(message).text;
  }

  function matching(messages) {
    const [query, sender] = [byId("search").value.trim().toLowerCase(), Number(byId("sender").value)];
    const [anyEffect, pattern] = [!byId("consequential").checked, patternOf(query)];
    const found = (message) => message.text.toLowerCase().includes(query) || pattern.test(wordsOf(message));
    return messages.filter((message) => !hidden.has(message.fate) && (!sender || message.sender === sender) &&
      (anyEffect || effects(message)) && (!query || found(message)));
  }

  /** The messages that the list and the export are made from. */
  function inRange() {
    const { messages } = app.source.timeline;
    return byId("whole-match").checked ? messages : messages.slice(0, countUpTo(messages, heldAt ?? app.moment.time));
  }

  function hold(on) {
    const { messages } = app.source.timeline;
    heldAt = on ? (heldAt ?? messages[countUpTo(messages, app.moment.time) - 1]?.time ?? 0) : null;
    if (!on) rows = PAGE;
    byId("hold").setAttribute("aria-pressed", on);
  }

  function showOlder() {
    hold(true);
    rows += 4 * PAGE;
  }

  function row(message) {
    const { time, fate } = message;
    return element("tr", { class: `${fate}${message === opened ? " open" : ""}`, onclick: () => (opened = message) },
      numberCell(element("button", { class: "link", "data-key": `${time} ${fate}` }, app.source.timeline.label(time, 2))),
      element("td", {}, from(message)),
      element("td", {}, raw(message)),
      element("td", { class: "fate" }, verdict(message)),
      element("td", { class: "effect" }, effects(message) || element("span", { class: "faint" }, listed(message.fields))));
  }

  function fateButton(fate, count) {
    const onclick = () => hidden.delete(fate) || hidden.add(fate);
    const style = count && fate !== "delivered" ? fate : null;
    return element("button", { class: style, "data-key": fate, "aria-pressed": !hidden.has(fate), onclick }, `${fate} ${count}`);
  }

  function showOpened() {
    byId("message").hidden = !opened;
    if (!opened) return;
    const close = element("button", { "data-key": "close", onclick: () => (opened = null) }, "Close");
    const jump = element("button", { "data-key": "jump", onclick: () => app.source.seek(opened.time) }, "Go there");
    const title = element("span", {}, `${app.source.timeline.label(opened.time, 2)}, from ${from(opened)}: `, raw(opened));
    refill(byId("message"), element("div", { class: "bar" }, title, element("span", { class: "bar" }, jump, close)),
      details(opened, roleNames));
  }

  byId("sender").append(...app.numbers.map((number) => element("option", { value: number }, `From ${number}`)));
  byId("hold").onclick = () => hold(heldAt === null);
  for (const button of document.querySelectorAll("[data-export]")) {
    button.onclick = () => exportMessages(matching(inRange()), button.dataset.export, app.source.timeline);
  }

  return {
    draw: () => drawSlots(byId("slots"), app.source.timeline, heldAt ?? app.moment.time, app.session),
    update() {
      const { messages } = app.source.timeline;
      const past = inRange();
      roleNames = app.moment.minds[0]?.decision.lineup.names ?? roleNames;
      const counts = Object.fromEntries(Object.keys(FATES).map((fate) => [fate, 0]));
      for (const { fate } of past) counts[fate]++;
      const found = matching(past);
      const headings = [numberCell("Time", "th"), "From", "Text", "Heard", "Changed"];
      refill(byId("fates"), Object.entries(counts).map((entry) => fateButton(...entry)));
      refill(byId("messages"),
        found.length ? table(null, headings, found.slice(-rows).reverse().map(row)) : nothing(emptyText(app, past.length, matching(messages.slice(past.length)).length)),
        found.length > rows && element("button", { "data-key": "older", onclick: showOlder }, "Show older"));
      showOpened();
    },
  };
}
