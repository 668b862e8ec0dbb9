// The match itself, in three dimensions or flat: the truth, or what the team or one player believes.

import { colour, Sketch } from "../canvas.js";
import { announce, byId, setText } from "../dom.js";
import { heightOf } from "../figure.js";
import { brief, inTeamFrame, isOurs, placeOf } from "../incidents.js";
import { believedBy, pointOf, truthAt } from "../moment.js";
import { starOf } from "../reasons.js";
import { during } from "../timeline.js";
import { apart } from "../vectors.js";
import { Camera } from "./camera.js";
import { showCaptions } from "./captions.js";
import { drawBall, drawField, drawMarker, drawPlayer, extent, markerRadius, teamColour } from "./flat.js";
import { drawDoubts, drawDrawings, drawMarks, drawOptions, drawOutlines, drawPlan, drawTargets, drawTouch, drawTrail } from "./overlays.js";
import { followPointer } from "./pointer.js";
import { openRenderer } from "./renderer.js";
import { drawGround, solidsInView } from "./stadium.js";

const LOST = 1; // metres of uncertainty
const TRAIL = 0.8; // seconds of the ball's way
const MARKED = 5; // seconds for which an event stays on the pitch
const TAG = 7.5; // pixels, the radius of a shirt number over a robot's head
const LABEL = { width: 120, height: 15 }; // pixels that the words on an event may cover

const fade = ({ age = 0 }) => Math.max(0.3, 1 - age / 5);

function emptyText({ session, source }) {
  if (session.mode === "live" && source.atNewest) return source.trouble ? null : "Waiting for the players to join the server…";
  if (source.buffering) return "Loading…";
  if (source.trouble && session.mode === "live") return "The team has stopped, and only the last seconds are still here. With --record, a match is kept whole.";
  if (source.trouble) return null;
  return session.mode === "live" ? "No page was open at this moment, so nothing was kept." : "Nobody is on the field at this moment.";
}

/** Add the words on one event to `labels`: counted with the same words nearby, or else on a line that is free. */
function addLabel(labels, label) {
  const [x, y] = label.pixel;
  const beside = labels.filter(({ pixel }) => Math.abs(pixel[0] - x) < LABEL.width);
  const same = beside.find(({ text, tint, pixel }) => text === label.text && tint === label.tint && Math.abs(pixel[1] - y) < LABEL.height);
  if (same) return Object.assign(same, { count: same.count + 1, alpha: Math.max(same.alpha, label.alpha) });
  let down = 24;
  while (beside.some((other) => Math.abs(other.pixel[1] + other.down - y - down) < LABEL.height)) down += LABEL.height / 3;
  labels.push({ ...label, down, count: 1 });
}

export class Stage {
  sketch = null;
  carried = null; // what the pointer is moving, and where to
  #app;
  #renderer;
  #height; // of a robot
  #shown = { robots: [] };
  #attended = null; // the event that the user went to
  #explained = null; // the touch that is in view

  constructor(app) {
    const { field, figures, mode } = app.session;
    [this.#app, this.#height, this.#renderer] = [app, heightOf(figures[0]), mode === "editor" ? null : openRenderer()];
    this.camera = new Camera(field, this.#height);
    this.setSolid(true);
    followPointer(app, this);
    for (const button of byId("views").querySelectorAll("[data-view]")) button.onclick = () => this.setSolid(button.dataset.view === "solid");
    for (const button of byId("views").querySelectorAll("[data-follow]")) button.onclick = () => this.camera.follow(button.dataset.follow, this.solid);
    byId("map").onclick = (event) => this.camera.lookAt(this.#drawMap().locate(event));
    addEventListener("pointerdown", ({ target }) => byId("layers").contains(target) || (byId("layers").open = false));
  }

  get layers() {
    return Object.fromEntries([...byId("layers").querySelectorAll("input")].map((box) => [box.name, box.checked]));
  }

  setSolid(wanted) {
    this.solid = wanted && this.#renderer?.lost === false;
    this.camera.follow(this.solid ? "ball" : "pitch", this.solid);
  }

  /** Mark an event from now on, and have it in view. */
  attend(incident) {
    this.camera.giveBack();
    this.#explained = null;
    const [place, { follows }] = [placeOf(this.#app, incident), this.camera];
    this.#attended = incident;
    if (follows === "pitch") return;
    if (place && ["foul", "fall"].includes(incident.what)) {
      this.camera.borrow();
      this.camera.lookAt(place);
    } else if (follows !== "ball") this.camera.follow("ball", this.solid);
  }

  /** Have the touch that is explained in view, and give the camera back once neither that nor an event needs it. */
  #lendCamera() {
    const { question: { touch }, source } = this.#app;
    const passed = this.#attended && Math.abs(source.time - this.#attended.time) > MARKED;
    if (passed) this.#attended = null;
    if (!touch && (this.#explained || passed)) this.camera.giveBack();
    if (touch && touch !== this.#explained) {
      this.camera.borrow();
      this.camera.show([touch.place, touch.end, touch.meant].filter(Boolean).map((point) => inTeamFrame(this.#app, point)));
    }
    if (touch !== this.#explained) this.#app.redraw();
    this.#explained = touch;
  }

  /** Returns whether the camera has moved. */
  glide(seconds) {
    const [{ moment, chosen }, { follows }] = [this.#app, this.camera];
    const { robots, ball } = moment.truth ?? moment.believed;
    const player = robots.find(({ ours, number }) => ours && number === (chosen ?? moment.hero));
    const followed = follows === "player" ? (player ?? ball) : follows === "ball" && ball;
    if (followed && !this.carried) this.camera.aim(followed);
    return this.camera.glide(seconds);
  }

  /** The ball or the robot at a pixel. */
  thingAt(pixel) {
    const [{ robots, ball }, { sketch }] = [this.#shown, this];
    const miss = (thing, height, radius) => apart(sketch.pixel([thing.x, thing.y, height]), pixel) - radius;
    if (ball && miss(ball, ball.height, 7) < 0) return ball;
    const gap = (robot) => miss(robot, this.#height / 2, this.solid ? (this.#height * sketch.scaleAt(pointOf(robot))) / 2 : markerRadius(sketch));
    const [nearest] = [...robots].sort((a, b) => gap(a) - gap(b));
    return nearest && gap(nearest) < 6 ? nearest : null;
  }

  draw() {
    const [{ moment, session, chosen }, { layers }] = [this.#app, this];
    if (session.mode === "editor") return;
    if (this.solid && this.#renderer.lost) this.setSolid(false);
    const mind = moment.mind(chosen);
    const beliefs = mind ? believedBy(mind) : moment.believed;
    const believing = !moment.truth || (layers.beliefs && moment.minds.length > 0);
    const [shown, outlined] = believing ? [beliefs, moment.truth] : [moment.truth, mind && beliefs];
    const sketch = this.camera.sketch(byId("pitch"), this.solid);
    [this.sketch, this.#shown] = [sketch, shown];
    (this.solid ? drawGround : drawField)(sketch, session.field);
    this.#drawOnTheGround(mind, outlined, layers);
    if (this.solid) this.#drawSolids(layers);
    else this.#drawMarkers();
    if (layers.events) this.#drawIncidents();
    if (this.carried) this.#drawCarried();
    byId("map").hidden = !this.camera.close;
    if (this.camera.close) this.#drawMap();

    const believer = mind ? mind.number : "the team";
    const other = believing ? "the truth" : `what ${believer} believes`;
    setText("viewpoint", [believing && shown.robots.length && `As ${believer} believes it`, outlined && `Dotted: ${other}`].filter(Boolean).join(". "));
  }

  update() {
    const app = this.#app;
    this.#lendCamera();
    for (const button of byId("views").querySelectorAll("[data-view], [data-follow]")) {
      const { view, follow } = button.dataset;
      button.setAttribute("aria-pressed", view ? (view === "solid") === this.solid : follow === this.camera.follows);
      if (view === "solid" && !this.#renderer) Object.assign(button, { disabled: true, title: "This browser offers no WebGL 2." });
    }
    announce("empty", (app.moment.truth ?? app.moment.believed).robots.length ? null : emptyText(app));
    showCaptions(app);
  }

  #starOf({ ours, number }) {
    return ours ? starOf(this.#app.moment.mind(number)) : "";
  }

  #drawOnTheGround(mind, outlined, layers) {
    const [{ moment, source, chosen }, { sketch }, { robots }] = [this.#app, this, this.#shown];
    const reach = this.solid ? 0.5 * this.#height : (markerRadius(sketch) + 4) / sketch.scale; // of a ring round a robot
    const [planner, planners] = [mind ?? moment.mind(moment.hero) ?? moment.minds[0], mind ? [mind] : moment.minds];
    for (const robot of robots) {
      if (robot.ours && robot.number === chosen) sketch.ring(pointOf(robot), 1.4 * reach, { fill: "#fff", alpha: 0.2 });
      if (this.#starOf(robot)) sketch.ring(pointOf(robot), reach, { stroke: colour.hero, width: 2.2 });
    }
    if (planner && (layers.targets || this.#app.tab === "formation")) drawTargets(sketch, planner);
    if (planner && layers.marks) drawMarks(sketch, planner, robots, reach);
    if (this.#explained) this.#drawExplained();
    for (const each of layers.paths && !this.#explained ? planners : []) drawPlan(sketch, each);
    const weighs = !this.#explained && (layers.options || this.#app.question.asked) && planner?.believedBall;
    if (weighs) drawOptions(sketch, planner, pointOf(planner.believedBall));
    for (const each of layers.drawings ? planners : []) drawDrawings(sketch, each);
    if (outlined) drawOutlines(sketch, outlined, 1.15 * reach);
    if (mind) drawDoubts(sketch, mind);
    if (this.#shown !== moment.truth) return;
    const sign = moment.side === "left" ? 1 : -1;
    const way = during(source.timeline.series("scene"), moment.time - TRAIL, moment.time).map(({ ball: [x, y, z] }) => [sign * x, sign * y, z]);
    drawTrail(sketch, [...way, [...pointOf(moment.truth.ball), moment.truth.ball.height]]);
  }

  #drawExplained() {
    const [touch, { mind }] = [this.#explained, this.#app.question];
    const [start, meant, end] = [touch.place, touch.meant, touch.end].map((point) => inTeamFrame(this.#app, point));
    drawTouch(this.sketch, start, meant, end);
    if (mind && meant) drawOptions(this.sketch, mind, start);
  }

  #drawSolids(layers) {
    const { sketch } = this;
    this.#renderer.draw(sketch, solidsInView(sketch, this.#shown, this.#app.session, this.#height));
    const scale = (robot) => sketch.scaleAt(pointOf(robot));
    for (const robot of layers.numbers ? this.#shown.robots.filter(scale).sort((a, b) => scale(a) - scale(b)) : []) {
      const over = [robot.x, robot.y, (robot.fallen ? 0.4 : 1.05) * this.#height + (TAG + 3) / (scale(robot) * Math.max(sketch.up[2], 0.4))];
      drawMarker(sketch, over, TAG, robot, fade(robot));
      this.#annotate(robot, over, TAG);
    }
  }

  #drawMarkers() {
    const [{ sketch }, { robots, ball }] = [this, this.#shown];
    for (const robot of [...robots].sort((a, b) => a.ours - b.ours)) {
      drawPlayer(sketch, robot, fade(robot));
      this.#annotate(robot, pointOf(robot), markerRadius(sketch) + 3);
    }
    if (ball) drawBall(sketch, ball);
  }

  #annotate(robot, point, radius) {
    const lost = robot.ours && this.#app.moment.mind(robot.number)?.uncertainty > LOST;
    if (this.#starOf(robot) || lost) this.sketch.text(lost ? "lost" : this.#starOf(robot), point, { fill: lost ? colour.bad : colour.hero, size: 13, down: -radius - 8 });
  }

  #drawIncidents() {
    const [app, { sketch }, { time }] = [this.#app, this, this.#app.moment];
    const recent = during(app.incidents, time - MARKED, time).filter(({ what }) => what !== "hero");
    const attended = Math.abs(this.#attended?.time - time) < MARKED ? [this.#attended] : [];
    const labels = [];
    for (const incident of new Set([...recent, ...attended].filter(({ place }) => place))) {
      const [place, alpha] = [placeOf(app, incident), Math.min(1, (incident.time + MARKED - time) / 1.5)];
      const tint = incident.what === "foul" ? colour.bad : teamColour(isOurs(app, incident));
      const wordy = incident.what !== "fall" || incident === this.#attended;
      sketch.ring(place, Math.max(0.6 * this.#height, 12 / sketch.scale), { stroke: tint, width: 1.5, dash: incident.time > time ? [4, 4] : [], alpha: wordy ? alpha : alpha / 2 });
      if (wordy) addLabel(labels, { text: brief(incident), pixel: sketch.pixel(place), place, tint, alpha });
      const sentOff = incident.what === "foul" && truthAt(app.source.timeline, Math.min(time, incident.time + 0.7))?.robots
        .find(({ ours, number }) => ours === isOurs(app, incident) && number === incident.number);
      if (sentOff && incident.time <= time) sketch.line([place, pointOf(sentOff)], { stroke: tint, dash: [4, 6], alpha });
    }
    for (const { text, count, place, tint, alpha, down } of labels) {
      sketch.text(count > 1 ? `${text}, ${count} times` : text, place, { fill: tint, size: 12, weight: 600, down, halo: true, alpha });
    }
  }

  #drawCarried() {
    const { sketch, carried: { thing, to } } = this;
    sketch.line([pointOf(thing), to], { stroke: "#fff", width: 1.5, dash: [4, 5] });
    if (thing.number) drawMarker(sketch, to, 10, { ...thing, fallen: false }, 0.8);
    else drawBall(sketch, { x: to[0], y: to[1], height: 1 });
  }

  /** The whole pitch in a corner, with the part that is in view. */
  #drawMap() {
    const [{ field }, { robots, ball }, { width, height }] = [this.#app.session, this.#shown, this.sketch];
    const map = drawField(new Sketch(byId("map")).frame([0, 0], ...extent(field)), field);
    const corners = [[0, 0], [width, 0], [width, height], [0, height]].map(([offsetX, offsetY]) => this.sketch.locate({ offsetX, offsetY }));
    map.line(corners, { fill: "#fff", alpha: 0.13 });
    for (const robot of robots) map[robot.ours ? "disc" : "square"](pointOf(robot), 2.6, { fill: this.#starOf(robot) ? colour.hero : teamColour(robot.ours) });
    if (ball) map.disc(pointOf(ball), 2.2, { fill: "#fff", stroke: colour.back });
    return map;
  }
}
