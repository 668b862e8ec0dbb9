// What surrounds the stage and the panels: the scoreboard, the referee's buttons, and the controls of time.

import { announce, ask, byId, download, element, setText, visible, words } from "./dom.js";
import { canBeDrill, drillOf } from "./drill.js";

const REFUSAL_SHOWN = 5000; // milliseconds

/** Ours come first. */
export function scoreboard({ moment: { minds, truth, side }, session }) {
  const game = minds[0]?.game;
  const order = (pair) => (side === "left" ? pair : [...pair].reverse());
  const names = (truth ? order(truth.scene.teams) : [session.team, game && "Opponent"]).map((name) => visible(name ?? ""));
  const score = truth ? order(truth.scene.score) : game ? [game.our_score, game.their_score] : null;
  if (!game) return { names, score, mode: words(truth?.scene.mode ?? "") };
  const whose = /kick|offside|pass|^Goal$/i.test(game.phase) && game.phase !== "BeforeKickOff" ? (game.ours ? ", ours" : ", theirs") : "";
  return { names, score, mode: words(game.phase) + whose };
}

/** The badge's style and text, and what to say in place of a play mode that is no longer true. */
function status({ session, source }) {
  if (source.finished) return ["", "Match over", (source.atNewest || source.time >= source.end) && "full time"];
  if (source.trouble) return ["down", "○ Disconnected", source.atNewest && "stopped"];
  if (source.silence && !source.end) return ["", "Waiting for the server"];
  if (source.silence) return ["down", `○ No server for ${Math.round(source.silence)} s`, source.atNewest && "stopped"];
  if (session.mode === "live") return source.atNewest ? ["live", "● Live"] : ["", `${source.playing ? "Replay" : "Paused"}; the match goes on`];
  return ["", session.mode === "editor" ? "Editor" : `${session.title}${session.loading ? ", still reading" : ""}`];
}

export function startFrame(app) {
  const { session, source } = app;
  let refusal = null;

  function step(direction, event) {
    source.playing = false;
    source.seek(source.time + direction * (event.shiftKey ? 1 : 2 * session.cycle));
  }

  async function referee(command, body) {
    refusal = await ask(`referee/${command}`, "POST", body).then(() => null, (error) => error.message);
    setTimeout(() => (refusal = null), REFUSAL_SHOWN);
  }

  function saveDrill() {
    const name = `drill-${source.timeline.label(source.time, 0).replace(":", "m")}s.yaml`;
    const { text, notes } = drillOf(app);
    download(name, [text]);
    announce("drill-notes", `Saved ${name}. ${notes.join(" ")}`);
    byId("drill-notes").append(element("button", { onclick: () => announce("drill-notes", null) }, "Close"));
  }

  function widen(wide) {
    document.body.classList.toggle("wide", wide);
    byId("wide").setAttribute("aria-pressed", wide);
  }

  const refereeButtons = document.querySelectorAll("[data-referee]");
  for (const button of refereeButtons) button.onclick = () => referee(button.dataset.referee);
  const speeds = [...byId("speed").options];
  if (!speeds.some(({ value }) => Number(value) === source.speed)) {
    byId("speed").add(new Option(`${source.speed}×`, source.speed), speeds.find(({ value }) => Number(value) > source.speed));
  }
  byId("save-drill").onclick = saveDrill;
  byId("wide").onclick = () => widen(!document.body.classList.contains("wide"));
  byId("speed").onchange = (event) => {
    source.seek(source.time);
    source.speed = Number(event.target.value);
  };
  byId("play").onclick = () => source.toggle();
  byId("back").onclick = (event) => step(-1, event);
  byId("forward").onclick = (event) => step(1, event);
  byId("go-live").onclick = () => source.goLive();

  return {
    step,
    referee,
    widen,
    update() {
      const [{ names, score, mode }, [style, text, instead]] = [scoreboard(app), status(app)];
      const { timeline, time } = source;
      setText("our-name", names[0]);
      setText("their-name", names[1]);
      setText("score", (score ?? ["–", "–"]).join(" : "));
      setText("clock", timeline.clocks.length ? timeline.label(time, 0) : "");
      setText("mode", instead || mode);
      setText("status", text);
      byId("status").className = style;
      const reloadError = timeline.status.error && `The team keeps its last good configuration. ${timeline.status.error}`;
      announce("alert", (!source.finished && source.trouble) || refusal || reloadError || session.warning);
      setText("play", source.playing ? "Pause" : "Play");
      setText("position", timeline.label(time, 2));
      if (Number(byId("speed").value) !== source.speed) byId("speed").value = source.speed;
      byId("go-live").disabled = source.atNewest;
      byId("go-live").hidden = session.mode !== "live" || source.over;
      for (const button of refereeButtons) button.hidden = !session.referee || source.finished;
      byId("save-drill").disabled = !canBeDrill(app);
    },
  };
}
