// What surrounds the stage and the panels: the scoreboard, the referee's buttons, and the controls of time.

import { announce, ask, byId, download, element, setText, visible, words } from "./dom.js";
import { canBeDrill, drillOf } from "./drill.js";

const REFUSAL_MILLISECONDS = 5000; // for which a refused command of the referee is shown
const CYCLES_PER_STEP = 2;

/** Return a player's play mode in words, like "kick in, ours". */
function modeInWords({ phase, ours }) {
  const hasSide = /kick|offside|pass|^Goal$/i.test(phase) && phase !== "BeforeKickOff";
  return hasSide ? `${words(phase)}, ${ours ? "ours" : "theirs"}` : words(phase);
}

/** Return the teams' names and the score, with ours first, and the play mode in words. */
export function scoreboard({ moment, session }) {
  const { minds, truth, side } = moment;
  const game = minds[0]?.game;
  const oursFirst = ([left, right]) => (side === "left" ? [left, right] : [right, left]);
  const names = truth ? oursFirst(truth.scene.teams) : [session.team, game && "Opponent"];
  const heardScore = game ? [game.our_score, game.their_score] : null;
  return {
    names: names.map((name) => visible(name ?? "")),
    score: truth ? oursFirst(truth.scene.score) : heardScore,
    mode: game ? modeInWords(game) : words(truth?.scene.mode ?? ""),
  };
}

/** Return the badge's text and CSS class. A `mode` is shown in place of a play mode that is no longer true. */
function badge({ session, source }) {
  const stopped = source.atNewest && "stopped";
  if (source.finished)
    return { text: "Match over", mode: (source.atNewest || source.time >= source.end) && "full time" };
  if (source.trouble) return { text: "○ Disconnected", style: "down", mode: stopped };
  if (source.silence && !source.end) return { text: "Waiting for the server" };
  if (source.silence) return { text: `○ No server for ${Math.round(source.silence)} s`, style: "down", mode: stopped };
  if (source.atNewest) return { text: "● Live", style: "live" };
  if (session.mode === "live") return { text: `${source.playing ? "Replay" : "Paused"}; the match goes on` };
  if (session.mode === "editor") return { text: "Editor" };
  return { text: session.loading ? `${session.title}, still reading` : session.title };
}

function saveDrill(app) {
  const { timeline, time } = app.source;
  const name = `drill-${timeline.label(time, 0).replace(":", "m")}s.yaml`;
  const { text, notes } = drillOf(app);
  download(name, [text]);
  announce("drill-notes", `Saved ${name}. ${notes.join(" ")}`);
  byId("drill-notes").append(element("button", { onclick: () => announce("drill-notes", null) }, "Close"));
}

/** The page's address may ask for a speed that the menu lacks. */
function offerSpeed(speed) {
  const options = [...byId("speed").options];
  if (options.some(({ value }) => Number(value) === speed)) return;
  const faster = options.find(({ value }) => Number(value) > speed);
  byId("speed").add(new Option(`${speed}×`, speed), faster);
}

/** Hide the panels, or show them again. */
function widen(wide) {
  document.body.classList.toggle("wide", wide);
  byId("wide").setAttribute("aria-pressed", wide);
}

export function startFrame(app) {
  const { session, source } = app;
  const refereeButtons = document.querySelectorAll("[data-referee]");
  let refusal = null; // why the referee's last command was not sent

  function step(direction, { shiftKey }) {
    const seconds = shiftKey ? 1 : CYCLES_PER_STEP * session.cycle;
    source.playing = false;
    source.seek(source.time + direction * seconds);
  }

  /** Send a command to the server's monitor port. team/inspector/referee.py has the commands. */
  async function referee(command, body) {
    try {
      await ask(`referee/${command}`, "POST", body);
      refusal = null;
    } catch (error) {
      refusal = error.message;
      setTimeout(() => (refusal = null), REFUSAL_MILLISECONDS);
    }
  }

  function showScoreboard() {
    const { names, score, mode } = scoreboard(app);
    const status = badge(app);
    setText("our-name", names[0]);
    setText("their-name", names[1]);
    setText("score", (score ?? ["–", "–"]).join(" : "));
    setText("clock", source.timeline.clocks.length ? source.timeline.label(source.time, 0) : "");
    setText("mode", status.mode || mode);
    setText("status", status.text);
    byId("status").className = status.style ?? "";
  }

  function showAlert() {
    const { error } = source.timeline.status;
    const reloadError = error && `The team keeps its last good configuration. ${error}`;
    const trouble = !source.finished && source.trouble;
    announce("alert", trouble || refusal || reloadError || session.warning);
  }

  function showControls() {
    setText("play", source.playing ? "Pause" : "Play");
    setText("position", source.timeline.label(source.time, 2));
    if (Number(byId("speed").value) !== source.speed) byId("speed").value = source.speed;
    byId("go-live").disabled = source.atNewest;
    byId("go-live").hidden = session.mode !== "live" || source.over;
    for (const button of refereeButtons) button.hidden = !session.referee || source.finished;
    byId("save-drill").disabled = !canBeDrill(app);
  }

  offerSpeed(source.speed);
  for (const button of refereeButtons) button.onclick = () => referee(button.dataset.referee);
  byId("save-drill").onclick = () => saveDrill(app);
  byId("wide").onclick = () => widen(!document.body.classList.contains("wide"));
  byId("speed").onchange = (event) => {
    source.seek(source.time); // so that a live match becomes a replay
    source.speed = Number(event.target.value);
  };
  document.querySelector("footer").inert = false; // Until now a click on it would have been lost.
  byId("play").onclick = () => source.toggle();
  byId("back").onclick = (event) => step(-1, event);
  byId("forward").onclick = (event) => step(1, event);
  byId("go-live").onclick = () => source.goLive();

  return {
    step,
    referee,
    widen,
    update() {
      showScoreboard();
      showAlert();
      showControls();
    },
  };
}
