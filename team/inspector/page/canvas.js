// Drawing on a canvas. A `Sketch` takes positions in its own units, such as metres, and sizes in pixels.
// A `look` may have the colours `fill` and `stroke`, a line's `width` and `dash`, and an `alpha` from 0 to 1.

const COLOUR_NAMES = "back rule text faint apron grass stripe chalk ours theirs hero bad good pink".split(" ");
const RING_CORNERS = 48;

const pageStyle = getComputedStyle(document.documentElement);

/** The colours of style.css, by name. */
export const colour = Object.fromEntries(
  COLOUR_NAMES.map((name) => [name, pageStyle.getPropertyValue(`--${name}`).trim()]),
);

export class Sketch {
  scale = 1; // pixels per unit
  origin = [0, 0]; // in pixels from the top left

  /** Clear `canvas`, and match it to its size on the screen. */
  constructor(canvas) {
    this.width = canvas.clientWidth;
    this.height = canvas.clientHeight;
    const width = Math.round(this.width * devicePixelRatio);
    const height = Math.round(this.height * devicePixelRatio);
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    this.context = canvas.getContext("2d");
    this.context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    this.context.clearRect(0, 0, this.width, this.height);
    Object.assign(this.context, { lineCap: "round", lineJoin: "round", textBaseline: "middle" });
  }

  /** Put the point x, y in the middle, and show at least this much to either side of it, with y upwards. */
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

  /** Return the point under a pointer event. */
  locate({ offsetX, offsetY }) {
    return [(offsetX - this.origin[0]) / this.scale, (this.origin[1] - offsetY) / this.scale];
  }

  /** Fill and stroke the path that `addPath` makes. */
  #paint(look, addPath) {
    const { fill, stroke, width = 1, dash = [], alpha = 1 } = look;
    const { context } = this;
    context.beginPath();
    addPath(context);
    Object.assign(context, { fillStyle: fill, strokeStyle: stroke, lineWidth: width, globalAlpha: alpha });
    context.setLineDash(dash);
    if (fill) context.fill();
    if (stroke) context.stroke();
    context.globalAlpha = 1;
  }

  line(points, look) {
    this.#paint(look, (context) => {
      for (const pixel of this.pixels(points)) context.lineTo(...pixel);
    });
  }

  box([left, bottom], [right, top], look) {
    const start = [left, bottom];
    this.line([start, [right, bottom], [right, top], [left, top], start], look);
  }

  /** Draw a circle on the ground, whose radius is in the sketch's units. */
  ring([x, y], radius, look) {
    const angles = Array.from({ length: RING_CORNERS + 1 }, (_, corner) => (2 * Math.PI * corner) / RING_CORNERS);
    const corners = angles.map((angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)]);
    this.line(corners, look);
  }

  /** Draw a circle that faces the viewer, whose radius is in pixels. */
  disc(point, radius, look) {
    this.#paint(look, (context) => context.arc(...this.pixel(point), Math.max(0, radius), 0, 2 * Math.PI));
  }

  square(point, radius, look) {
    const [x, y] = this.pixel(point);
    this.#paint(look, (context) => context.roundRect(x - radius, y - radius, 2 * radius, 2 * radius, radius / 5));
  }

  cross(point, radius, look) {
    const [x, y] = this.pixel(point);
    this.#paint(look, (context) => {
      for (const rise of [radius, -radius]) {
        context.moveTo(x - radius, y - rise);
        context.lineTo(x + radius, y + rise);
      }
    });
  }

  /** Write text at a point, moved by `right` and `down` pixels. A `halo` keeps it legible on any ground. */
  text(text, point, look = {}) {
    const { fill = colour.text, size = 11, weight = 400, align = "center", alpha = 1 } = look;
    const { right = 0, down = 0, halo = false } = look;
    const [x, y] = this.pixel(point);
    const { context } = this;
    Object.assign(context, {
      font: `${weight} ${size}px system-ui, sans-serif`,
      textAlign: align,
      fillStyle: fill,
      strokeStyle: `${colour.back}cc`,
      lineWidth: 3,
      globalAlpha: alpha,
    });
    context.setLineDash([]);
    if (halo) context.strokeText(text, x + right, y + down + 0.5);
    context.fillText(text, x + right, y + down + 0.5);
    context.globalAlpha = 1;
  }
}
