// The last seconds as curves: speeds, the errors of the estimates, think time, and what a tactic plots.

import { colour, Sketch } from "../canvas.js";
import { byId, element, fixed, nothing, visible } from "../dom.js";
import { truthFor } from "../moment.js";
import { HELD_SECONDS } from "../sources.js";
import { countUpTo, during } from "../timeline.js";
import { apart } from "../vectors.js";

const MARGIN = { left: 38, right: 8, top: 26, bottom: 16 }; // pixels
const SPEED_SPAN = 0.4; // seconds over which a speed is taken, which is about a pair of steps
const FASTEST = 30; // m/s; anything faster was moved by the referee
const TINTS = [colour.ours, colour.hero];

/** From places by time to speeds by time. */
function speeds(track) {
  return track.flatMap(({ time, at }) => {
    const earlier = track[countUpTo(track, time - SPEED_SPAN) - 1];
    const speed = earlier && apart(at, earlier.at) / (time - earlier.time);
    return speed < FASTEST ? [{ time, value: speed }] : [];
  });
}

/** Each plot's title and unit, and its curves by name. */
function plotsOf({ source: { timeline }, moment }, number) {
  const recent = (kind, whose) => during(timeline.series(kind, whose), moment.time - HELD_SECONDS - SPEED_SPAN, moment.time);
  const [minds, scenes, health] = [recent("snapshot", number), recent("scene"), recent("health", number)];
  const track = (items, read) => items.map((item) => ({ time: item.time, at: read(item) })).filter(({ at }) => at);
  const curve = (items, read) => items.map((item) => ({ time: item.time, value: read(item) })).filter(({ value }) => Number.isFinite(value));
  const robot = scenes.length ? track(scenes, ({ robots }) => robots.find((row) => row[0] === moment.side && row[1] === number)?.slice(2)) : track(minds, ({ pose }) => pose);
  const ball = scenes.length ? track(scenes, (scene) => scene.ball) : track(minds, (mind) => mind.ball?.position);
  const judged = minds.map((mind) => ({ ...mind, truth: truthFor(timeline, mind) }));
  const error = (believed, real) => believed && real && apart(believed, [real.x, real.y]);
  const own = [...new Set(minds.flatMap(({ decision }) => Object.keys(decision.plots ?? {})))];
  return [
    ...own.map((name) => [visible(name), "", { "": curve(minds, ({ decision }) => decision.plots?.[name]) }]),
    ["Speed", "m/s", { [`player ${number}`]: speeds(robot), ball: speeds(ball) }],
    scenes.length
      ? ["Error of its estimate", "m", { place: curve(judged, ({ pose, truth }) => error(pose, truth?.robot)), ball: curve(judged, (mind) => error(mind.ball?.position, mind.truth?.ball)) }]
      : ["Its own doubt", "m", { place: curve(minds, (mind) => mind.uncertainty), ball: curve(minds, (mind) => mind.ball?.uncertainty) }],
    ["Think time", "ms", { mean: curve(health, (each) => 1000 * each.think_mean), worst: curve(health, (each) => 1000 * each.think_worst) }],
  ].filter(([, , curves]) => Object.values(curves).some((points) => points.length));
}

/** The nearest round number that is at least as far from 0. */
function roundedOut(value) {
  const power = 10 ** Math.floor(Math.log10(Math.abs(value)));
  return value && Math.sign(value) * power * [1, 2, 3, 4, 6, 8, 10].find((step) => step * power >= Math.abs(value) * 0.999);
}

function drawPlot(canvas, [title, unit, curves], { source: { timeline }, moment: { time: end }, incidents }) {
  const sketch = new Sketch(canvas);
  const values = Object.values(curves).flat().map(({ value }) => value);
  const low = roundedOut(Math.min(0, ...values));
  const high = roundedOut(Math.max(0, ...values)) || (low ? 0 : 1);
  const [width, height, start] = [sketch.width - MARGIN.left - MARGIN.right, sketch.height - MARGIN.top - MARGIN.bottom, end - HELD_SECONDS];
  const at = (time, value) => [MARGIN.left + (width * (time - start)) / HELD_SECONDS, -MARGIN.top - (height * (high - value)) / (high - low)];
  const small = { fill: colour.faint, size: 10 };
  for (const value of [low, (low + high) / 2, high]) {
    sketch.line([at(start, value), at(end, value)], { stroke: colour.rule });
    sketch.text(Number(value.toPrecision(3)), at(start, value), { ...small, align: "right", right: -5 });
  }
  for (const { time, text } of timeline.ticks(start, end - 0.4, 4)) sketch.text(text, at(time, low), { ...small, down: 9 });
  for (const { time, what } of during(incidents, start, end)) {
    if (["goal", "shot", "foul"].includes(what)) sketch.line([at(time, low), at(time, high)], { stroke: colour.faint, dash: [2, 4], alpha: 0.6 });
  }
  sketch.text(title, [8, -11], { weight: 600, size: 12, align: "left" });
  for (const [index, [name, points]] of Object.entries(curves).reverse().entries()) {
    const tint = TINTS[Object.keys(curves).indexOf(name)];
    sketch.line(points.filter(({ time }) => time >= start).map(({ time, value }) => at(time, value)), { stroke: tint, width: 1.6 });
    if (points.length) sketch.text(`${name} ${fixed(points.at(-1).value, 2)} ${unit}`, [sketch.width - 8 - 125 * index, -11], { fill: tint, align: "right" });
  }
  canvas.setAttribute("aria-label", `${title}: ${Object.entries(curves).map(([name, points]) => `${name} ${fixed(points.at(-1)?.value, 2)} ${unit}`.trim()).join(", ")}`);
}

export function startPlots(app) {
  const panel = byId("plots");
  let drawn = null;

  function newPlot() {
    const canvas = element("canvas", { role: "img" });
    canvas.onclick = ({ offsetX }) => app.source.seek(app.moment.time + HELD_SECONDS * ((offsetX - MARGIN.left) / (canvas.clientWidth - MARGIN.left - MARGIN.right) - 1));
    return canvas;
  }

  return {
    update() {
      const number = app.chosen ?? app.featured?.number ?? 1;
      const state = [app.moment.time, app.source.revision, number, panel.clientWidth, panel.clientHeight].join();
      if (state === drawn) return;
      drawn = state;
      const [plots, canvases] = [plotsOf(app, number), panel.getElementsByTagName("canvas")];
      if (!plots.length) return panel.replaceChildren(nothing("Plots show once a player is on the field."));
      if (canvases.length !== plots.length) panel.replaceChildren(element("p", { class: "faint" }), ...plots.map(newPlot));
      panel.firstChild.textContent = `Player ${number}, over the last ${HELD_SECONDS} s. Click a plot to go there.`;
      for (const [index, plot] of plots.entries()) drawPlot(canvases[index], plot, app);
    },
  };
}
