// The timeline under the page: the game's clock, a mark for each event, and the moment shown.

import { byId, element } from "./dom.js";
import { sentence, SIGNS, styleOf } from "./incidents.js";

const LIVE_GROWTH = 60; // seconds by which a live timeline grows, so that its marks seldom move
const TICK_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 3600];
const MOST_TICKS = 12;

export function startStrip(app) {
  const { source } = app;
  const scrub = byId("scrub");
  let [length, shown] = [1, null];
  const left = (time) => ({ left: `${(100 * time) / length}%` });

  function mark(incident) {
    const title = `${source.timeline.label(incident.time, 0)} ${sentence(incident)}`;
    const look = { class: `mark ${styleOf(app, incident)}`, style: left(incident.time), tabindex: -1 };
    return element("button", { ...look, title, "aria-label": title, onclick: () => app.relive(incident) }, SIGNS[incident.what]);
  }

  scrub.oninput = () => source.seek(scrub.valueAsNumber);

  return {
    draw() {
      scrub.value = source.time;
    },
    update() {
      const { timeline, end } = source;
      length = scrub.max = app.session.mode === "live" ? LIVE_GROWTH * (Math.floor(end / LIVE_GROWTH) + 1) : Math.max(end, 0.02);
      byId("strip").style.setProperty("--reached", `${(100 * end) / length}%`);
      const state = [length, timeline.incidents.length, timeline.clocks.length, timeline.side, ...app.hiddenKinds].join();
      if (state === shown) return;
      shown = state;
      const ticks = timeline.ticks(0, length, TICK_STEPS.find((step) => length / step <= MOST_TICKS) ?? length);
      byId("marks").replaceChildren(...ticks.map(({ time, text }) => element("time", { style: left(time) }, text)), ...app.incidents.map(mark));
    },
  };
}
