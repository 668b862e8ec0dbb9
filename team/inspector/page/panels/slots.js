// The Traffic panel's chart of turn-taking. It has a row for each of our players and one for the other team, with a
// mark for each message. Its points are pixels, with y upwards from the top.

import { colour, Sketch } from "../canvas.js";
import { during } from "../timeline.js";

const SHOWN_SECONDS = 6;
const MARGIN = { left: 44, right: 10, top: 4, bottom: 16 }; // pixels
const LABEL = { fill: colour.faint, size: 9.5 };

function tintOf({ fate, changed }) {
  if (fate === "foreign") return colour.theirs;
  return Object.keys(changed).length ? colour.hero : colour.ours;
}

/** Draw the messages of the seconds up to `end`. */
export function drawSlots(canvas, timeline, end, session) {
  const sketch = new Sketch(canvas);
  const start = end - SHOWN_SECONDS;
  const theirRow = session.team_size + 1;
  const rowHeight = (sketch.height - MARGIN.top - MARGIN.bottom) / theirRow;
  const pixelsPerSecond = (sketch.width - MARGIN.left - MARGIN.right) / SHOWN_SECONDS;
  const xOf = (time) => MARGIN.left + (time - start) * pixelsPerSecond;
  const at = (time, row) => [xOf(time), -MARGIN.top - (row - 0.5) * rowHeight];

  for (let row = 1; row <= theirRow; row++) {
    sketch.line([at(start, row), at(end, row)], { stroke: colour.rule, alpha: 0.6 });
    sketch.text(row === theirRow ? "others" : row, at(start, row), { ...LABEL, align: "right", right: -7 });
  }
  for (const { time, text } of timeline.ticks(start, end, 1)) {
    sketch.text(text, [xOf(time), MARGIN.bottom / 2 - sketch.height], LABEL);
  }
  for (const message of during(timeline.messages, start, end)) {
    const isForeign = message.fate === "foreign";
    const [x, y] = at(message.time, isForeign ? theirRow : (message.sender ?? message.turn));
    const gap = isForeign ? 1 : 0; // theirs follow each other in one row
    const width = Math.max(1.5, session.slot * pixelsPerSecond - gap);
    if (isForeign || message.fate === "delivered") {
      sketch.box([x, y - 0.4 * rowHeight], [x + width, y + 0.4 * rowHeight], { fill: tintOf(message) });
    } else {
      sketch.cross([x + 1, y], 3.5, { stroke: colour.bad, width: 2 });
    }
  }
}
