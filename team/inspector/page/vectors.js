// Vectors are arrays of x, y and z. A frame is an array of its three axes: forward, left and up. Angles are radians.

export const UPRIGHT = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
export const sum = (values) => values.reduce((total, value) => total + value, 0);
export const degrees = (angle) => (angle * 180) / Math.PI;

/** Return the same angle between -π and π. */
export const wrap = (angle) => angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));

export const plus = (a, b) => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
export const minus = (a, b) => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const times = (a, factor) => [a[0] * factor, a[1] * factor, a[2] * factor];
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
export const unit = (a) => times(a, 1 / (Math.hypot(...a) || 1));

/** Return the vector at `share` of the way from `a` to `b`. */
export const mix = (a, b, share) => a.map((value, index) => value + share * (b[index] - value));

/** Return the distance over the ground between two points. */
export const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

/** Return the direction over the ground from one point to another. */
export const bearing = (from, to) => Math.atan2(to[1] - from[1], to[0] - from[0]);

/** Return the point on the ground that lies `distance` from x, y in the direction `angle`. */
export const moved = ([x, y], angle, distance) => [x + distance * Math.cos(angle), y + distance * Math.sin(angle)];

/** Convert a vector that is given in a frame to the frame around that one. */
export function outOf([forward, left, up], [x, y, z]) {
  return [
    forward[0] * x + left[0] * y + up[0] * z,
    forward[1] * x + left[1] * y + up[1] * z,
    forward[2] * x + left[2] * y + up[2] * z,
  ];
}

/** Turn a frame about a unit axis k, by Rodrigues' formula: v cos + (k × v) sin + k (k · v)(1 - cos). */
export function turned(frame, axis, angle) {
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  return frame.map((vector) => {
    const rotated = plus(times(vector, cos), times(cross(axis, vector), sin));
    return plus(rotated, times(axis, dot(axis, vector) * (1 - cos)));
  });
}
