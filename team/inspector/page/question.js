// "Why that kick?" This file knows which touch of the ball the user has asked about. panels/kick.js gives the answer.

import { countUpTo, lastUpTo } from "./timeline.js";

const BALL_EVENTS = ["goal", "shot", "pass", "kick"];
const TIMING_ERROR = 0.06; // seconds by which the user may see a touch before the time that was found for it
const NEARBY_SECONDS = 2; // that the user may step away from a touch, and still be asking about it

export class KickQuestion {
  touch = null; // the one that is meant; null if the match has none up to the time asked about
  #source;
  #askedAbout = null; // a time
  #shownAt = null; // the time to which the page went to show the touch; null while the touches are loading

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

  /** Stop the match, and ask about the touch of the event that is being played, or else about the last touch. */
  ask(comingEvent) {
    const isAtBall = BALL_EVENTS.includes(comingEvent?.what);
    this.#askAbout(isAtBall ? comingEvent.time : this.#source.time);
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
