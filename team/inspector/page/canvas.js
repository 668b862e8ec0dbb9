// Drawing. A `Sketch` takes positions in its own units (metres, say) and sizes in pixels.

const style = getComputedStyle(document.documentElement);
export const colour = Object.fromEntries(
  ["back", "rule", "text", "faint", "grass", "stripe", "chalk", "ours", "theirs", "hero", "bad", "good", "pink"].map(
    (name) => [name, style.getPropertyValue(`--${name}`).trim()],
  ),
);

export class Sketch {
  scale = 1;
  origin = [0, 0];

  /** Clears `canvas`, and matches it to its size on the screen. */
  constructor(canvas) {
    [this.width, this.height] = [canvas.clientWidth, canvas.clientHeight];
    const [width, height] = [this.width, this.height].map((size) => Math.round(size * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    this.context = canvas.getContext("2d");
    this.context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    this.context.clearRect(0, 0, this.width, this.height);
    Object.assign(this.context, { lineCap: "round", lineJoin: "round", textBaseline: "middle" });
  }

  /** Show at least this much to either side of `centre`, with y upwards. */
  frame([x, y], halfWidth, halfHeight) {
    this.scale = Math.min(this.width / halfWidth, this.height / halfHeight) / 2;
    this.origin = [this.width / 2 - x * this.scale, this.height / 2 + y * this.scale];
    return this;
  }

  pixel([x, y]) {
    return [this.origin[0] + x * this.scale, this.origin[1] - y * this.scale];
  }

  /** Where a pointer event is. */
  locate({ offsetX, offsetY }) {
    return [(offsetX - this.origin[0]) / this.scale, (this.origin[1] - offsetY) / this.scale];
  }

  #paint(trace, { fill, stroke, width = 1, dash = [], alpha = 1 }) {
    const { context } = this;
    context.beginPath();
    trace(context);
    Object.assign(context, { fillStyle: fill, strokeStyle: stroke, lineWidth: width, globalAlpha: alpha });
    context.setLineDash(dash);
    if (fill) context.fill();
    if (stroke) context.stroke();
    context.globalAlpha = 1;
  }

  line(points, look) {
    this.#paint((context) => points.forEach((point) => context.lineTo(...this.pixel(point))), look);
  }

  box([left, bottom], [right, top], look) {
    this.line([[left, bottom], [right, bottom], [right, top], [left, top], [left, bottom]], look);
  }

  disc(point, radius, look) {
    this.#paint((context) => context.arc(...this.pixel(point), Math.max(0, radius), 0, 2 * Math.PI), look);
  }

  square(point, radius, look) {
    const [x, y] = this.pixel(point);
    this.#paint((context) => context.roundRect(x - radius, y - radius, 2 * radius, 2 * radius, radius / 5), look);
  }

  cross(point, radius, look) {
    const [[x, y], r] = [point, radius / this.scale];
    this.line([[x - r, y - r], [x + r, y + r]], look);
    this.line([[x - r, y + r], [x + r, y - r]], look);
  }

  text(text, point, { fill = colour.text, size = 11, weight = 400, align = "center", down = 0, alpha = 1 } = {}) {
    const [x, y] = this.pixel(point);
    Object.assign(this.context, { fillStyle: fill, font: `${weight} ${size}px system-ui, sans-serif`, textAlign: align, globalAlpha: alpha });
    this.context.fillText(text, x, y + down + 0.5);
    this.context.globalAlpha = 1;
  }
}

/** A sketch in metres, with the empty field on it. */
export function drawField(canvas, { half_length: x, half_width: y, goal_half_width: post, goal_depth: depth, lines }) {
  const sketch = new Sketch(canvas).frame([0, 0], x + 1, y + 0.8);
  sketch.box([-x - 1, -y - 0.8], [x + 1, y + 0.8], { fill: colour.grass });
  for (let band = 0; band < 10; band += 2) {
    sketch.box([-x + (band * x) / 5, -y], [-x + ((band + 1) * x) / 5, y], { fill: colour.stripe });
  }
  for (const line of lines) sketch.line(line, { stroke: colour.chalk, width: 1.2 });
  sketch.box([-x - depth, -post], [-x, post], { stroke: colour.ours, width: 1.5 });
  sketch.box([x, -post], [x + depth, post], { stroke: colour.theirs, width: 1.5 });
  return sketch;
}

export const markerRadius = (sketch) => Math.min(13, Math.max(7, 0.4 * sketch.scale));

/** Ours are discs and theirs are squares. A fallen one is hollow and crossed. */
export function drawPlayer(sketch, { ours, number, x, y, heading, fallen }, alpha = 1) {
  const [point, radius, team] = [[x, y], markerRadius(sketch), ours ? colour.ours : colour.theirs];
  if (fallen) sketch.cross(point, radius + 3, { stroke: colour.bad, width: 2.5, alpha });
  else if (Number.isFinite(heading)) {
    const at = (turn, pixels) => [x + (Math.cos(heading + turn) * pixels) / sketch.scale, y + (Math.sin(heading + turn) * pixels) / sketch.scale];
    sketch.line([at(-0.6, radius - 1), at(0, radius + 6), at(0.6, radius - 1)], { fill: team, alpha });
  }
  const look = { fill: fallen ? colour.back : team, stroke: team, alpha };
  if (ours) sketch.disc(point, radius, look);
  else sketch.square(point, radius - 1, look);
  sketch.text(number, point, { fill: fallen ? team : colour.back, size: radius + 2.5, weight: 700 });
}

export function drawBall(sketch, { x, y, height = 0 }) {
  sketch.disc([x, y], 3.8 + Math.min(4, 2 * height), { fill: "#fff", stroke: colour.back, width: 1.5 });
}
