// The part of the run that the reader is looking at.

import { clamp } from "./format.js";

/** Of the run. The dates in the page are not much more precise. */
const NARROWEST_SLICE = 1e-9;

export class Slice {
  /** @type {(() => void)[]} */
  #watchers = [];

  /**
   * @param {number} duration
   * @param {number} ranks
   */
  constructor(duration, ranks) {
    this.duration = duration;
    this.ranks = ranks;
    this.from = 0;
    this.to = duration;
    /** The ranks of the timeline. The other views show all. */
    this.first = 0;
    this.past = ranks;
  }

  get seconds() {
    return this.to - this.from;
  }

  /** @param {() => void} watcher */
  watch(watcher) {
    this.#watchers.push(watcher);
  }

  /**
   * What would stick out of the run is pushed back in.
   * @param {number} from
   * @param {number} to
   */
  set(from, to, first = this.first, past = this.past) {
    const least = this.duration * NARROWEST_SLICE;
    const seconds = to - from > this.duration - least ? this.duration : Math.max(least, to - from);
    this.from = clamp(from, 0, this.duration - seconds);
    this.to = Math.min(this.from + seconds, this.duration);
    const ranks = clamp(Math.round(past - first), 1, this.ranks);
    this.first = clamp(Math.round(first), 0, this.ranks - ranks);
    this.past = this.first + ranks;
    for (const watcher of this.#watchers) watcher();
  }

  reset() {
    this.set(0, this.duration, 0, this.ranks);
  }

  /**
   * Multiplies its length, while a date keeps its place.
   * @param {number} factor
   */
  zoom(factor, date = this.from + this.seconds / 2) {
    const kept = Math.max(factor, (this.duration * NARROWEST_SLICE) / this.seconds);
    const more = (Math.max(0, kept - 1) * (this.past - this.first)) / 2;
    const [from, to] = [this.from, this.to].map((end) => date + (end - date) * kept);
    this.set(from, to, this.first - more, this.past + more);
  }

  /**
   * Moves it by shares of its length and of its ranks.
   * @param {number} later
   */
  move(later, down = 0) {
    const seconds = later * this.seconds;
    const ranks = Math.sign(down) * Math.ceil(Math.abs(down) * (this.past - this.first));
    this.set(this.from + seconds, this.to + seconds, this.first + ranks, this.past + ranks);
  }
}
