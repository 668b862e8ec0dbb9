// Vectors are arrays. A frame is its three axes: forward, left and up.

export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
export const plus = (a, b) => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
export const minus = (a, b) => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const times = (a, factor) => [a[0] * factor, a[1] * factor, a[2] * factor];
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const cross = (a, b) => [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
export const unit = (a) => times(a, 1 / (Math.hypot(...a) || 1));
export const mix = (a, b, share) => a.map((value, index) => value + share * (b[index] - value));
export const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]); // on the ground
export const wrap = (angle) => angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));
export const UPRIGHT = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];

/** A vector that is given in `frame`, in the frame around it. */
export const outOf = ([f, l, u], [x, y, z]) => [f[0] * x + l[0] * y + u[0] * z, f[1] * x + l[1] * y + u[1] * z, f[2] * x + l[2] * y + u[2] * z];

/** `frame` turned about a unit axis, by Rodrigues' formula. */
export function turned(frame, axis, angle) {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return frame.map((v) => plus(plus(times(v, cos), times(cross(axis, v), sin)), times(axis, dot(axis, v) * (1 - cos))));
}
