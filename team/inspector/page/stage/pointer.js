// The mouse on the stage: a click chooses a player, a drag moves the camera or a thing on the server, the wheel zooms.

import { byId } from "../dom.js";
import { apart } from "../vectors.js";

const CLICK = 4; // pixels; a pointer that moves less is not dragging
const TURN = 0.006; // radians per pixel
const ZOOM = 0.0013; // per pixel of the wheel

export function followPointer(app, stage) {
  const [canvas, { camera }] = [byId("pitch"), stage];
  let press = null;
  const pixelOf = ({ offsetX, offsetY }) => [offsetX, offsetY];
  const movable = () => app.session.referee && app.source.atNewest && app.moment.truth;
  const choosable = (thing) => (thing?.ours && (app.moment.mind(thing.number) || !app.moment.minds.length) ? thing.number : null);

  function drag(event) {
    const [{ sketch }, { last, thing }] = [stage, press];
    if (thing && movable()) stage.carried = { thing, to: sketch.locate(event) };
    else if (stage.solid && !event.shiftKey && event.buttons === 1) {
      camera.orbit((last.offsetX - event.offsetX) * TURN, (event.offsetY - last.offsetY) * TURN);
    } else camera.pan(sketch.locate(last).map((value, axis) => value - sketch.locate(event)[axis]));
    press.last = event;
    app.redraw();
  }

  /** The server knows only its own frame, and sides by name. */
  function drop({ thing: { ours, number, heading }, to }) {
    const onLeft = app.moment.side === "left";
    const at = to.map((value) => (onLeft ? value : -value));
    if (number === undefined) app.frame.referee("ball", { at });
    else app.frame.referee("robot", { at, number, side: ours === onLeft ? "left" : "right", heading: heading + (onLeft ? 0 : Math.PI) });
  }

  canvas.onpointerdown = (event) => {
    press = stage.sketch && { start: pixelOf(event), last: event, thing: event.button === 0 && stage.thingAt(pixelOf(event)) };
    canvas.setPointerCapture(event.pointerId);
  };
  canvas.onpointermove = (event) => {
    const thing = stage.thingAt(pixelOf(event));
    if (press && (press.dragging ||= apart(press.start, pixelOf(event)) > CLICK)) drag(event);
    canvas.style.cursor = press?.dragging ? "grabbing" : thing && movable() ? "grab" : choosable(thing) ? "pointer" : "";
  };
  canvas.onpointerup = () => {
    if (stage.carried) drop(stage.carried);
    else if (press && !press.dragging) app.choose(choosable(press.thing));
  };
  canvas.onlostpointercapture = () => (press = stage.carried = null);
  canvas.oncontextmenu = (event) => event.preventDefault();
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    if (stage.sketch) camera.zoom(Math.exp(ZOOM * event.deltaY * (event.deltaMode ? 30 : 1)), stage.sketch.locate(event));
  }, { passive: false });
}
