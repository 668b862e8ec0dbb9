// The Traffic panel's search. It looks through a message's raw text, and through what its row and its details say.

import { place } from "../dom.js";
import { briefChanges, fullChanges, topicOf } from "./message.js";

/** Return a message's words. Bars part them, so that no search runs from one part into the next. */
function wordsOf(message, timeline, roleNames) {
  const { time, team, fate, problem, values } = message;
  const parts = [timeline.label(time, 2), team, fate, problem, briefChanges(message)];
  if (values) {
    const topic = topicOf(message, roleNames);
    parts.push(`hero ${values.hero}`, values.fallen && "fallen", place(values.ball), place(values.position));
    parts.push(`${topic.title} ${topic.text}`, fullChanges(message, roleNames));
  }
  return parts.filter(Boolean).join(" | ").toLowerCase().replaceAll("_", " ");
}

/** A number in a search is a whole one, so that "hero 1" finds neither 10 nor 11. A time may be cut short. */
function patternOf(query) {
  const spaced = query.replaceAll("_", " ").replace(/\s+/g, " ");
  const escaped = spaced.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
  const noDigitBefore = /^\d/.test(query) ? "(?<!\\d)" : "";
  const noDigitAfter = /\d$/.test(query) && !query.includes(":") ? "(?!\\d)" : "";
  return new RegExp(noDigitBefore + escaped + noDigitAfter);
}

export class Search {
  #words = new WeakMap(); // by message, since making them takes long
  #basis = null; // all else that those words depend on

  /** Return a function that tells whether a message matches what the user has typed. */
  matcher(typed, timeline, roleNames) {
    const query = typed.trim().toLowerCase();
    if (!query) return () => true;
    const basis = `${roleNames} ${timeline.clocks.length}`;
    if (basis !== this.#basis) this.#words = new WeakMap();
    this.#basis = basis;
    const pattern = patternOf(query);
    return (message) => {
      if (!this.#words.has(message)) this.#words.set(message, wordsOf(message, timeline, roleNames));
      return message.text.toLowerCase().includes(query) || pattern.test(this.#words.get(message));
    };
  }
}
