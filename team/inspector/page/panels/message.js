// One say message in words. team/inspector/traffic.py makes the records, with what became of each.
// `roleNames` are those of the formation in force, and null while none is known.

import { bold, definitions, element, fixed, place, visible, words } from "../dom.js";

/** The sign of each fate that a message can have. */
export const FATES = { delivered: "✓", lost: "✕", collided: "⇄", corrupt: "!", foreign: "■" };

/** Show a text in the colour of one of the message's fields. */
const coloured = (field, text) => element("span", { class: `field-${field}`, title: field }, text);

/** List the fields that a tactic has said, like "corner 2, runner 7". */
export function listFields(fields) {
  const pairs = Object.entries(fields ?? {}).map(([name, value]) => visible(`${name} ${value}`));
  return pairs.join(", ");
}

export function speakerOf({ fate, team, sender }) {
  if (fate === "foreign") return `${visible(team) || "unnamed"} ${sender ?? ""}`;
  return String(sender ?? "?");
}

/** Show the message's characters, coloured by field if they could be decoded. */
export function rawText({ text, values }) {
  if (!values?.characters.check) return element("code", {}, visible(text));
  const pieces = Object.entries(values.characters).map(([field, characters]) => coloured(field, characters));
  return element("code", {}, pieces);
}

/** Return the fate's sign, with how many heard the message if all did, or else with how many missed it. */
export function briefFate({ fate, heard_by: heard, missed_by: missed }) {
  if (fate === "delivered") return `${FATES[fate]} ${heard.length}`;
  return heard.length && missed.length ? `${FATES[fate]} ${fate} ${missed.length}` : `${FATES[fate]} ${fate}`;
}

/** Say briefly what the message changed for its hearers, like "Hero 7, ball". It is "" for nothing. */
export function briefChanges({ changed }) {
  const phrases = Object.entries(changed).map(([what, byHearer]) => {
    const [value] = Object.values(byHearer);
    return { hero: `Hero ${value}`, pass: `pass to ${value}` }[what] ?? what;
  });
  return phrases.join(", ");
}

/** Roles count from 1 in a message. Another team's have no names here. */
function roleName({ fate }, roleNames, role) {
  const name = fate !== "foreign" && roleNames?.[role - 1];
  return name ? words(name) : `role ${role}`;
}

/** Say who took up what from the message. */
export function fullChanges(message, roleNames) {
  const became = ([number, index]) => `${number} became ${roleName(message, roleNames, index + 1)}`;
  const phrases = Object.entries(message.changed).map(([what, byHearer]) => {
    const hearers = Object.keys(byHearer).join(" ");
    const [value] = Object.values(byHearer);
    if (what === "hero") return `${hearers} took ${value} for the Hero`;
    if (what === "pass") return `${hearers} learned of the pass to ${value}`;
    if (what === "ball") return `${hearers} learned where the ball is`;
    return Object.entries(byHearer).map(became).join(", ");
  });
  return phrases.join("; ");
}

/** A decoded message has room for one topic: the roles, a pass, or a tactic's fields. Return its title and text. */
export function topicOf(message, roleNames) {
  const { roles, announced, fields } = message.values;
  if (roles) {
    const proposals = roles.map((role, index) => `${index + 1} ${roleName(message, roleNames, role)}`);
    return { title: "Roles", text: proposals.join(", ") };
  }
  if (announced) return { title: "Pass", text: `to ${announced.receiver}, at ${place(announced.target)}` };
  return { title: "Fields", text: listFields(message.fields) || `a tactic's, packed as ${fields}` };
}

function deliveryPairs({ fate, heard_by: heard, missed_by: missed, problem, sender, turn }) {
  const collision = fate === "collided" ? ", as a team-mate spoke at the same time" : "";
  const pairs = [
    ["Heard by", heard.join(" ") || "nobody"],
    missed.length && ["Missed by", missed.join(" ") + collision],
    problem && ["Problem", problem],
    fate !== "foreign" && sender !== turn && ["Turn", `it was ${turn}'s`],
  ];
  return pairs.filter(Boolean);
}

/** Make the list of all that is known of a message. */
export function details(message, roleNames) {
  const { values } = message;
  if (!values) return definitions(deliveryPairs(message));
  const topic = topicOf(message, roleNames);
  const flags = [
    values.fallen ? "fallen" : "upright",
    values.sees_ball ? "sees the ball" : "does not see the ball",
    `votes for ${values.hero} with weight ${fixed(values.weight, 2)}`,
  ];
  return definitions([
    ["Changed", bold(fullChanges(message, roleNames) || "nothing")],
    ...deliveryPairs(message),
    [coloured("flags", "Flags"), flags.join(", ")],
    [coloured("ball", "Ball"), place(values.ball, 2)],
    [coloured("position", "Position"), place(values.position, 2)],
    [coloured("roles", topic.title), topic.text],
  ]);
}
