// Messages as files.

import { download } from "../dom.js";

/** A spreadsheet would run a cell that starts with one of these signs, and both teams' texts can. */
function cell(value) {
  if (typeof value !== "string") return String(value ?? "");
  return `"${(/^[\s=+\-@']/.test(value) ? `'${value}` : value).replaceAll('"', '""')}"`;
}

const COLUMNS = {
  time: (m) => m.time,
  team: (m) => m.team,
  sender: (m) => m.sender,
  text: (m) => m.text,
  fate: (m) => m.fate,
  problem: (m) => m.problem,
  heard_by: (m) => m.heard_by.join(" "),
  missed_by: (m) => m.missed_by.join(" "),
  ball_x: (m) => m.values?.ball?.[0],
  ball_y: (m) => m.values?.ball?.[1],
  x: (m) => m.values?.position?.[0],
  y: (m) => m.values?.position?.[1],
  fallen: (m) => m.values?.fallen,
  sees_ball: (m) => m.values?.sees_ball,
  hero: (m) => m.values?.hero,
  weight: (m) => m.values?.weight,
  roles: (m) => m.values?.roles?.join(" "),
  pass_to: (m) => m.values?.announced?.receiver,
  changed: (m) => Object.keys(m.changed).join(" "),
  game_time: (m) => m.game_time,
};

const FORMATS = {
  csv: (messages) =>
    [Object.keys(COLUMNS), ...messages.map((message) => Object.values(COLUMNS).map((read) => cell(read(message))))]
      .map((row) => `${row.join(",")}\r\n`),
  jsonl: (messages) => messages.map(({ kind, ...message }) => `${JSON.stringify(message)}\n`),
};

/** Each message gets `game_time`, the seconds on the game's clock, which is the time that the page shows. */
export function exportMessages(messages, format, timeline) {
  const timed = messages.map((message) => ({ ...message, game_time: Math.round(100 * timeline.gameTime(message.time)) / 100 }));
  download(`traffic.${format}`, FORMATS[format](timed));
}
