// The mouse on the stage. A click chooses a player, and the wheel zooms. A drag moves the camera, or in a live match
// the "thing" under the pointer, which is the ball or a robot.

import { byId } from "../dom.js";
import { inTeamFrame } from "../incidents.js";
import { apart } from "../vectors.js";

const CLICK_PIXELS = 4; // a pointer that moves less is not dragging
const RADIANS_PER_PIXEL = 0.006; // by which a drag turns the camera
const ZOOM_PER_PIXEL = 0.0013; // of the wheel
const PIXELS_PER_LINE = 30; // for a wheel that counts in lines

const pixelOf = ({ offsetX, offsetY }) => [offsetX, offsetY];

/** Ask the server to put a thing at `to`. It knows only the world frame, and the teams by their sides. */
function moveOnServer(app, { thing, to }) {
  const { ours, number, heading } = thing;
  const weAreLeft = app.moment.side === "left";
  const at = inTeamFrame(app, to); // the same half turn leads back to the world frame
  if (number === undefined) return app.frame.referee("ball", { at });
  const side = ours === weAreLeft ? "left" : "right";
  app.frame.referee("robot", { at, number, side, heading: weAreLeft ? heading : heading + Math.PI });
}

export function followPointer(app, stage) {
  const canvas = byId("pitch");
  const { camera } = stage;
  let press = null; // while a button is down: where it began, the last event, and the thing that was under it
  const canMoveThings = () => app.session.referee && app.source.atNewest && app.moment.truth;

  /** Return the number of a thing that can be chosen, or null. In a monitor log any of our robots can. */
  function choosable(thing) {
    const { moment } = app;
    return thing?.ours && (moment.mind(thing.number) || !moment.minds.length) ? thing.number : null;
  }

  function drag(event) {
    const { sketch } = stage;
    const { last, thing } = press;
    if (thing && canMoveThings()) {
      stage.carried = { thing, to: sketch.locate(event) };
    } else if (stage.is3d && !event.shiftKey && event.buttons === 1) {
      const yaw = (last.offsetX - event.offsetX) * RADIANS_PER_PIXEL;
      const pitch = (event.offsetY - last.offsetY) * RADIANS_PER_PIXEL;
      camera.orbit(yaw, pitch);
    } else {
      const from = sketch.locate(last);
      const to = sketch.locate(event);
      camera.pan([from[0] - to[0], from[1] - to[1]]);
    }
    press.last = event;
    app.redraw();
  }

  function cursorOver(thing) {
    if (press?.dragging) return "grabbing";
    if (thing && canMoveThings()) return "grab";
    return choosable(thing) ? "pointer" : "";
  }

  function zoom(event) {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? PIXELS_PER_LINE : 1);
    if (stage.sketch) camera.zoom(Math.exp(ZOOM_PER_PIXEL * pixels), stage.sketch.locate(event));
  }

  canvas.onpointerdown = (event) => {
    if (!stage.sketch) return;
    const thing = event.button === 0 ? stage.thingAt(pixelOf(event)) : null;
    press = { start: pixelOf(event), last: event, thing, dragging: false };
    canvas.setPointerCapture(event.pointerId);
  };
  canvas.onpointermove = (event) => {
    if (press) press.dragging ||= apart(press.start, pixelOf(event)) > CLICK_PIXELS;
    if (press?.dragging) drag(event);
    canvas.style.cursor = cursorOver(stage.thingAt(pixelOf(event)));
  };
  canvas.onpointerup = () => {
    if (stage.carried) moveOnServer(app, stage.carried);
    else if (press && !press.dragging) app.choose(choosable(press.thing));
  };
  canvas.onlostpointercapture = () => {
    press = null;
    stage.carried = null;
  };
  canvas.oncontextmenu = (event) => event.preventDefault();
  canvas.addEventListener("wheel", zoom, { passive: false });
}
