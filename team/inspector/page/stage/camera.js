// Where the viewer stands. One camera serves both views: it looks at a point of the ground from a distance.

import { Sketch } from "../canvas.js";
import { clamp, cross, dot, minus, mix, plus, times } from "../vectors.js";
import { extent } from "./flat.js";

export const NEAR = 0.2; // metres; nothing nearer is drawn
const LENS = 1.5; // the focal length, in heights of the picture
const EASING = 5; // per second
const SIDE_ON = { yaw: 0, pitch: 0.42 };

/** A sketch of the ground in perspective. A point may have a height. */
export class PerspectiveSketch extends Sketch {
  constructor(canvas, { x, y, distance, yaw, pitch }, eyeLevel) {
    super(canvas);
    this.ahead = [-Math.sin(yaw) * Math.cos(pitch), Math.cos(yaw) * Math.cos(pitch), -Math.sin(pitch)];
    this.right = [Math.cos(yaw), Math.sin(yaw), 0];
    this.up = cross(this.right, this.ahead);
    this.eye = minus([x, y, eyeLevel], times(this.ahead, distance));
    this.focal = LENS * Math.min(this.height, this.width / 1.4);
    this.scale = this.focal / distance;
  }

  #seen([x, y, z = 0]) {
    const ray = minus([x, y, z], this.eye);
    return [dot(ray, this.right), dot(ray, this.up), dot(ray, this.ahead)];
  }

  #flatten([across, up, depth]) {
    return [this.width / 2 + (this.focal * across) / depth, this.height / 2 - (this.focal * up) / depth];
  }

  /** Pixels per metre there; 0 behind the camera. */
  scaleAt(point) {
    const depth = this.#seen(point)[2];
    return depth < NEAR ? 0 : this.focal / depth;
  }

  pixel(point) {
    const seen = this.#seen(point);
    return seen[2] < NEAR ? [-1e4, -1e4] : this.#flatten(seen);
  }

  /** A line is cut where it passes behind the camera. */
  pixels(points) {
    return points.map((point) => this.#seen(point)).flatMap((now, index, all) => {
      const before = all[index - 1] ?? now;
      const cut = before[2] < NEAR !== now[2] < NEAR ? [mix(before, now, (NEAR - before[2]) / (now[2] - before[2]))] : [];
      return now[2] < NEAR ? cut : [...cut, now];
    }).map((seen) => this.#flatten(seen));
  }

  /** The point of the ground under a pointer event; a far one if that is in the sky. */
  locate({ offsetX, offsetY }) {
    const aside = plus(times(this.right, offsetX - this.width / 2), times(this.up, this.height / 2 - offsetY));
    const ray = plus(this.ahead, times(aside, 1 / this.focal));
    return plus(this.eye, times(ray, this.eye[2] / Math.max(-ray[2], 0.02))).slice(0, 2);
  }
}

/** It glides to where it is told to be. `follows` is "ball", "player", "pitch", or null once the user has moved it. */
export class Camera {
  follows = null;
  #before = null; // how it stood before the page took it to show something
  #goal;
  #now;

  constructor(field, robotHeight) {
    [this.extent, this.robotHeight] = [extent(field), robotHeight];
    this.whole = 2.2 * LENS * this.extent[1]; // the distance from which the whole pitch is seen
    this.#goal = { x: 0, y: 0, distance: this.whole, ...SIDE_ON };
    this.#now = { ...this.#goal };
  }

  follow(what, solid) {
    const distances = { pitch: this.whole * (solid ? 1.1 : 1), ball: solid ? 15 * this.robotHeight : this.whole / 2.5, player: solid ? 8 * this.robotHeight : this.whole / 4 };
    Object.assign(this.#goal, { distance: distances[what], pitch: what === "pitch" ? 0.8 : SIDE_ON.pitch });
    if (what === "pitch") Object.assign(this.#goal, { x: 0, y: solid ? -0.2 * this.extent[1] : 0, yaw: 0 });
    [this.follows, this.#before] = [what, null];
  }

  /** Call before the page moves the camera by itself. */
  borrow() {
    this.#before ??= { follows: this.follows, goal: { ...this.#goal } };
  }

  /** Go back to what it followed before it was borrowed, unless the user has chosen another view since. */
  giveBack() {
    if (this.#before) [this.follows, this.#goal] = [this.#before.follows, this.#before.goal];
    this.#before = null;
  }

  /** Take in all of `points`. */
  show(points) {
    const [[left, right], [bottom, top]] = [0, 1].map((axis) => [Math.min, Math.max].map((pick) => pick(...points.map((point) => point[axis]))));
    const distance = clamp(1.45 * LENS * Math.max((right - left) / 1.4, top - bottom), this.whole / 4, this.whole);
    Object.assign(this.#goal, { x: (left + right) / 2, y: (bottom + top) / 2 - 0.02 * distance, distance, yaw: 0, pitch: 0.9 });
    this.follows = null;
  }

  /** From near enough to see what happens there. */
  lookAt([x, y]) {
    Object.assign(this.#goal, { x, y, distance: Math.min(this.#goal.distance, this.whole / 2.5) });
    this.follows = null;
  }

  /** Whether much of the pitch is out of view. */
  get close() {
    return this.#now.distance < 0.75 * this.whole;
  }

  /** It stops a little short of the lines, where it would show more of the stands than of the match. */
  aim({ x, y }) {
    const [length, width] = this.extent.map((half) => Math.max(0, half - 0.25 * this.#goal.distance));
    Object.assign(this.#goal, { x: clamp(x, -length, length), y: clamp(y, -this.extent[1], width) });
  }

  orbit(yaw, pitch) {
    this.#jump({ yaw: this.#goal.yaw + yaw, pitch: clamp(this.#goal.pitch + pitch, 0.06, 1.5) });
  }

  pan([x, y]) {
    const [length, width] = this.extent;
    this.#jump({ x: clamp(this.#now.x + x, -length, length), y: clamp(this.#now.y + y, -width, width) });
    this.follows = null;
  }

  /** Towards `point`, unless something is being followed. */
  zoom(factor, point) {
    const goal = this.#goal;
    const distance = clamp(goal.distance * factor, 2.5 * this.robotHeight, 1.3 * this.whole);
    if (this.follows === "pitch") this.follows = null;
    if (!this.follows) [goal.x, goal.y] = mix(point, [goal.x, goal.y], distance / goal.distance).map((value, axis) => clamp(value, -this.extent[axis], this.extent[axis]));
    goal.distance = distance;
  }

  #jump(changes) {
    for (const state of [this.#goal, this.#now]) Object.assign(state, changes);
  }

  /** Returns whether it has moved. */
  glide(seconds) {
    const gaps = Object.entries(this.#goal).map(([key, value]) => [key, value - this.#now[key]]);
    for (const [key, gap] of gaps) this.#now[key] += Math.abs(gap) < 0.01 ? gap : gap * Math.min(1, EASING * seconds);
    return gaps.some(([, gap]) => Math.abs(gap) > 1e-6);
  }

  sketch(canvas, solid) {
    const { x, y, distance } = this.#now;
    if (solid) return new PerspectiveSketch(canvas, this.#now, this.robotHeight / 2);
    return new Sketch(canvas).frame([x, y], ...this.extent.map((half) => (half * distance) / this.whole));
  }
}
