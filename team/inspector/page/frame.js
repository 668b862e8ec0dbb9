// What surrounds the panels: the scoreboard, the referee's buttons, and the controls of time.

import { announce, ask, byId, clock, fixed, setText, visible, words } from "./dom.js";

function scoreboard({ minds, truth, side }, session) {
  const game = minds[0]?.game;
  const order = (pair) => (side === "left" ? pair : [...pair].reverse());
  const names = truth ? order(truth.scene.teams) : [session.team, game && "Opponent"];
  if (game) {
    const whose = /kick|offside|pass|^Goal$/i.test(game.phase) && game.phase !== "BeforeKickOff" ? (game.ours ? ", ours" : ", theirs") : "";
    return { names, score: [game.our_score, game.their_score], time: game.time, mode: words(game.phase) + whose };
  }
  if (!truth) return { names, score: ["–", "–"], mode: "" };
  return { names, score: order(truth.scene.score), time: truth.scene.game_time, mode: words(truth.scene.mode ?? "") };
}

function status({ session, source }) {
  if (source.trouble) return ["down", "○ Disconnected"];
  if (session.mode === "live") return source.playing ? ["live", "● Live"] : ["", "Paused; the match goes on"];
  return ["", session.mode === "editor" ? "Formation editor" : `${session.title}${session.loading ? ", still reading" : ""}`];
}

export function startFrame(app) {
  const { session, source } = app;
  const [scrub, live] = [byId("scrub"), session.mode === "live"];
  let refusal = null;

  function step(direction, event) {
    source.playing = false;
    source.seek(source.time + direction * (event.shiftKey ? 1 : session.mode === "log" ? 0.2 : 2 * session.cycle));
  }

  async function referee(command) {
    refusal = await ask(`referee/${command}`, "POST").then(() => null, (error) => error.message);
    setTimeout(() => (refusal = null), 5000);
  }

  for (const button of document.querySelectorAll("[data-referee]")) {
    button.hidden = !session.referee;
    button.onclick = () => referee(button.dataset.referee);
  }
  document.querySelector("footer").hidden = session.mode === "editor";
  byId("scoreboard").hidden = session.mode === "editor";
  byId("speed").hidden = live;
  byId("speed").onchange = (event) => (source.speed = Number(event.target.value));
  byId("play").onclick = () => source.toggle();
  byId("back").onclick = (event) => step(-1, event);
  byId("forward").onclick = (event) => step(1, event);
  scrub.oninput = () => source.seek(scrub.valueAsNumber);

  return {
    step,
    update() {
      const { names, score, time, mode } = scoreboard(app.moment, session);
      const [style, text] = status(app);
      const reloadError = app.tab !== "formation" && source.timeline.status.error;
      setText("our-name", visible(names[0] ?? ""));
      setText("their-name", visible(names[1] ?? ""));
      setText("score", score.join(" : "));
      setText("clock", time === undefined ? "" : clock(time));
      setText("mode", mode);
      setText("status", text);
      byId("status").className = style;
      announce("alert", source.trouble || refusal || (reloadError && `Reload failed. ${reloadError}`) || session.warning);
      setText("play", source.playing ? "Pause" : live ? "Go live" : "Play");
      setText("position", live ? `${fixed(source.time, 2)} s` : `${fixed(source.time, 2)} / ${fixed(source.end, 0)} s`);
      Object.assign(scrub, { min: source.start, max: source.end });
      scrub.value = live && source.playing ? source.end : source.time;
    },
  };
}
