// What is drawn over the timeline's rows: names of calls, messages and the critical path.

import { ACTIVITIES, firstAfter } from "./data.js";
import { colour } from "./theme.js";

/** @import { Box, Pen } from "./canvas.js" */
/** @import { Message, PathStep, Run } from "./data.js" */

/** Where dates and ranks are on the timeline. */
export class Frame {
  /**
   * @param {Box} box
   * @param {{from: number, to: number, first: number, past: number}} view
   */
  constructor(box, { from, to, first, past }) {
    this.box = box;
    this.from = from;
    this.to = to;
    this.first = first;
    this.past = past;
    this.rowHeight = box.height / (past - first);
    this.pixel = (to - from) / box.width;
  }

  /** @param {number} date */
  x(date) {
    return this.box.x + (date - this.from) / this.pixel;
  }

  /**
   * The middle of its row.
   * @param {number} rank
   */
  y(rank) {
    return this.box.y + (rank - this.first + 0.5) * this.rowHeight;
  }

  /** @param {number} x */
  dateAt(x) {
    return this.from + (x - this.box.x) * this.pixel;
  }

  /**
   * With a fraction.
   * @param {number} y
   */
  rankAt(y) {
    return this.first + (y - this.box.y) / this.rowHeight;
  }

  /**
   * The ends of a line between two ranks, cut where it leaves the slice: a canvas loses lines
   * that are millions of pixels long.
   * @param {number} start
   * @param {number} from
   * @param {number} end
   * @param {number} to
   */
  line(start, from, end, to) {
    const [left, right] = [Math.max(start, this.from), Math.min(end, this.to)];
    const slope = (to - from) / (end - start);
    const [top, bottom] =
      end > start ? [left, right].map((date) => from + slope * (date - start)) : [from, to];
    return [this.x(left), this.y(top), this.x(right), this.y(bottom)];
  }
}

/**
 * Names the calls that have room for it.
 * @param {Pen} pen
 * @param {Run} run
 * @param {Frame} frame
 */
export function paintNames(pen, run, frame) {
  pen.textAlign = "left";
  for (let rank = frame.first; rank < frame.past; rank++) {
    const spans = run.spans[rank];
    let named = -1;
    for (
      let at = firstAfter(spans, frame.from);
      at < spans.length && spans[at].start < frame.to;
      at++
    ) {
      const { start, end, activity, site } = spans[at];
      const [left, , right, y] = frame.line(start, rank, end, rank);
      if (site !== named) named = -1;
      if (site % 2 === 1 || site === named || right - left < 30) continue;
      const name = run.summary.calls[site >> 1].name.replace(/^MPI_/, "");
      if (pen.measureText(name).width + 8 > right - left) continue;
      const { key } = ACTIVITIES[activity];
      pen.fillStyle =
        key === "communication" ? "#ffffff" : key === "idle" ? colour("soft") : "#1b2030";
      pen.fillText(name, left + 4, y - Math.max(0, frame.rowHeight / 2 - 13));
      named = site;
    }
  }
}

/**
 * @param {Run} run
 * @param {Frame} frame
 */
export function messagesIn(run, { from, to, first, past }) {
  const shows = (/** @type {number} */ rank) => rank >= first && rank < past;
  return run.messages.filter(
    (it) => it.arrived >= from && it.sent <= to && (shows(it.from) || shows(it.to)),
  );
}

/**
 * @param {Pen} pen
 * @param {Message[]} messages
 * @param {Frame} frame
 */
export function paintArrows(pen, messages, frame) {
  const head = frame.rowHeight >= 14 ? 7 : 4;
  pen.strokeStyle = pen.fillStyle = colour("ink");
  pen.globalAlpha = messages.length > 200 ? 0.45 : 0.8;
  pen.lineWidth = messages.length > 200 ? 0.7 : 1;
  for (const { sent, from, arrived, to } of messages) {
    const [left, top, x, y] = frame.line(sent, from, arrived, to);
    const angle = Math.atan2(y - top, x - left);
    pen.beginPath();
    pen.moveTo(left, top);
    pen.lineTo(x, y);
    pen.stroke();
    if (arrived > frame.to) continue;
    pen.beginPath();
    pen.moveTo(x, y);
    for (const side of [angle - 0.4, angle + 0.4])
      pen.lineTo(x - head * Math.cos(side), y - head * Math.sin(side));
    pen.fill();
  }
  pen.globalAlpha = 1;
}

/**
 * One step for every few pixels, on the rank where the path spends the most time.
 * @param {PathStep[]} steps
 * @param {Frame} frame
 */
function simplifyPath(steps, frame) {
  const simpler = [];
  for (let start = frame.from; start < frame.to; start += 12 * frame.pixel) {
    const end = start + 12 * frame.pixel;
    /** @type {Map<number, number>} */
    const seconds = new Map();
    for (let at = firstAfter(steps, start); at < steps.length && steps[at].start < end; at++) {
      const step = steps[at];
      const part = Math.min(end, step.end) - Math.max(start, step.start);
      seconds.set(step.rank, (seconds.get(step.rank) ?? 0) + part);
    }
    const [most] = [...seconds].sort((a, b) => b[1] - a[1]);
    if (most) simpler.push({ start, end, from: most[0], to: most[0] });
  }
  return simpler;
}

/**
 * Returns false if the path changes rank too often to be drawn in full.
 * @param {Pen} pen
 * @param {Run} run
 * @param {Frame} frame
 */
export function paintPath(pen, { path }, frame) {
  const first = firstAfter(path, frame.from);
  const steps = path.slice(first, firstAfter(path, frame.to) + 1);
  const rankBefore = (/** @type {number} */ at) => path[Math.max(0, first + at - 1)].rank;
  const hops = steps.filter(({ rank }, at) => rank !== rankBefore(at)).length;
  const isFull = hops <= frame.box.width / 6;
  const pieces = isFull
    ? steps.map(({ start, end, rank, activity }, at) => {
        const isTransfer = ACTIVITIES[activity].key === "communication";
        return { start, end, from: isTransfer ? rankBefore(at) : rank, to: rank };
      })
    : simplifyPath(steps, frame);
  const line = new Path2D();
  for (const { start, from, end, to } of pieces) {
    const [left, top, right, bottom] = frame.line(start, from, end, to);
    line.lineTo(left, top);
    line.lineTo(right, bottom);
  }
  const width = isFull && hops < frame.box.width / 20 ? 2.5 : 1.8;
  pen.lineJoin = "round";
  pen.strokeStyle = `${colour("card")}c0`;
  pen.lineWidth = width * 1.9;
  pen.stroke(line);
  pen.strokeStyle = colour("critical");
  pen.lineWidth = width;
  pen.stroke(line);
  return isFull;
}

/**
 * From a point to a segment.
 * @param {number} x
 * @param {number} y
 * @param {number[]} segment
 */
export function distanceTo(x, y, [left, top, right, bottom]) {
  const [across, down] = [right - left, bottom - top];
  const along = ((x - left) * across + (y - top) * down) / (across ** 2 + down ** 2) || 0;
  const share = Math.max(0, Math.min(1, along));
  return Math.hypot(left + share * across - x, top + share * down - y);
}
