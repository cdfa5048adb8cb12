// What the timeline says about the place under the pointer.

import { siteLines } from "./calls.js";
import { firstAfter } from "./data.js";
import { make } from "./dom.js";
import { formatBytes, formatDate, formatRanks, formatShare, formatTime } from "./format.js";
import { distanceTo } from "./overlays.js";
import { rankShares, sumsFor } from "./shares.js";
import { activityLabel, activityLines } from "./tooltip.js";

/** @import { Message, Run } from "./data.js" */
/** @import { Frame } from "./overlays.js" */

/**
 * @param {Run} run
 * @param {Frame} frame
 * @param {Message[]} arrows
 * @param {number} x
 * @param {number} y
 */
export function describeTimeline(run, frame, arrows, x, y) {
  const [date, rank] = [frame.dateAt(x), Math.floor(frame.rankAt(y))];
  if (date < frame.from || date >= frame.to || rank < frame.first || rank >= frame.past) return;
  const sums = sumsFor(run, frame);
  if (sums) return describeCell(run, sums, rank, date);
  const distances = arrows.map((it) =>
    distanceTo(x, y, frame.line(it.sent, it.from, it.arrived, it.to)),
  );
  const least = Math.min(...distances);
  if (least < 3) return describeMessage(run, arrows[distances.indexOf(least)]);
  return describeSpan(run, rank, date);
}

/**
 * @param {number} start
 * @param {number} end
 */
function during(start, end) {
  const [from, to] = [start, end].map((date) => formatDate(date, (end - start) / 100, end));
  return make("span.hint", `from ${from} to ${to}`);
}

/**
 * @param {Run} run
 * @param {number} rank
 * @param {number} date
 */
function describeSpan(run, rank, date) {
  const title = make("b", `Rank ${rank} on ${run.hosts.names[run.hosts.rowOfRank[rank]]}`);
  const span = run.spans[rank][firstAfter(run.spans[rank], date)];
  if (!span) return [title, "has ended"];
  const step = run.path[firstAfter(run.path, date)];
  return [
    title,
    activityLabel(
      span.activity,
      ` for ${formatTime(span.end - span.start)} `,
      during(span.start, span.end),
    ),
    ...(step?.rank === rank && !step.isFolded ? ["on the critical path"] : []),
    ...siteLines(run.summary, span.site),
  ];
}

/**
 * @param {Run} run
 * @param {Message} message
 */
function describeMessage(run, { from, to, bytes, tag, isInternal, sent, started, arrived, site }) {
  return [
    make(
      "b",
      `${formatBytes(bytes)} from rank ${from} to rank ${to}`,
      isInternal ? "" : `, tag ${tag}`,
    ),
    ...(started > sent ? [`waits ${formatTime(started - sent)} for its receive`] : []),
    make("span", `travels for ${formatTime(arrived - started)} `, during(started, arrived)),
    ...siteLines(run.summary, site, "sent "),
  ];
}

/**
 * @param {Run} run
 * @param {NonNullable<Run["sums"]>} sums
 * @param {number} rank
 * @param {number} date
 */
function describeCell(run, { ranks: { step, perRow }, sites }, rank, date) {
  const [row, column] = [Math.floor(rank / perRow), Math.floor(date / step)];
  const [first, past] = [row * perRow, Math.min((row + 1) * perRow, run.summary.ranks)];
  const range = { from: column * step, to: Math.min((column + 1) * step, run.duration) };
  const shares = rankShares(run, range, first, past, 1);
  const site = sites[row][column] ?? 1;
  return [
    make("span", make("b", `Mean of ${formatRanks(first, past)} `), during(range.from, range.to)),
    ...activityLines(shares, formatShare),
    ...(site % 2 === 0 ? siteLines(run.summary, site, "typically ") : []),
  ];
}
