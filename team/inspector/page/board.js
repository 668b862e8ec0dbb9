// The formation on the pitch, where it is dragged.

import { colour, drawBall, drawField, drawPlayer, markerRadius } from "./canvas.js";
import { byId, words } from "./dom.js";

const SNAP = 9; // pixels
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** `editor.picked` is the role that the keys move, or null for the ball. */
export function startBoard(editor, field) {
  const canvas = byId("board");
  let [sketch, drag] = [null, null];
  const within = ([x, y]) => [[x, field.half_length + 1], [y, field.half_width + 0.8]].map(([value, limit]) => Math.min(limit, Math.max(-limit, value)));

  canvas.onpointerdown = (event) => {
    const { draft } = editor;
    if (!draft || event.button !== 0) return;
    const point = sketch.locate(event);
    const pixelsTo = ([x, y]) => Math.hypot(x - point[0], y - point[1]) * sketch.scale;
    const distances = draft.positions.map(pixelsTo);
    const role = distances.indexOf(Math.min(...distances));
    editor.picked = distances[role] <= markerRadius(sketch) + 3 && pixelsTo(draft.ball) > 5 ? role : null;
    if (editor.picked === null) draft.look(within(point), SNAP / sketch.scale);
    const grip = editor.picked === null ? [0, 0] : draft.positions[role].map((value, axis) => value - point[axis]);
    drag = { grip, movesSample: event.shiftKey && draft.selected !== null, remembered: false };
    canvas.setPointerCapture(event.pointerId);
  };

  canvas.onpointermove = (event) => {
    if (!drag) return;
    const { draft, picked } = editor;
    const point = within(sketch.locate(event).map((value, axis) => value + drag.grip[axis]));
    if (picked === null && !drag.movesSample) return draft.look(point, SNAP / sketch.scale);
    if (!drag.remembered) draft.remember();
    drag.remembered = true;
    if (picked === null) draft.moveSample(point);
    else draft.movePlayer(picked, point);
  };

  canvas.onlostpointercapture = () => (drag = null);

  canvas.onkeydown = (event) => {
    const { draft, picked } = editor;
    if (!draft || !ARROWS[event.key]) return;
    event.preventDefault();
    const from = picked === null ? draft.ball : draft.positions[picked];
    const point = within(from.map((value, axis) => value + ARROWS[event.key][axis] * (event.shiftKey ? 1 : 0.1)));
    if (picked === null) return draft.look(point, 0.05);
    draft.remember();
    draft.movePlayer(picked, point);
  };

  return function draw() {
    const { draft, picked } = editor;
    sketch = drawField(canvas, field);
    if (!draft) return;
    for (const corners of draft.triangles) {
      const points = [...corners, corners[0]].map((index) => draft.samples[index]?.ball);
      if (points.every(Boolean)) sketch.line(points, { stroke: colour.hero, alpha: 0.13 });
    }
    for (const { ball } of draft.samples) sketch.disc(ball, 3, { fill: colour.hero, alpha: 0.8 });
    for (const [role, [x, y]] of draft.positions.entries()) {
      if (role === picked) sketch.disc([x, y], markerRadius(sketch) + 4, { stroke: "#fff", width: 1.5 });
      drawPlayer(sketch, { ours: true, number: role + 1, x, y }, draft.selected === null ? 0.7 : 1);
      sketch.text(words(draft.roles[role].name), [x, y], { size: 10.5, down: (role % 2 ? -1 : 1) * (markerRadius(sketch) + 9) });
    }
    if (draft.selected !== null) sketch.disc(draft.ball, 9, { stroke: colour.hero, width: 2 });
    drawBall(sketch, { x: draft.ball[0], y: draft.ball[1], height: 0.5 });
  };
}
