// A `Sketch` in perspective, by a pinhole camera. Its points are metres on the pitch, and may have a height.

import { Sketch } from "../canvas.js";
import { cross, dot, minus, mix, plus, times } from "../vectors.js";

export const NEAR = 0.2; // m in front of the camera; nothing nearer is drawn
export const FOCAL_LENGTH = 1.5; // in heights of the picture
export const NARROWEST_PICTURE = 1.4; // width by height; a narrower one gets a wider angle
const FAR_OFF_SCREEN = [-1e4, -1e4];
const FLATTEST_RAY = 0.02; // the slope down that a ray into the sky is given

export class PerspectiveSketch extends Sketch {
  /** The camera looks from `distance` at the point x, y, `targetHeight`. It is turned by `yaw`, and down by `pitch`. */
  constructor(canvas, { x, y, distance, yaw, pitch }, targetHeight) {
    super(canvas);
    // The camera's axes.
    this.ahead = [-Math.sin(yaw) * Math.cos(pitch), Math.cos(yaw) * Math.cos(pitch), -Math.sin(pitch)];
    this.right = [Math.cos(yaw), Math.sin(yaw), 0];
    this.up = cross(this.right, this.ahead);
    this.eye = minus([x, y, targetHeight], times(this.ahead, distance));
    this.focal = FOCAL_LENGTH * Math.min(this.height, this.width / NARROWEST_PICTURE); // pixels
    this.scale = this.focal / distance;
  }

  /** Return a point in the camera's frame: to the right, up, and ahead. */
  #inCameraFrame([x, y, z = 0]) {
    const ray = minus([x, y, z], this.eye);
    return [dot(ray, this.right), dot(ray, this.up), dot(ray, this.ahead)];
  }

  #project([right, up, depth]) {
    return [this.width / 2 + (this.focal * right) / depth, this.height / 2 - (this.focal * up) / depth];
  }

  /** Return the pixels per metre at a point, or 0 if it is behind the camera. */
  scaleAt(point) {
    const [, , depth] = this.#inCameraFrame(point);
    return depth < NEAR ? 0 : this.focal / depth;
  }

  pixel(point) {
    const seen = this.#inCameraFrame(point);
    return seen[2] < NEAR ? FAR_OFF_SCREEN : this.#project(seen);
  }

  /** A line through these points is clipped where it passes behind the camera. */
  pixels(points) {
    const isInFront = ([, , depth]) => depth >= NEAR;
    const clipped = [];
    let before = null;
    for (const point of points) {
      const now = this.#inCameraFrame(point);
      if (before && isInFront(before) !== isInFront(now)) {
        clipped.push(mix(before, now, (NEAR - before[2]) / (now[2] - before[2])));
      }
      if (isInFront(now)) clipped.push(now);
      before = now;
    }
    return clipped.map((seen) => this.#project(seen));
  }

  /** Return the point of the ground under a pointer event, or a far one if the pointer is in the sky. */
  locate({ offsetX, offsetY }) {
    const aside = plus(times(this.right, offsetX - this.width / 2), times(this.up, this.height / 2 - offsetY));
    const ray = plus(this.ahead, times(aside, 1 / this.focal));
    const [x, y] = plus(this.eye, times(ray, this.eye[2] / Math.max(-ray[2], FLATTEST_RAY)));
    return [x, y];
  }
}
