// Under the pitch: a button for each player, and a close look at the chosen one or the Hero.

import { colour, Sketch } from "./canvas.js";
import { byId, definitions, element, fixed, nothing, place, refill, setText, words } from "./dom.js";
import { roleOf } from "./moment.js";

const length = (metres) => (metres < 1 ? `${fixed(100 * metres)} cm` : `${fixed(metres)} m`);

function drawSkeleton(skeleton) {
  const sketch = new Sketch(byId("skeleton")).frame([0, 0.36], 0.4, 0.4);
  sketch.line([[-1, 0], [1, 0]], { stroke: colour.chalk });
  if (!skeleton) return;
  const depth = ([, points]) => points.reduce((sum, point) => sum + point[1], 0) / points.length;
  for (const limb of Object.entries(skeleton.limbs).sort((a, b) => depth(b) - depth(a))) {
    const [name, points] = limb;
    const side = points.map(([x, , z]) => [x, z]);
    const stroke = name.startsWith("left") ? colour.theirs : name.startsWith("right") ? colour.ours : colour.text;
    sketch.line(side, { stroke, width: name === "spine" ? 7 : 3.5 });
    if (name === "spine") sketch.disc(side[0], 8, { fill: stroke });
  }
}

/** Magnified, since on the pitch a robot that knows where it is covers its own particles. */
function drawCloud(mind, truth) {
  const sketch = new Sketch(byId("cloud"));
  if (!mind) return setText("cloud-caption", "Particles");
  const spread = Math.max(...mind.particles.map(([x, y]) => Math.hypot(x - mind.pose[0], y - mind.pose[1])));
  const reach = [0.15, 0.5, 2, 5].find((each) => each > spread) ?? 20;
  sketch.frame(mind.pose, reach, reach);
  sketch.disc(mind.pose, (reach * sketch.scale * 2) / 3, { stroke: colour.rule });
  for (const [x, y, heading] of mind.particles) {
    sketch.line([[x, y], [x + (reach / 9) * Math.cos(heading), y + (reach / 9) * Math.sin(heading)]], { stroke: colour.good, alpha: 0.5 });
    sketch.disc([x, y], 1.5, { fill: colour.good });
  }
  sketch.cross(mind.pose, 4, { stroke: colour.text, width: 1.5 });
  if (truth) sketch.disc([truth.x, truth.y], 6, { stroke: "#fff", dash: [2, 3] });
  setText("cloud-caption", `Particles, ring ${length((reach * 2) / 3).replace(".0", "")}`);
}

function doing({ decision: { move } }) {
  const { choice, target } = move;
  if (!choice) return `${words(move.activity)}${target ? `, making for ${place(target)}` : ""}`;
  const chances = `${fixed(100 * choice.goal_chance, 0)}% to score, ${fixed(100 * choice.keep_chance, 0)}% to keep it`;
  return `${words(choice.play)} to ${place(choice.target)}; ${chances}`;
}

function facts(app, mind) {
  const { ball, number, decision } = mind;
  const question = decision.is_hero ? `Why does ${number} go for the ball?` : `Why is ${number} not the Hero?`;
  const seen = ball && (ball.seen_age < 0.2 ? "in view" : ball.seen_age > 99 ? "never seen" : `seen ${fixed(ball.seen_age)} s ago`);
  return [
    element("div", { class: "bar" },
      element("b", {}, `${decision.is_hero ? "★ " : ""}${number} · ${words(roleOf(mind))}`),
      element("button", { "data-key": "why", onclick: () => app.explain(number) }, question)),
    definitions([
      ["Doing", doing(mind)],
      ["Pose", `${place(mind.pose, 2)} ± ${length(mind.uncertainty)}, facing ${fixed((mind.pose[2] * 180) / Math.PI, 0)}°`],
      ["Ball", ball ? `${length(Math.hypot(...ball.relative))} away, ${fixed(Math.hypot(...ball.velocity))} m/s, ${seen}` : "unknown"],
      ["Body", mind.fallen ? element("span", { class: "bad" }, `fallen on its ${mind.posture}`) : "upright"],
      ["Formation", words(decision.lineup.formation)],
    ]),
  ];
}

function squadButton(app, number) {
  const mind = app.moment.mind(number);
  const [hero, fallen] = [mind?.decision.is_hero, mind?.fallen];
  return element("button", {
    "data-key": number,
    "aria-pressed": app.chosen === number,
    "aria-label": `Player ${number}${hero ? ", Hero" : ""}${fallen ? ", fallen" : ""}`,
    class: fallen ? "fallen" : hero ? "hero" : null,
    title: mind ? words(roleOf(mind)) : "Not on the field",
    disabled: mind ? null : "",
    onclick: () => app.choose(app.chosen === number ? null : number),
  }, `${hero ? "★" : ""}${number}${fallen ? " ✕" : ""}`);
}

export function startPlayer(app) {
  const featured = () => app.moment.mind(app.chosen ?? app.moment.hero) ?? (app.chosen ? null : app.moment.minds[0]);
  return {
    draw() {
      const [mind, { timeline }] = [featured(), app.source];
      const truth = mind && app.moment.truth && app.truthAt(mind.time)?.robots.find((each) => each.ours && each.number === mind.number);
      if (mind) app.source.follow(mind.number);
      drawSkeleton(mind && timeline.at("skeleton", mind.number, app.moment.time));
      drawCloud(mind, truth);
    },
    update() {
      const mind = featured();
      const team = element("button", { "data-key": "team", "aria-pressed": !app.chosen, onclick: () => app.choose(null) }, "Team");
      refill(byId("squad"), team, app.numbers.map((number) => squadButton(app, number)));
      refill(byId("facts"), mind ? facts(app, mind) : nothing(app.chosen ? `${app.chosen} is not on the field.` : "No player to show."));
    },
  };
}
