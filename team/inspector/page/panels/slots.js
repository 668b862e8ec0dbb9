// The turn-taking: a row for each of our players and one for the other team, with a mark for each message.

import { colour, Sketch } from "../canvas.js";
import { during } from "../timeline.js";

const SPAN = 6; // seconds
const MARGIN = 44; // pixels for the rows' names

export function drawSlots(canvas, timeline, end, { team_size: size, slot }) {
  const sketch = new Sketch(canvas);
  const [pitch, perSecond] = [(sketch.height - 20) / (size + 1), (sketch.width - MARGIN - 10) / SPAN];
  const at = (time, row) => [MARGIN + (time - end + SPAN) * perSecond, -(row - 0.5) * pitch - 4];
  for (let row = 1; row <= size + 1; row++) {
    sketch.line([at(end - SPAN, row), at(end, row)], { stroke: colour.rule, alpha: 0.6 });
    sketch.text(row > size ? "others" : row, [MARGIN - 7, at(end, row)[1]], { fill: colour.faint, size: 9.5, align: "right" });
  }
  for (const { time, text } of timeline.ticks(end - SPAN, end, 1)) {
    sketch.text(text, [at(time, 0)[0], 8 - sketch.height], { fill: colour.faint, size: 9.5 });
  }
  for (const { time, fate, sender, turn, changed } of during(timeline.messages, end - SPAN, end)) {
    const row = fate === "foreign" ? size + 1 : (sender ?? turn);
    const [x, y] = at(time, row);
    if (fate === "delivered" || fate === "foreign") {
      const fill = fate === "foreign" ? colour.theirs : Object.keys(changed).length ? colour.hero : colour.ours;
      sketch.box([x, y - pitch * 0.4], [x + Math.max(1.5, slot * perSecond - (fate === "foreign")), y + pitch * 0.4], { fill });
    } else sketch.cross([x + 1, y], 3.5, { stroke: colour.bad, width: 2 });
  }
}
