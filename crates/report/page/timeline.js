// A row for each rank, or for as many as share a pixel, coloured by what they do.

import { painter, paintTimeAxis, stretch } from "./canvas.js";
import { firstAfter } from "./data.js";
import { describeTimeline } from "./details.js";
import { find } from "./dom.js";
import { clamp, formatCount, formatRanks, roundStep } from "./format.js";
import { followGestures } from "./gestures.js";
import { Frame, messagesIn, paintArrows, paintNames, paintPath } from "./overlays.js";
import { mixShares, palette, rankShares, stackShares, sumsFor } from "./shares.js";
import { colour } from "./theme.js";
import { explain } from "./tooltip.js";

/** @import { Box, Pen } from "./canvas.js" */
/** @import { Message, Run } from "./data.js" */
/** @import { Slice } from "./slice.js" */

const RANK_AXIS = 62;
const TIME_AXIS = 20;
const MOST_ARROWS = 1200;

/**
 * @param {Run} run
 * @param {Slice} slice
 */
export function showTimeline(run, slice) {
  const canvas = find("#timeline");
  const [showsMessages, showsPath] = ["#show-messages", "#show-path"].map(
    (id) => /** @type {HTMLInputElement} */ (find(id)),
  );
  canvas.style.height = `${heightOfRows(slice.ranks) + TIME_AXIS}px`;
  let frame = new Frame({ x: 0, y: 0, width: 1, height: 1 }, slice);
  /** @type {Message[]} */
  let arrows = [];
  /** @type {Box | null} */
  let outline = null;

  const repaint = painter("#timeline", (pen, width, height) => {
    const box = { x: RANK_AXIS, y: 0, width: width - RANK_AXIS, height: height - TIME_AXIS };
    const sums = sumsFor(run, slice);
    frame = new Frame(box, slice);
    paintRows(pen, run, frame);
    paintRankAxis(pen, frame);
    paintTimeAxis(pen, box, frame);
    pen.beginPath();
    pen.rect(box.x, box.y, box.width, box.height);
    pen.clip();

    const notes =
      slice.past - slice.first < slice.ranks
        ? [`Showing ${formatRanks(slice.first, slice.past)}.`]
        : [];
    const messages = showsMessages.checked && !sums ? messagesIn(run, frame) : [];
    arrows = messages.length <= MOST_ARROWS ? messages : [];
    if (sums) notes.push("Means, without single messages.");
    if (arrows !== messages)
      notes.push(`Zoom in to see the ${formatCount(messages.length)} messages.`);
    paintArrows(pen, arrows, frame);
    if (!sums && frame.rowHeight >= 13) paintNames(pen, run, frame);
    if (showsPath.checked && !paintPath(pen, run, frame))
      notes.push("The critical path is simplified.");
    find("#timeline-note").textContent = notes.join(" ");

    if (!outline) return;
    pen.fillStyle = `${colour("ink")}40`;
    pen.fillRect(outline.x, outline.y, outline.width, outline.height);
  });

  slice.watch(repaint);
  for (const box of [showsMessages, showsPath]) box.addEventListener("change", repaint);
  explain(canvas, (x, y) => describeTimeline(run, frame, arrows, x, y));
  followGestures(
    canvas,
    slice,
    () => frame,
    (box) => {
      outline = box;
      repaint();
    },
  );
}

/**
 * In pixels. With very many ranks, one for each row of the sums.
 * @param {number} ranks
 */
function heightOfRows(ranks) {
  return ranks > 256 ? 512 : Math.min(56 * ranks, clamp(26 * ranks, 256, 448));
}

/**
 * Whether a row's activities mostly change within a pixel.
 * @param {Run} run
 * @param {Frame} frame
 * @param {number} rank
 */
function isDense(run, frame, rank) {
  if (sumsFor(run, frame)) return true;
  const spans = run.spans[rank];
  return firstAfter(spans, frame.to) - firstAfter(spans, frame.from) > frame.box.width / 2;
}

/**
 * @param {Pen} pen
 * @param {Run} run
 * @param {Frame} frame
 */
function paintRows(pen, run, frame) {
  const { box, first, past } = frame;
  const bands = Math.min(past - first, box.height);
  const gap = frame.rowHeight >= 6 ? Math.min(6, Math.round(frame.rowHeight / 8)) : 0;
  const rankOf = (/** @type {number} */ band) =>
    first + Math.floor((band * (past - first)) / bands);
  const topOf = (/** @type {number} */ band) => Math.round((band * box.height) / bands);
  // Steps that are wider than a pixel need fewer columns.
  const steps = (frame.to - frame.from) / (sumsFor(run, frame)?.ranks.step ?? 0);
  const columns = Math.ceil(clamp(steps, box.width / 2, box.width));
  const [image, colours] = [new ImageData(columns, box.height), palette()];
  for (let band = 0; band < bands; band++) {
    const shares = rankShares(run, frame, rankOf(band), rankOf(band + 1), columns);
    const [top, height] = [topOf(band) + (gap >> 1), topOf(band + 1) - topOf(band) - gap];
    const pixels = image.data.subarray(4 * columns * top, 4 * columns * (top + height));
    if (height >= 10 && isDense(run, frame, rankOf(band))) {
      stackShares(pixels, shares, colours);
    } else {
      mixShares(pixels, shares, colours);
      for (let y = 1; y < height; y++) pixels.copyWithin(4 * columns * y, 0, 4 * columns);
    }
  }
  stretch(pen, image, box);
}

/**
 * @param {Pen} pen
 * @param {Frame} frame
 */
function paintRankAxis(pen, frame) {
  const step = Math.max(1, roundStep((frame.rowHeight >= 14 ? 14 : 26) / frame.rowHeight));
  pen.fillStyle = colour("soft");
  pen.textAlign = "right";
  let word = frame.past < 10000 ? "rank " : "";
  for (let rank = Math.ceil(frame.first / step) * step; rank < frame.past; rank += step) {
    pen.fillText(`${word}${rank}`, frame.box.x - 8, Math.max(6, frame.y(rank)));
    word = "";
  }
}
