// The Health panel shows whether the players answer in time, and the team's log.

import { byId, cell, element, fixed, numberCell, numberHeading, refill, remark, table, visible } from "../dom.js";
import { during, lastUpTo } from "../timeline.js";
import { sum } from "../vectors.js";

const WINDOW_SECONDS = 5; // over which think times are taken
const LIVE_LOG_LINES = 60;

const milliseconds = (seconds) => fixed(1000 * seconds, 2);
const counterCell = (count) => numberCell(count, count ? "bad" : "");

/** Make the cells with the mean and the worst think time of some health reports, and a meter that is one cycle long. */
function thinkCells(reports, cycle) {
  const mean = sum(reports.map((report) => report.think_mean)) / reports.length;
  const worst = Math.max(...reports.map((report) => report.think_worst));
  const isLate = worst > cycle;
  const widthOf = (seconds) => ({ width: `${Math.min(100, (100 * seconds) / cycle)}%` });
  const meanBar = element("span", { style: widthOf(mean) });
  const worstBar = element("span", { class: isLate ? "late" : "worst", style: widthOf(Math.min(worst, cycle) - mean) });
  return [
    element("td", { style: { width: "45%" } }, element("div", { class: "meter think" }, meanBar, worstBar)),
    numberCell(milliseconds(mean)),
    numberCell(milliseconds(worst), isLate ? "bad" : ""),
  ];
}

function playerRow(app, number) {
  const { time } = app.moment;
  const reports = app.source.timeline.series("health", number);
  const latest = lastUpTo(reports, time);
  if (!latest) return null;
  const recent = during(reports, time - WINDOW_SECONDS, time);
  const thinking =
    latest.on_field && recent.length
      ? thinkCells(recent, app.session.cycle)
      : element("td", { class: "bad", colspan: 3 }, "off the field");
  const counters = [latest.missed, latest.restarts].map(counterCell);
  return element("tr", {}, cell(app.playerLink(number, "health")), thinking, counters);
}

function players(app) {
  const rows = app.numbers.map((number) => playerRow(app, number)).filter(Boolean);
  if (!rows.length) return remark("nothing", "Think times show for players that are on the field of a server.");
  const budget = `Thinking, of ${1000 * app.session.cycle} ms`;
  const headings = ["Player", budget, ...["Mean", "Worst", "Missed", "Restarts"].map(numberHeading)];
  const legend = `Milliseconds over the last ${WINDOW_SECONDS} s. Missed cycles and restarts count from the start.`;
  return [table("vitals", headings, rows), remark("faint", legend)];
}

function logRow({ source }, { time, level, event, detail, number }, index) {
  const isWarning = level === "warning";
  const link = { class: "link", "data-key": `event ${index}`, onclick: () => source.seek(time) };
  const cells = [
    numberCell(element("button", link, source.timeline.label(time))),
    element("td", { class: isWarning ? "bad" : null }, [isWarning && "!", number, event].filter(Boolean).join(" ")),
    element("td", { class: "faint" }, visible(detail)),
  ];
  return element("tr", {}, cells);
}

function log(app) {
  const { notices } = app.source.timeline;
  const shown = app.session.mode === "live" ? notices.slice(-LIVE_LOG_LINES) : notices;
  const rows = shown.map((notice, index) => logRow(app, notice, index)).reverse();
  return rows.length ? element("table", { id: "log" }, rows) : remark("faint", "None.");
}

export function startHealth(app) {
  return {
    update() {
      const { dropped } = app.source.timeline.status;
      const skipped = `The inspector fell behind and skipped ${dropped} observations. Play was not held up.`;
      const warning = dropped > 0 && remark("problem", skipped);
      refill(byId("health"), players(app), warning, element("h2", {}, "The team's log"), log(app));
    },
  };
}
