// "Why that kick?": which touch of the ball the user has asked about, for as long as the page stays at it.

import { countUpTo } from "./timeline.js";

export const LEAD_IN = 4; // seconds before an event, from which it is played

const BALL_EVENTS = ["goal", "shot", "pass", "kick"];
const EARLY = 0.06; // seconds by which the user may see a touch before the time that was found for it
const NEARBY = 2; // seconds that the user may step away from a touch, and still be asking about it

export class KickQuestion {
  touch = null; // the answer; null if the match has no touch up to the moment asked about
  #source;
  #about = null; // the moment asked about
  #shownAt = null; // where the page went to show the answer; null until there is one
  #event = null; // the last that the user went to, with the source's count of jumps at the time

  constructor(source) {
    this.#source = source;
  }

  get asked() {
    return this.#about !== null;
  }

  get waiting() {
    return this.asked && this.#shownAt === null;
  }

  /** The snapshot with the decision that led to the touch, once it has loaded. */
  get mind() {
    const { touch } = this;
    return touch && this.#source.timeline.series("snapshot", touch.number).find(({ time }) => time === touch.decided_at);
  }

  /** Call after going to an event. Until it has happened, "that kick" means that event's. */
  noteEvent(incident) {
    this.#event = BALL_EVENTS.includes(incident.what) ? { time: incident.time, jumps: this.#source.jumps } : null;
  }

  /** Stop the match, and ask about the event that is being played, or else about the last touch. */
  ask() {
    const source = this.#source;
    const coming = this.#event?.jumps === source.jumps && source.time <= this.#event.time;
    this.#askAbout(coming ? this.#event.time : source.time);
  }

  /** The touch before the one shown, for -1, or the one after it. */
  neighbour(direction) {
    const { touches } = this.#source.timeline;
    return touches[this.touch ? touches.indexOf(this.touch) + direction : direction > 0 ? countUpTo(touches, this.#about) : -1];
  }

  step(direction) {
    const touch = this.neighbour(direction);
    if (touch) this.#askAbout(touch.time);
  }

  /** Call for every frame. It finds the answer once the touches are known, and drops it when the user moves on. */
  update() {
    const source = this.#source;
    if (!this.asked) return;
    if (source.playing || (!this.waiting && Math.abs(source.time - this.#shownAt) > NEARBY)) {
      this.drop();
    } else if (source.knowsTouchesUpTo(this.#about)) {
      this.touch = this.#touchMeant(); // anew each time, since a live touch is told again with its outcome
      if (this.waiting && this.touch) source.seek(this.touch.time);
      this.#shownAt ??= source.time;
    }
  }

  drop() {
    this.#about = this.#shownAt = this.touch = null;
  }

  #askAbout(time) {
    this.#source.pause();
    this.drop();
    this.#about = time;
    this.update();
  }

  #touchMeant() {
    const { touches } = this.#source.timeline;
    const last = touches[countUpTo(touches, this.#about) - 1];
    return (last?.time === this.#about ? last : touches[countUpTo(touches, this.#about + EARLY) - 1]) ?? null;
  }
}
