// The Plots panel shows the last seconds as curves: speeds, errors of estimates, think time, and a tactic's own values.
// A plot is a title, a unit and its curves by name. A curve is a list of points, each with a `time` and a `value`.

import { colour, Sketch } from "../canvas.js";
import { byId, element, fixed, remark, visible } from "../dom.js";
import { pointOf, truthFor } from "../moment.js";
import { HELD_SECONDS } from "../sources.js";
import { during, lastUpTo } from "../timeline.js";
import { apart } from "../vectors.js";

const MARGIN = { left: 38, right: 8, top: 26, bottom: 16 }; // pixels
const LEGEND_WIDTH = 125; // pixels for each curve's name and latest value
const SPEED_SECONDS = 0.4; // over which a speed is taken, which is about a pair of steps
const FASTEST = 30; // m/s; anything faster was moved by the referee
const TICK_SECONDS = 4;
const TINTS = [colour.ours, colour.hero];
const MARKED_EVENTS = ["goal", "shot", "foul"];

/** Return the curve of what `read` gives for each observation. */
function curveOf(items, read) {
  const points = items.map((item) => ({ time: item.time, value: read(item) }));
  return points.filter(({ value }) => Number.isFinite(value));
}

/** Return the curve of the speed of a thing, whose place `read` gives for each observation. */
function speedCurve(items, read) {
  return curveOf(items, (item) => {
    const earlier = lastUpTo(items, item.time - SPEED_SECONDS);
    if (!earlier || !read(earlier) || !read(item)) return null;
    const speed = apart(read(item), read(earlier)) / (item.time - earlier.time);
    return speed < FASTEST ? speed : null;
  });
}

function speedPlot(minds, scenes, side, number) {
  const truePlace = ({ robots }) => robots.find((row) => row[0] === side && row[1] === number)?.slice(2);
  const robot = scenes.length ? speedCurve(scenes, truePlace) : speedCurve(minds, ({ pose }) => pose);
  const ball = scenes.length
    ? speedCurve(scenes, (scene) => scene.ball)
    : speedCurve(minds, (mind) => mind.ball?.position);
  return { title: "Speed", unit: "m/s", curves: { [`player ${number}`]: robot, ball } };
}

function errorPlot(minds, timeline) {
  const judged = minds.map((mind) => ({ ...mind, truth: truthFor(timeline, mind) }));
  const error = (believed, real) => believed && real && apart(believed, pointOf(real));
  const place = curveOf(judged, ({ pose, truth }) => error(pose, truth?.robot));
  const ball = curveOf(judged, (mind) => error(mind.ball?.position, mind.truth?.ball));
  return { title: "Error of its estimate", unit: "m", curves: { place, ball } };
}

function doubtPlot(minds) {
  const place = curveOf(minds, (mind) => mind.uncertainty);
  const ball = curveOf(minds, (mind) => mind.ball?.uncertainty);
  return { title: "Its own doubt", unit: "m", curves: { place, ball } };
}

function thinkPlot(reports) {
  const mean = curveOf(reports, (report) => 1000 * report.think_mean);
  const worst = curveOf(reports, (report) => 1000 * report.think_worst);
  return { title: "Think time", unit: "ms", curves: { mean, worst } };
}

function tacticPlots(minds) {
  const names = new Set(minds.flatMap(({ decision }) => Object.keys(decision.plots ?? {})));
  return [...names].map((name) => {
    const curve = curveOf(minds, ({ decision }) => decision.plots?.[name]);
    return { title: visible(name), unit: "", curves: { "": curve } };
  });
}

/** Return all the plots of one player that have anything to show. */
function plotsOf({ source: { timeline }, moment }, number) {
  const start = moment.time - HELD_SECONDS - SPEED_SECONDS;
  const minds = during(timeline.series("snapshot", number), start, moment.time);
  const scenes = during(timeline.series("scene"), start, moment.time);
  const plots = [
    ...tacticPlots(minds),
    speedPlot(minds, scenes, moment.side, number),
    scenes.length ? errorPlot(minds, timeline) : doubtPlot(minds),
    thinkPlot(during(timeline.series("health", number), start, moment.time)),
  ];
  return plots.filter(({ curves }) => Object.values(curves).some((points) => points.length));
}

/** Return the nearest round number that is at least as far from 0 as `value`. */
function roundedOutwards(value) {
  if (!value) return 0;
  const power = 10 ** Math.floor(Math.log10(Math.abs(value)));
  const digit = [1, 2, 3, 4, 6, 8, 10].find((each) => each * power >= 0.999 * Math.abs(value));
  return Math.sign(value) * digit * power;
}

/** Draw the axes and the events. Return the function that gives the sketch's point for a time and a value. */
function drawAxes(sketch, values, app) {
  const end = app.moment.time;
  const start = end - HELD_SECONDS;
  const low = roundedOutwards(Math.min(0, ...values));
  const high = roundedOutwards(Math.max(0, ...values)) || (low ? 0 : 1);
  const pixelsPerSecond = (sketch.width - MARGIN.left - MARGIN.right) / HELD_SECONDS;
  const pixelsPerUnit = (sketch.height - MARGIN.top - MARGIN.bottom) / (high - low);
  const at = (time, value) => [
    MARGIN.left + pixelsPerSecond * (time - start),
    pixelsPerUnit * (value - high) - MARGIN.top,
  ];
  const small = { fill: colour.faint, size: 10 };
  for (const value of [low, (low + high) / 2, high]) {
    sketch.line([at(start, value), at(end, value)], { stroke: colour.rule });
    sketch.text(Number(value.toPrecision(3)), at(start, value), { ...small, align: "right", right: -5 });
  }
  for (const { time, text } of app.source.timeline.ticks(start, end - 0.4, TICK_SECONDS)) {
    sketch.text(text, at(time, low), { ...small, down: 9 });
  }
  for (const { time } of during(app.incidents, start, end).filter(({ what }) => MARKED_EVENTS.includes(what))) {
    sketch.line([at(time, low), at(time, high)], { stroke: colour.faint, dash: [2, 4], alpha: 0.6 });
  }
  return at;
}

function drawPlot(canvas, { title, unit, curves }, app) {
  const sketch = new Sketch(canvas);
  const values = Object.values(curves).flatMap((points) => points.map(({ value }) => value));
  const at = drawAxes(sketch, values, app);
  const names = Object.keys(curves);
  const legendOf = (name) => `${name} ${fixed(curves[name].at(-1)?.value, 2)} ${unit}`.trim();
  sketch.text(title, [8, -11], { weight: 600, size: 12, align: "left" });
  for (const [index, name] of [...names.entries()].reverse()) {
    const points = curves[name].filter(({ time }) => time >= app.moment.time - HELD_SECONDS);
    const line = points.map(({ time, value }) => at(time, value));
    const legendEnd = sketch.width - MARGIN.right - LEGEND_WIDTH * (names.length - 1 - index);
    sketch.line(line, { stroke: TINTS[index], width: 1.6 });
    if (points.length) sketch.text(legendOf(name), [legendEnd, -11], { fill: TINTS[index], align: "right" });
  }
  canvas.setAttribute("aria-label", `${title}: ${names.map(legendOf).join(", ")}`);
}

function newCanvas(app) {
  const canvas = element("canvas", { role: "img" });
  canvas.onclick = ({ offsetX }) => {
    const share = (offsetX - MARGIN.left) / (canvas.clientWidth - MARGIN.left - MARGIN.right);
    app.source.seek(app.moment.time - HELD_SECONDS * (1 - share));
  };
  return canvas;
}

export function startPlots(app) {
  const panel = byId("plots");
  const canvases = panel.getElementsByTagName("canvas"); // which the browser keeps up to date
  let shownState = null; // all that the plots depend on, when they were last drawn

  return {
    update() {
      const number = app.chosen ?? app.featured?.number ?? 1;
      const state = [app.moment.time, app.source.revision, number, panel.clientWidth, panel.clientHeight].join();
      if (state === shownState) return;
      shownState = state;
      const plots = plotsOf(app, number);
      if (!plots.length) return panel.replaceChildren(remark("nothing", "Plots show once a player is on the field."));
      if (canvases.length !== plots.length) panel.replaceChildren(remark("faint"), ...plots.map(() => newCanvas(app)));
      panel.firstChild.textContent = `Player ${number}, over the last ${HELD_SECONDS} s. Click a plot to go there.`;
      for (const [index, plot] of plots.entries()) drawPlot(canvases[index], plot, app);
    },
  };
}
