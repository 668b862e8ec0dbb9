// Recent events on the pitch. Each gets a ring and a few words, which never print over another's.

import { colour } from "../canvas.js";
import { brief, isOurs, placeOf } from "../incidents.js";
import { pointOf, truthAt } from "../moment.js";
import { during } from "../timeline.js";
import { teamColour } from "./flat.js";

export const SHOWN_SECONDS = 5; // for which an event stays on the pitch

const FADING_SECONDS = 1.5; // at the end of those
const SENDING_OFF_SECONDS = 0.7; // that the referee takes to move a robot after a foul
const SMALLEST_RING = 12; // pixels
const LABEL = { width: 120, height: 15, down: 24 }; // pixels: the room for the words, and their way below the ring

/** Add one event's words to `labels`. They are counted with the same words nearby, or else get a line that is free. */
function addLabel(labels, label) {
  const [x, y] = label.pixel;
  const beside = labels.filter(({ pixel }) => Math.abs(pixel[0] - x) < LABEL.width);
  const isAlike = (other) => other.text === label.text && other.tint === label.tint;
  const same = beside.find((other) => isAlike(other) && Math.abs(other.pixel[1] - y) < LABEL.height);
  if (same) {
    same.count++;
    same.alpha = Math.max(same.alpha, label.alpha);
    return;
  }
  const isTaken = (down) => beside.some((other) => Math.abs(other.pixel[1] + other.down - y - down) < LABEL.height);
  let { down } = LABEL;
  while (isTaken(down)) down += LABEL.height / 3;
  labels.push({ ...label, down, count: 1 });
}

/** Return the robot of a foul, where the referee has put it so far. */
function offender(app, foul) {
  const truth = truthAt(app.source.timeline, Math.min(app.moment.time, foul.time + SENDING_OFF_SECONDS));
  return truth?.robots.find(({ ours, number }) => ours === isOurs(app, foul) && number === foul.number);
}

/** `attended` is the event that the user went to, or null. It is shown before it happens too, with a dashed ring. */
export function drawRecentEvents(sketch, app, attended, robotHeight) {
  const { time } = app.moment;
  const incidents = new Set(during(app.incidents, time - SHOWN_SECONDS, time).filter(({ what }) => what !== "hero"));
  if (attended && Math.abs(attended.time - time) < SHOWN_SECONDS) incidents.add(attended);
  const radius = Math.max(0.6 * robotHeight, SMALLEST_RING / sketch.scale);
  const labels = [];
  for (const incident of incidents) {
    const place = placeOf(app, incident);
    if (!place) continue;
    const isFoul = incident.what === "foul";
    const isComing = incident.time > time;
    const isMinor = incident.what === "fall" && incident !== attended; // falls are too many for words
    const tint = isFoul ? colour.bad : teamColour(isOurs(app, incident));
    const alpha = Math.min(1, (incident.time + SHOWN_SECONDS - time) / FADING_SECONDS);
    const look = { stroke: tint, width: 1.5, dash: isComing ? [4, 4] : [], alpha: isMinor ? alpha / 2 : alpha };
    sketch.ring(place, radius, look);
    if (!isMinor) addLabel(labels, { text: brief(incident), pixel: sketch.pixel(place), place, tint, alpha });
    const sentOff = isFoul && !isComing && offender(app, incident);
    if (sentOff) sketch.line([place, pointOf(sentOff)], { stroke: tint, dash: [4, 6], alpha });
  }
  for (const { text, count, place, tint, alpha, down } of labels) {
    const counted = count > 1 ? `${text}, ${count} times` : text;
    sketch.text(counted, place, { fill: tint, size: 12, weight: 600, down, halo: true, alpha });
  }
}
