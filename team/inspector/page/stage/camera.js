// Where the viewer stands. One camera serves the 3D view and the flat one. Its pose is the point x, y of the ground
// that it looks at, its `distance` from there in metres, and its `yaw` and `pitch` in radians.

import { Sketch } from "../canvas.js";
import { clamp, mix } from "../vectors.js";
import { extent } from "./flat.js";
import { FOCAL_LENGTH, NARROWEST_PICTURE, PerspectiveSketch } from "./perspective.js";

const EASING = 5; // the share of its way that the camera glides in a second
const ARRIVED = 0.01; // m or rad from its goal
const PITCHES = { lowest: 0.06, following: 0.42, wholeField: 0.8, overview: 0.9, highest: 1.5 };
const MARGIN_FACTOR = 1.45; // by which a view is larger than the points that it must show

/** The camera glides to where it is told to be. */
export class Camera {
  follows = null; // "ball", "player" or "pitch"; null once it has been moved freely
  #pose;
  #goal; // the pose that it glides to
  #beforeLoan = null; // what it followed, and its goal, before the page borrowed it
  #extent;
  #robotHeight;
  #distances;

  constructor(field, robotHeight) {
    this.#extent = extent(field);
    this.#robotHeight = robotHeight;
    const whole = 2.2 * FOCAL_LENGTH * this.#extent[1]; // from which the whole pitch is seen
    this.#distances = {
      nearest: 2.5 * robotHeight,
      near: whole / 4,
      middle: whole / 2.5,
      whole,
      furthest: 1.3 * whole,
    };
    this.#goal = { x: 0, y: 0, distance: whole, yaw: 0, pitch: PITCHES.following };
    this.#pose = { ...this.#goal };
  }

  /** Much of the pitch is out of view. */
  get isClose() {
    return this.#pose.distance < 0.75 * this.#distances.whole;
  }

  follow(what, is3d) {
    const { near, middle, whole } = this.#distances;
    const in3d = { pitch: 1.1 * whole, ball: 15 * this.#robotHeight, player: 8 * this.#robotHeight };
    const flat = { pitch: whole, ball: middle, player: near };
    Object.assign(this.#goal, { distance: (is3d ? in3d : flat)[what], pitch: PITCHES.following });
    if (what === "pitch") {
      const y = is3d ? -0.2 * this.#extent[1] : 0; // in perspective the near side needs more room
      Object.assign(this.#goal, { x: 0, y, yaw: 0, pitch: PITCHES.wholeField });
    }
    this.follows = what;
    this.#beforeLoan = null;
  }

  /** Call before the page moves the camera by itself. */
  borrow() {
    this.#beforeLoan ??= { follows: this.follows, goal: { ...this.#goal } };
  }

  /** Go back to the view before the camera was borrowed, unless the user has chosen another since. */
  giveBack() {
    if (!this.#beforeLoan) return;
    this.follows = this.#beforeLoan.follows;
    this.#goal = this.#beforeLoan.goal;
    this.#beforeLoan = null;
  }

  /** Take in all of `points`, from above. */
  show(points) {
    const xs = points.map(([x]) => x);
    const ys = points.map(([, y]) => y);
    const spanOf = (values) => Math.max(...values) - Math.min(...values);
    const middleOf = (values) => (Math.max(...values) + Math.min(...values)) / 2;
    const height = MARGIN_FACTOR * Math.max(spanOf(xs) / NARROWEST_PICTURE, spanOf(ys));
    const distance = clamp(FOCAL_LENGTH * height, this.#distances.near, this.#distances.whole);
    const y = middleOf(ys) - 0.02 * distance; // which lifts the points clear of the caption
    this.#goal = { x: middleOf(xs), y, distance, yaw: 0, pitch: PITCHES.overview };
    this.follows = null;
  }

  /** Look at a point, from near enough to see what happens there. */
  lookAt([x, y]) {
    Object.assign(this.#goal, { x, y, distance: Math.min(this.#goal.distance, this.#distances.middle) });
    this.follows = null;
  }

  /** Keep up with what is followed. Stop short of the lines, where more of the stands would show than of the match. */
  aim({ x, y }) {
    const [length, width] = this.#extent.map((half) => Math.max(0, half - 0.25 * this.#goal.distance));
    this.#goal.x = clamp(x, -length, length);
    this.#goal.y = clamp(y, -this.#extent[1], width);
  }

  /** Turn round the point that is looked at, by these angles. */
  orbit(yaw, pitch) {
    const goal = this.#goal;
    this.#jump({ yaw: goal.yaw + yaw, pitch: clamp(goal.pitch + pitch, PITCHES.lowest, PITCHES.highest) });
  }

  /** Move by these metres over the ground. */
  pan([x, y]) {
    this.#jump(this.#onThePitch([this.#pose.x + x, this.#pose.y + y]));
    this.follows = null;
  }

  /** Change the distance by `factor`. Unless something is followed, `point` keeps its place in the picture. */
  zoom(factor, point) {
    const goal = this.#goal;
    const distance = clamp(goal.distance * factor, this.#distances.nearest, this.#distances.furthest);
    if (this.follows === "pitch") this.follows = null;
    if (!this.follows) Object.assign(goal, this.#onThePitch(mix(point, [goal.x, goal.y], distance / goal.distance)));
    goal.distance = distance;
  }

  /** Move towards the goal for this long. Return whether the camera has moved. */
  glide(seconds) {
    let hasMoved = false;
    for (const [key, wanted] of Object.entries(this.#goal)) {
      const gap = wanted - this.#pose[key];
      this.#pose[key] += Math.abs(gap) < ARRIVED ? gap : gap * Math.min(1, EASING * seconds);
      hasMoved ||= Math.abs(gap) > 1e-6;
    }
    return hasMoved;
  }

  /** Return an empty sketch of `canvas`, as the camera sees the pitch. */
  sketch(canvas, is3d) {
    if (is3d) return new PerspectiveSketch(canvas, this.#pose, this.#robotHeight / 2);
    const { x, y, distance } = this.#pose;
    const [halfLength, halfWidth] = this.#extent.map((half) => (half * distance) / this.#distances.whole);
    return new Sketch(canvas).frame([x, y], halfLength, halfWidth);
  }

  #onThePitch([x, y]) {
    const [length, width] = this.#extent;
    return { x: clamp(x, -length, length), y: clamp(y, -width, width) };
  }

  /** Change the pose at once, without gliding. */
  #jump(changes) {
    Object.assign(this.#goal, changes);
    Object.assign(this.#pose, changes);
  }
}
