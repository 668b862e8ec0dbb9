// The formation on the pitch, where it is dragged.

import { colour, Sketch } from "../canvas.js";
import { byId, words } from "../dom.js";
import { drawBall, drawField, drawPlayer, extent, markerRadius } from "../stage/flat.js";
import { clamp } from "../vectors.js";

const SNAP = 9; // pixels
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** `editor.picked` is the role that the keys move, or null for the ball. */
export function startBoard(app, editor) {
  const { field } = app.session;
  const canvas = byId("board");
  let [sketch, drag] = [null, null];
  const within = (point) => extent(field).map((limit, axis) => clamp(point[axis], -limit, limit));

  canvas.onpointerdown = (event) => {
    const { draft } = editor;
    if (!draft || event.button !== 0) return;
    editor.following = false;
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
    app.redraw();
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
    editor.following = false;
    const from = picked === null ? draft.ball : draft.positions[picked];
    const point = within(from.map((value, axis) => value + ARROWS[event.key][axis] * (event.shiftKey ? 1 : 0.1)));
    if (picked === null) return draft.look(point, 0.05);
    draft.remember();
    draft.movePlayer(picked, point);
  };

  /** Under a player or over it, wherever it covers less. `taken` has the middle and the width of all that is drawn. */
  function label(text, point, taken) {
    const [[x, y], width, gap] = [sketch.pixel(point), 5.6 * text.length, markerRadius(sketch) + 8];
    const middle = clamp(x, width / 2, sketch.width - width / 2);
    const covered = (down) => taken.filter(([otherX, otherY, other]) => Math.abs(otherX - middle) < (width + other) / 2 && Math.abs(otherY - y - down) < 11).length;
    const down = covered(gap) <= covered(-gap) ? gap : -gap;
    sketch.text(text, point, { size: 10, down, right: middle - x, halo: true });
    taken.push([middle, y + down, width]);
  }

  return function draw() {
    const { draft, picked } = editor;
    sketch = drawField(new Sketch(canvas).frame([0, 0], ...extent(field)), field);
    if (!draft) return;
    for (const corners of draft.triangles) {
      const points = [...corners, corners[0]].map((index) => draft.samples[index]?.ball);
      if (points.every(Boolean)) sketch.line(points, { stroke: colour.hero, alpha: 0.13 });
    }
    for (const { ball } of draft.samples) sketch.disc(ball, 2.5, { fill: colour.hero, alpha: 0.8 });
    const taken = draft.positions.map((point) => [...sketch.pixel(point), 2 * markerRadius(sketch)]);
    for (const [role, [x, y]] of draft.positions.entries()) {
      if (role === picked) sketch.disc([x, y], markerRadius(sketch) + 4, { stroke: "#fff", width: 1.5 });
      drawPlayer(sketch, { ours: true, number: role + 1, x, y }, draft.selected === null ? 0.7 : 1);
      label(words(draft.roles[role].name), [x, y], taken);
    }
    if (draft.selected !== null) sketch.disc(draft.ball, 9, { stroke: colour.hero, width: 2 });
    drawBall(sketch, { x: draft.ball[0], y: draft.ball[1], height: 0.5 });
  };
}
