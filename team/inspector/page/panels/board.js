// The formation editor's pitch, on which the players and the ball are dragged. Points are in metres.

import { colour, Sketch } from "../canvas.js";
import { byId, words } from "../dom.js";
import { drawBall, drawField, drawPlayer, extent, markerRadius } from "../stage/flat.js";
import { apart, clamp } from "../vectors.js";

const SNAP_PIXELS = 9; // within which a dragged ball snaps to a sample
const BALL_GRIP_PIXELS = 5; // within which a click takes the ball, and not a player beside it
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const NUDGE = 0.1; // m for an arrow key
const LONG_NUDGE = 1; // m with Shift
const LETTER_WIDTH = 5.6; // pixels, in a role's name
const LINE_HEIGHT = 11; // pixels

/** Write a name under a player or over it, wherever it covers less. `taken` holds the boxes of all that is drawn. */
function drawName(sketch, text, point, taken) {
  const [x, y] = sketch.pixel(point);
  const width = LETTER_WIDTH * text.length;
  const middle = clamp(x, width / 2, sketch.width - width / 2);
  const gap = markerRadius(sketch) + 8;
  const isBeside = (box) => Math.abs(box.x - middle) < (width + box.width) / 2;
  const covered = (down) => taken.filter((box) => isBeside(box) && Math.abs(box.y - y - down) < LINE_HEIGHT).length;
  const down = covered(gap) <= covered(-gap) ? gap : -gap;
  sketch.text(text, point, { size: 10, down, right: middle - x, halo: true });
  taken.push({ x: middle, y: y + down, width });
}

/** Draw the samples' balls, and the Delaunay triangles between them. */
function drawSamples(sketch, { samples, triangles }) {
  for (const corners of triangles) {
    const points = [...corners, corners[0]].map((index) => samples[index]?.ball);
    if (points.every(Boolean)) sketch.line(points, { stroke: colour.hero, alpha: 0.13 });
  }
  for (const { ball } of samples) sketch.disc(ball, 2.5, { fill: colour.hero, alpha: 0.8 });
}

function drawPlayers(sketch, draft, picked) {
  const radius = markerRadius(sketch);
  const taken = sketch.pixels(draft.positions).map(([x, y]) => ({ x, y, width: 2 * radius }));
  const alpha = draft.selected === null ? 0.7 : 1; // a preview is fainter than a sample
  for (const [role, [x, y]] of draft.positions.entries()) {
    if (role === picked) sketch.disc([x, y], radius + 4, { stroke: "#fff", width: 1.5 });
    drawPlayer(sketch, { ours: true, number: role + 1, x, y }, alpha);
    drawName(sketch, words(draft.roles[role].name), [x, y], taken);
  }
}

/** Follow the pointer and the keys, and return the function that draws the board. formation.js describes `editor`. */
export function startBoard(app, editor) {
  const { field } = app.session;
  const canvas = byId("board");
  let sketch = null;
  let drag = null;
  const onBoard = (point) => extent(field).map((limit, axis) => clamp(point[axis], -limit, limit));

  /** Return the index of the role whose player is at `point`, or null. */
  function roleAt(draft, point) {
    const pixelsTo = (other) => apart(point, other) * sketch.scale;
    const distances = draft.positions.map(pixelsTo);
    const nearest = Math.min(...distances);
    const isOnPlayer = nearest <= markerRadius(sketch) + 3 && pixelsTo(draft.ball) > BALL_GRIP_PIXELS;
    return isOnPlayer ? distances.indexOf(nearest) : null;
  }

  canvas.onpointerdown = (event) => {
    const { draft } = editor;
    if (!draft || event.button !== 0) return;
    const point = sketch.locate(event);
    editor.following = false;
    editor.picked = roleAt(draft, point);
    if (editor.picked === null) draft.preview(onBoard(point), SNAP_PIXELS / sketch.scale);
    const held = draft.positions[editor.picked] ?? point;
    drag = {
      offset: [held[0] - point[0], held[1] - point[1]], // from the pointer to the middle of what it holds
      movesSample: event.shiftKey && draft.selected !== null,
      isInHistory: false,
    };
    canvas.setPointerCapture(event.pointerId);
  };

  canvas.onpointermove = (event) => {
    if (!drag) return;
    app.redraw();
    const { draft, picked } = editor;
    const point = onBoard(sketch.locate(event).map((value, axis) => value + drag.offset[axis]));
    if (picked === null && !drag.movesSample) return draft.preview(point, SNAP_PIXELS / sketch.scale);
    if (!drag.isInHistory) draft.beginChange();
    drag.isInHistory = true;
    if (picked === null) draft.moveSample(point);
    else draft.movePlayer(picked, point);
  };

  canvas.onlostpointercapture = () => (drag = null);

  canvas.onkeydown = (event) => {
    const { draft, picked } = editor;
    const direction = ARROWS[event.key];
    if (!draft || !direction) return;
    event.preventDefault();
    editor.following = false;
    const from = picked === null ? draft.ball : draft.positions[picked];
    const length = event.shiftKey ? LONG_NUDGE : NUDGE;
    const point = onBoard(from.map((value, axis) => value + length * direction[axis]));
    if (picked === null) return draft.preview(point, NUDGE / 2);
    draft.beginChange();
    draft.movePlayer(picked, point);
  };

  return function draw() {
    const { draft, picked } = editor;
    sketch = drawField(new Sketch(canvas).frame([0, 0], ...extent(field)), field);
    if (!draft) return;
    drawSamples(sketch, draft);
    drawPlayers(sketch, draft, picked);
    if (draft.selected !== null) sketch.disc(draft.ball, 9, { stroke: colour.hero, width: 2 });
    drawBall(sketch, { x: draft.ball[0], y: draft.ball[1], height: 0.5 });
  };
}
