// The Traffic panel's messages as a CSV or a JSON Lines file.

import { download } from "../dom.js";

// Each column of the CSV file, and how to read it from a message.
const COLUMNS = {
  time: ({ time }) => time,
  team: ({ team }) => team,
  sender: ({ sender }) => sender,
  text: ({ text }) => text,
  fate: ({ fate }) => fate,
  problem: ({ problem }) => problem,
  heard_by: (message) => message.heard_by.join(" "),
  missed_by: (message) => message.missed_by.join(" "),
  ball_x: ({ values }) => values?.ball?.[0],
  ball_y: ({ values }) => values?.ball?.[1],
  x: ({ values }) => values?.position?.[0],
  y: ({ values }) => values?.position?.[1],
  fallen: ({ values }) => values?.fallen,
  sees_ball: ({ values }) => values?.sees_ball,
  hero: ({ values }) => values?.hero,
  weight: ({ values }) => values?.weight,
  roles: ({ values }) => values?.roles?.join(" "),
  pass_to: ({ values }) => values?.announced?.receiver,
  changed: ({ changed }) => Object.keys(changed).join(" "),
  game_time: (message) => message.game_time,
};

// A spreadsheet would run a cell that starts like this, and both teams' texts can.
const FORMULA_START = /^[\s=+\-@']/;

function csvCell(value) {
  if (typeof value !== "string") return String(value ?? "");
  const harmless = FORMULA_START.test(value) ? `'${value}` : value;
  return `"${harmless.replaceAll('"', '""')}"`;
}

function csvLines(messages) {
  const rows = messages.map((message) => Object.values(COLUMNS).map((read) => csvCell(read(message))));
  return [Object.keys(COLUMNS), ...rows].map((row) => `${row.join(",")}\r\n`);
}

function jsonLines(messages) {
  return messages.map((message) => `${JSON.stringify({ ...message, kind: undefined })}\n`);
}

/** Download the messages as "csv" or "jsonl". Each gets `game_time`, which is the time that the page shows. */
export function exportMessages(messages, format, timeline) {
  const gameTimeOf = ({ time }) => Math.round(100 * timeline.gameTime(time)) / 100;
  const timed = messages.map((message) => ({ ...message, game_time: gameTimeOf(message) }));
  download(`traffic.${format}`, format === "csv" ? csvLines(timed) : jsonLines(timed));
}
