// The strip of time under the page: the game's clock, a mark for each event, and a slider at the moment shown.

import { byId, element } from "./dom.js";
import { sentence, SIGNS, styleOf } from "./incidents.js";

const LIVE_GROWTH_SECONDS = 60; // by which the strip of a live match grows at once, so that its marks seldom move
const TICK_SECONDS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 3600]; // the steps that the clock's labels may have
const MOST_TICKS = 12;

/** Return the seconds that the whole strip stands for. */
function lengthOf({ session, source }) {
  if (session.mode !== "live") return Math.max(source.end, session.cycle);
  return LIVE_GROWTH_SECONDS * (Math.floor(source.end / LIVE_GROWTH_SECONDS) + 1);
}

export function startStrip(app) {
  const { source } = app;
  const slider = byId("scrub");
  let length = 1;
  let shownState = null; // all that the marks depend on, when they were last made
  const percentAt = (time) => `${(100 * time) / length}%`;

  function tick({ time, text }) {
    return element("time", { style: { left: percentAt(time) } }, text);
  }

  function mark(incident) {
    const title = `${source.timeline.label(incident.time, 0)} ${sentence(incident)}`;
    const properties = {
      class: `mark ${styleOf(app, incident)}`,
      style: { left: percentAt(incident.time) },
      tabindex: -1,
      title,
      "aria-label": title,
      onclick: () => app.goToEvent(incident),
    };
    return element("button", properties, SIGNS[incident.what]);
  }

  slider.oninput = () => source.seek(slider.valueAsNumber);

  return {
    draw() {
      slider.value = source.time;
    },
    update() {
      const { timeline } = source;
      length = lengthOf(app);
      slider.max = length;
      byId("strip").style.setProperty("--reached", percentAt(source.end));
      const state = [length, timeline.incidents.length, timeline.clocks.length, timeline.side, ...app.hiddenKinds];
      if (state.join() === shownState) return;
      shownState = state.join();
      const step = TICK_SECONDS.find((seconds) => length / seconds <= MOST_TICKS) ?? length;
      byId("marks").replaceChildren(...timeline.ticks(0, length, step).map(tick), ...app.incidents.map(mark));
    },
  };
}
