// Drawing. A `Sketch` takes positions in its own units (metres, say) and sizes in pixels.

const style = getComputedStyle(document.documentElement);
export const colour = Object.fromEntries(
  ["back", "rule", "text", "faint", "apron", "grass", "stripe", "chalk", "ours", "theirs", "hero", "bad", "good", "pink"].map(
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

  pixels(points) {
    return points.map((point) => this.pixel(point));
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
    this.#paint((context) => this.pixels(points).forEach((pixel) => context.lineTo(...pixel)), look);
  }

  box([left, bottom], [right, top], look) {
    this.line([[left, bottom], [right, bottom], [right, top], [left, top], [left, bottom]], look);
  }

  /** A circle on the ground, whose radius is in the sketch's units. */
  ring([x, y], radius, look) {
    const corners = Array.from({ length: 49 }, (_, index) => (index * Math.PI) / 24);
    this.line(corners.map((angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)]), look);
  }

  disc(point, radius, look) {
    this.#paint((context) => context.arc(...this.pixel(point), Math.max(0, radius), 0, 2 * Math.PI), look);
  }

  square(point, radius, look) {
    const [x, y] = this.pixel(point);
    this.#paint((context) => context.roundRect(x - radius, y - radius, 2 * radius, 2 * radius, radius / 5), look);
  }

  cross(point, radius, look) {
    const [x, y] = this.pixel(point);
    this.#paint((context) => [radius, -radius].forEach((rise) => (context.moveTo(x - radius, y - rise), context.lineTo(x + radius, y + rise))), look);
  }

  /** `halo` keeps it legible on any ground. */
  text(text, point, { fill = colour.text, size = 11, weight = 400, align = "center", down = 0, right = 0, alpha = 1, halo = false } = {}) {
    const [[x, y], { context }] = [this.pixel(point), this];
    Object.assign(context, { fillStyle: fill, font: `${weight} ${size}px system-ui, sans-serif`, textAlign: align, globalAlpha: alpha });
    Object.assign(context, { strokeStyle: `${colour.back}cc`, lineWidth: 3 }).setLineDash([]);
    if (halo) context.strokeText(text, x + right, y + down + 0.5);
    context.fillText(text, x + right, y + down + 0.5);
    context.globalAlpha = 1;
  }
}
