// The stage draws the match itself, in 3D or flat. It shows the truth, or what the team or one player believes.

import { colour, Sketch } from "../canvas.js";
import { announce, byId, setText } from "../dom.js";
import { heightOf } from "../figure.js";
import { inTeamFrame, placeOf } from "../incidents.js";
import { believedBy, ourRobot, pointOf, signOf } from "../moment.js";
import { starOf } from "../reasons.js";
import { during } from "../timeline.js";
import { apart } from "../vectors.js";
import { Camera } from "./camera.js";
import { showCaptions } from "./captions.js";
import { drawBall, drawField, drawMarker, drawPlayer, extent, markerRadius, teamColour } from "./flat.js";
import * as overlays from "./overlays.js";
import { followPointer } from "./pointer.js";
import { drawRecentEvents, SHOWN_SECONDS } from "./recent.js";
import { openRenderer } from "./renderer.js";
import { drawGround, solidsInView } from "./stadium.js";

const LOST_UNCERTAINTY = 1; // m, beyond which a player is labelled as lost
const TRAIL_SECONDS = 0.8; // of the ball's way
const TAG_RADIUS = 7.5; // pixels, of a shirt number over a robot's head
const GRIP_PIXELS = 7; // round the ball or a robot, within which the pointer takes it
const TRACK_FADING_SECONDS = 5;

/** Return how opaque a robot is drawn. One that is only believed fades with the age of that belief. */
const alphaOf = ({ age = 0 }) => Math.max(0.3, 1 - age / TRACK_FADING_SECONDS);

/** Say why the pitch is empty, or return null if the page's alert says so already. */
function whyEmpty({ session, source }) {
  const isLive = session.mode === "live";
  if (source.atNewest) return source.trouble ? null : "Waiting for the players to join the server…";
  if (source.buffering) return "Loading…";
  if (source.trouble && isLive) {
    return "The team has stopped, and only the last seconds are still here. With --record, a match is kept whole.";
  }
  if (source.trouble) return null;
  return isLive ? "No page was open at this moment, so nothing was kept." : "Nobody is on the field at this moment.";
}

/** Return, by name, whether each overlay of the Show menu is turned on. */
function chosenLayers() {
  const boxes = [...byId("layers").querySelectorAll("input")];
  return Object.fromEntries(boxes.map((box) => [box.name, box.checked]));
}

export class Stage {
  is3d = false;
  sketch = null; // of the last drawing
  carried = null; // the thing that the pointer is moving, and where to
  #app;
  #renderer; // null without WebGL
  #robotHeight; // m
  #shown = { robots: [] }; // the robots and the ball of the last drawing
  #attended = null; // the event that the user went to
  #explained = null; // the touch that is in view

  constructor(app) {
    const { field, figures, mode } = app.session;
    this.#app = app;
    this.#robotHeight = heightOf(figures[0]);
    this.#renderer = mode === "editor" ? null : openRenderer();
    this.camera = new Camera(field, this.#robotHeight);
    this.set3d(true);
    followPointer(app, this);
    for (const button of document.querySelectorAll("[data-view]")) {
      const is3d = button.dataset.view === "3d";
      button.onclick = () => this.set3d(is3d);
      if (is3d && !this.#renderer) Object.assign(button, { disabled: true, title: "This browser offers no WebGL 2." });
    }
    for (const button of document.querySelectorAll("[data-follow]")) {
      button.onclick = () => this.camera.follow(button.dataset.follow, this.is3d);
    }
    byId("map").onclick = (event) => this.camera.lookAt(this.#drawMap().locate(event));
    addEventListener("pointerdown", ({ target }) => {
      if (!byId("layers").contains(target)) byId("layers").open = false;
    });
  }

  /** Switch to the 3D view if that is wanted and possible, and else to the flat one. */
  set3d(isWanted) {
    this.is3d = isWanted && this.#renderer?.lost === false;
    this.camera.follow(this.is3d ? "ball" : "pitch", this.is3d);
  }

  /** Mark an event from now on, and have it in view. */
  attend(incident) {
    const { camera } = this;
    const place = placeOf(this.#app, incident);
    camera.giveBack();
    this.#explained = null;
    this.#attended = incident;
    if (camera.follows === "pitch") return;
    if (place && ["foul", "fall"].includes(incident.what)) {
      camera.borrow();
      camera.lookAt(place);
    } else if (camera.follows !== "ball") {
      camera.follow("ball", this.is3d);
    }
  }

  /** Let the camera follow and glide for this long. Return whether it has moved. */
  glide(seconds) {
    const { moment, chosen } = this.#app;
    const { robots, ball } = moment.truth ?? moment.believed;
    const player = ourRobot(robots, chosen ?? moment.hero);
    const followed = { ball, player: player ?? ball }[this.camera.follows];
    if (followed && !this.carried) this.camera.aim(followed);
    return this.camera.glide(seconds);
  }

  /** Return the ball or the robot at a pixel, or null. */
  thingAt(pixel) {
    const { sketch } = this;
    const { robots, ball } = this.#shown;
    const pixelsTo = ({ x, y }, height) => apart(sketch.pixel([x, y, height]), pixel);
    if (ball && pixelsTo(ball, ball.height) < GRIP_PIXELS) return ball;
    const halfHeight = this.#robotHeight / 2;
    const radiusOf = (robot) => (this.is3d ? halfHeight * sketch.scaleAt(pointOf(robot)) : markerRadius(sketch));
    const gapTo = (robot) => pixelsTo(robot, halfHeight) - radiusOf(robot);
    const [nearest] = [...robots].sort((a, b) => gapTo(a) - gapTo(b));
    return nearest && gapTo(nearest) < GRIP_PIXELS ? nearest : null;
  }

  update() {
    const app = this.#app;
    this.#lendCamera();
    for (const button of document.querySelectorAll("[data-view]")) {
      button.setAttribute("aria-pressed", (button.dataset.view === "3d") === this.is3d);
    }
    for (const button of document.querySelectorAll("[data-follow]")) {
      button.setAttribute("aria-pressed", button.dataset.follow === this.camera.follows);
    }
    const { robots } = app.moment.truth ?? app.moment.believed;
    announce("empty", robots.length ? null : whyEmpty(app));
    showCaptions(app);
  }

  draw() {
    const app = this.#app;
    const { moment, session } = app;
    if (session.mode === "editor") return;
    if (this.is3d && this.#renderer.lost) this.set3d(false);
    const layers = chosenLayers();

    // One account of the match is drawn in full. The other is only outlined, if there is one.
    const mind = moment.mind(app.chosen);
    const beliefs = mind ? believedBy(mind) : moment.believed;
    const showsBeliefs = !moment.truth || (layers.beliefs && moment.minds.length > 0);
    const outlined = showsBeliefs ? moment.truth : mind && beliefs;
    this.#shown = showsBeliefs ? beliefs : moment.truth;
    this.#sayViewpoint(mind, showsBeliefs, outlined);

    const sketch = this.camera.sketch(byId("pitch"), this.is3d);
    this.sketch = sketch;
    if (this.is3d) drawGround(sketch, session.field);
    else drawField(sketch, session.field);
    this.#drawRings();
    this.#drawDecisions(mind, layers);
    if (outlined) overlays.drawOutlines(sketch, outlined, 1.15 * this.#ringRadius);
    if (mind) overlays.drawDoubts(sketch, mind);
    if (!showsBeliefs) this.#drawTrail();
    if (this.is3d) this.#drawSolids(layers);
    else this.#drawMarkers();
    if (layers.events) drawRecentEvents(sketch, app, this.#attended, this.#robotHeight);
    if (this.carried) this.#drawCarried();
    byId("map").hidden = !this.camera.isClose;
    if (this.camera.isClose) this.#drawMap();
  }

  /** Have the touch that is explained in view. Give the camera back once neither that nor an event needs it. */
  #lendCamera() {
    const { touch } = this.#app.question;
    const hasEventPassed = this.#attended && Math.abs(this.#app.source.time - this.#attended.time) > SHOWN_SECONDS;
    if (hasEventPassed) this.#attended = null;
    if (!touch && (this.#explained || hasEventPassed)) this.camera.giveBack();
    if (touch === this.#explained) return;
    this.#explained = touch;
    this.#app.redraw();
    if (!touch) return;
    this.camera.borrow();
    this.camera.show(this.#explainedPoints().filter(Boolean));
  }

  /** Return where the explained touch was, where the ball was meant to go if anywhere, and where it went. */
  #explainedPoints() {
    const { place, meant, end } = this.#explained;
    return [place, meant, end].map((point) => inTeamFrame(this.#app, point));
  }

  #sayViewpoint(mind, showsBeliefs, outlined) {
    const believer = mind ? mind.number : "the team";
    const sentences = [
      showsBeliefs && this.#shown.robots.length && `As ${believer} believes it`,
      outlined && `Dotted: ${showsBeliefs ? "the truth" : `what ${believer} believes`}`,
    ];
    setText("viewpoint", sentences.filter(Boolean).join(". "));
  }

  #starOf({ ours, number }) {
    return ours ? starOf(this.#app.moment.mind(number)) : "";
  }

  /** The radius of a ring round a robot, in metres. */
  get #ringRadius() {
    return this.is3d ? 0.5 * this.#robotHeight : (markerRadius(this.sketch) + 4) / this.sketch.scale;
  }

  /** Ring the chosen player, and those who go for the ball. */
  #drawRings() {
    const { sketch } = this;
    const { robots } = this.#shown;
    const chosen = ourRobot(robots, this.#app.chosen);
    if (chosen) sketch.ring(pointOf(chosen), 1.4 * this.#ringRadius, { fill: "#fff", alpha: 0.2 });
    for (const robot of robots.filter((each) => this.#starOf(each))) {
      sketch.ring(pointOf(robot), this.#ringRadius, { stroke: colour.hero, width: 2.2 });
    }
  }

  /** Draw what the chosen player has decided, or with none what all have. The lineup is then the Hero's. */
  #drawDecisions(chosenMind, layers) {
    const { sketch } = this;
    const { moment, question, tab } = this.#app;
    const minds = chosenMind ? [chosenMind] : moment.minds;
    const leader = chosenMind ?? moment.mind(moment.hero) ?? moment.minds[0];
    if (leader && (layers.targets || tab === "formation")) overlays.drawRolePlaces(sketch, leader);
    if (leader && layers.marks) overlays.drawMarks(sketch, leader, this.#shown.robots, this.#ringRadius);
    if (this.#explained) {
      const [start, meant, end] = this.#explainedPoints();
      overlays.drawTouch(sketch, start, meant, end);
      if (question.mind && meant) overlays.drawOptions(sketch, question.mind, start);
    } else {
      const showsOptions = (layers.options || question.asked) && leader?.believedBall;
      if (layers.paths) minds.forEach((mind) => overlays.drawPlan(sketch, mind));
      if (showsOptions) overlays.drawOptions(sketch, leader, pointOf(leader.believedBall));
    }
    if (layers.drawings) minds.forEach((mind) => overlays.drawDrawings(sketch, mind));
  }

  #drawTrail() {
    const { moment, source } = this.#app;
    const { ball } = moment.truth;
    const sign = signOf(moment.side);
    const scenes = during(source.timeline.series("scene"), moment.time - TRAIL_SECONDS, moment.time);
    const way = scenes.map(({ ball: [x, y, z] }) => [sign * x, sign * y, z]);
    overlays.drawTrail(this.sketch, [...way, [ball.x, ball.y, ball.height]]);
  }

  /** Draw the robots, the ball and the goals in 3D, and then the shirt numbers, the furthest first. */
  #drawSolids(layers) {
    const { sketch } = this;
    this.#renderer.draw(sketch, solidsInView(sketch, this.#shown, this.#app.session, this.#robotHeight));
    if (!layers.numbers) return;
    const scaleAt = (robot) => sketch.scaleAt(pointOf(robot));
    const inFront = this.#shown.robots.filter((robot) => scaleAt(robot) > 0);
    for (const robot of inFront.sort((a, b) => scaleAt(a) - scaleAt(b))) {
      const top = (robot.fallen ? 0.4 : 1.05) * this.#robotHeight;
      const pixelsPerMetreUp = scaleAt(robot) * Math.max(sketch.up[2], 0.4);
      const overhead = [robot.x, robot.y, top + (TAG_RADIUS + 3) / pixelsPerMetreUp];
      drawMarker(sketch, overhead, TAG_RADIUS, robot, alphaOf(robot));
      this.#annotate(robot, overhead, TAG_RADIUS);
    }
  }

  /** Draw the robots and the ball flat, with ours on top of theirs. */
  #drawMarkers() {
    const { sketch } = this;
    const { robots, ball } = this.#shown;
    for (const robot of [...robots].sort((a, b) => a.ours - b.ours)) {
      drawPlayer(sketch, robot, alphaOf(robot));
      this.#annotate(robot, pointOf(robot), markerRadius(sketch) + 3);
    }
    if (ball) drawBall(sketch, ball);
  }

  /** Write a star, or "lost", over a marker of this radius in pixels. */
  #annotate(robot, point, radius) {
    const isLost = robot.ours && this.#app.moment.mind(robot.number)?.uncertainty > LOST_UNCERTAINTY;
    const text = [this.#starOf(robot), isLost && "lost"].filter(Boolean).join(" ");
    if (text) this.sketch.text(text, point, { fill: isLost ? colour.bad : colour.hero, size: 13, down: -radius - 8 });
  }

  #drawCarried() {
    const { sketch } = this;
    const { thing, to } = this.carried;
    sketch.line([pointOf(thing), to], { stroke: "#fff", width: 1.5, dash: [4, 5] });
    if (thing.number) drawMarker(sketch, to, 10, { ...thing, fallen: false }, 0.8);
    else drawBall(sketch, { x: to[0], y: to[1], height: 1 });
  }

  /** Draw the small map of the whole pitch, with the part that is in view. Return its sketch. */
  #drawMap() {
    const { field } = this.#app.session;
    const { robots, ball } = this.#shown;
    const { width, height } = this.sketch;
    const map = drawField(new Sketch(byId("map")).frame([0, 0], ...extent(field)), field);
    const corner = (offsetX, offsetY) => this.sketch.locate({ offsetX, offsetY });
    map.line([corner(0, 0), corner(width, 0), corner(width, height), corner(0, height)], { fill: "#fff", alpha: 0.13 });
    for (const robot of robots) {
      const look = { fill: this.#starOf(robot) ? colour.hero : teamColour(robot.ours) };
      if (robot.ours) map.disc(pointOf(robot), 2.6, look);
      else map.square(pointOf(robot), 2.6, look);
    }
    if (ball) map.disc(pointOf(ball), 2.2, { fill: "#fff", stroke: colour.back });
    return map;
  }
}
