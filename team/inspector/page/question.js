// "Why that kick?" This file knows which touch of the ball the user has asked about. panels/kick.js gives the answer.

import { countUpTo, lastUpTo } from "./timeline.js";

export const LEAD_IN_SECONDS = 4; // before an event, from which it is played

const BALL_EVENTS = ["goal", "shot", "pass", "kick"];
const TIMING_ERROR = 0.06; // seconds by which the user may see a touch before the time that was found for it
const NEARBY_SECONDS = 2; // that the user may step away from a touch, and still be asking about it

export class KickQuestion {
  touch = null; // the one that is meant; null if the match has none up to the time asked about
  #source;
  #askedAbout = null; // a time
  #shownAt = null; // the time to which the page went to show the touch; null while the touches are loading
  #event = null; // the time of the last event that the user went to, and the source's count of jumps then

  constructor(source) {
    this.#source = source;
  }

  get asked() {
    return this.#askedAbout !== null;
  }

  get waiting() {
    return this.asked && this.#shownAt === null;
  }

  /** The snapshot with the decision that led to the touch, once it has loaded. */
  get mind() {
    const { touch } = this;
    if (!touch) return null;
    return this.#source.timeline.series("snapshot", touch.number).find(({ time }) => time === touch.decided_at);
  }

  /** Call after going to an event. Until the event has happened, "that kick" means its kick. */
  noteEvent(incident) {
    const isAtBall = BALL_EVENTS.includes(incident.what);
    this.#event = isAtBall ? { time: incident.time, jumps: this.#source.jumps } : null;
  }

  /** Stop the match, and ask about the event that is being played, or else about the last touch. */
  ask() {
    const source = this.#source;
    const isEventComing = this.#event?.jumps === source.jumps && source.time <= this.#event.time;
    this.#askAbout(isEventComing ? this.#event.time : source.time);
  }

  /** Return the touch before the one shown, for -1, or the one after it, for 1. */
  neighbour(direction) {
    const { touches } = this.#source.timeline;
    if (this.touch) return touches[touches.indexOf(this.touch) + direction];
    return direction > 0 ? touches[countUpTo(touches, this.#askedAbout)] : undefined;
  }

  step(direction) {
    const touch = this.neighbour(direction);
    if (touch) this.#askAbout(touch.time);
  }

  /** Find the touch once the touches have loaded, and drop the question when the user moves on. */
  update() {
    const source = this.#source;
    if (!this.asked) return;
    const hasMovedAway = !this.waiting && Math.abs(source.time - this.#shownAt) > NEARBY_SECONDS;
    if (source.playing || hasMovedAway) {
      this.drop();
    } else if (source.knowsTouchesUpTo(this.#askedAbout)) {
      this.touch = this.#touchMeant();
      if (this.waiting && this.touch) source.seek(this.touch.time);
      this.#shownAt ??= source.time;
    }
  }

  drop() {
    this.#askedAbout = null;
    this.#shownAt = null;
    this.touch = null;
  }

  #askAbout(time) {
    this.#source.pause();
    this.drop();
    this.#askedAbout = time;
    this.update();
  }

  #touchMeant() {
    const { touches } = this.#source.timeline;
    const last = lastUpTo(touches, this.#askedAbout);
    if (last?.time === this.#askedAbout) return last;
    return lastUpTo(touches, this.#askedAbout + TIMING_ERROR) ?? null;
  }
}
