// Whether the players keep up, and what has happened to them.

import { byId, element, fixed, nothing, numberCell, refill, table, visible } from "../dom.js";
import { countUpTo } from "../timeline.js";

const WINDOW = 5; // seconds
const SHOWN_EVENTS = 60;

function vitals(app, number) {
  const series = app.source.timeline.series("health", number);
  const count = countUpTo(series, app.moment.time);
  const [latest, recent] = [series[count - 1], series.slice(countUpTo(series, app.moment.time - WINDOW), count)];
  if (!latest) return null;
  const mean = recent.reduce((sum, each) => sum + each.think_mean, 0) / recent.length;
  const worst = Math.max(...recent.map((each) => each.think_worst));
  const share = (seconds) => ({ width: `${Math.min(100, (100 * seconds) / app.session.cycle)}%` });
  const late = worst > app.session.cycle;
  const counter = (value) => numberCell(value, "td", value ? "bad" : "");
  const thinking = [
    element("td", { style: { width: "45%" } }, element("div", { class: "meter think" },
      element("span", { style: share(mean) }),
      element("span", { class: late ? "late" : "worst", style: share(Math.min(worst, app.session.cycle) - mean) }))),
    numberCell(fixed(1000 * mean, 2)),
    numberCell(fixed(1000 * worst, 2), "td", late ? "bad" : ""),
  ];
  return element("tr", {},
    element("td", {}, app.playerLink(number, "health")),
    latest.on_field && recent.length ? thinking : element("td", { class: "bad", colspan: 3 }, "off the field"),
    counter(latest.missed), counter(latest.restarts));
}

function event(app, { time, level, event: name, detail, number }, index) {
  const warning = level === "warning";
  return element("tr", {},
    numberCell(element("button", { class: "link", "data-key": `event ${index}`, onclick: () => app.source.seek(time) }, app.source.timeline.label(time))),
    element("td", { class: warning ? "bad" : null }, `${warning ? "! " : ""}${number ? `${number} ` : ""}${name}`),
    element("td", { class: "faint" }, visible(detail)));
}

export function startHealth(app) {
  return {
    update() {
      const { notices, status } = app.source.timeline;
      const rows = app.numbers.map((number) => vitals(app, number)).filter(Boolean);
      const budget = `Thinking, of ${1000 * app.session.cycle} ms`;
      const headings = ["Player", budget, ...["Mean", "Worst", "Missed", "Restarts"].map((name) => numberCell(name, "th"))];
      const shown = app.session.mode === "live" ? notices.slice(-SHOWN_EVENTS) : notices;
      const events = shown.map((notice, index) => event(app, notice, index)).reverse();
      refill(byId("health"),
        rows.length ? table("vitals", headings, rows) : nothing("Think times show for players that are on the field of a server."),
        rows.length > 0 && element("p", { class: "faint" }, `Milliseconds over the last ${WINDOW} s. Missed cycles and restarts count from the start.`),
        status.dropped > 0 && element("p", { class: "problem" }, `The inspector fell behind and skipped ${status.dropped} observations. Play was not held up.`),
        element("h2", {}, "The team's log"),
        events.length ? element("table", { id: "log" }, events) : element("p", { class: "faint" }, "None."));
    },
  };
}
