// What ranks, hosts and links do during a range of time: from the exact record where it reaches,
// and from the sums elsewhere.

import { ACTIVITIES, firstAfter } from "./data.js";
import { clamp } from "./format.js";
import { channels } from "./theme.js";

/** @import { Run, Steps } from "./data.js" */
/** @typedef {{from: number, to: number}} Range */

/** Idleness is what the other activities leave. */
export const LAYERS = ACTIVITIES.length - 1;

/**
 * @param {Run} run
 * @param {Range} range
 * @returns The sums, if the range needs them.
 */
export function sumsFor(run, range) {
  return range.to > run.horizon ? run.sums : null;
}

/** @type {WeakMap<number[], Float64Array>} */
const runningTotals = new WeakMap();

/**
 * The sum of the first so many steps of a layer, for each number of them.
 * @param {number[]} layer
 */
function totalsOf(layer) {
  let totals = runningTotals.get(layer);
  if (!totals) {
    totals = new Float64Array(layer.length + 2);
    for (let at = 0; at <= layer.length; at++) totals[at + 1] = totals[at] + (layer[at] ?? 0);
    runningTotals.set(layer, totals);
  }
  return totals;
}

/**
 * Adds the means of a row of steps over each of `columns` equal parts of a range.
 * @param {Float32Array} into By column, then by layer.
 * @param {Steps} steps
 * @param {number} row
 * @param {Range} range
 * @param {number} weight
 */
function addSteps(into, steps, row, { from, to }, weight) {
  const columns = into.length / LAYERS;
  const [start, width] = [from / steps.step, (to - from) / columns / steps.step];
  const scale = weight / steps.full / width;
  for (const [layer, values] of steps.rows[row].entries()) {
    if (values.length === 0) continue;
    const totals = totalsOf(values);
    for (let edge = 0, before = 0; edge <= columns; edge++) {
      const place = Math.min(start + edge * width, values.length);
      const whole = Math.floor(place);
      const total = totals[whole] + (totals[whole + 1] - totals[whole]) * (place - whole);
      if (edge > 0) into[(edge - 1) * LAYERS + layer] += (total - before) * scale;
      before = total;
    }
  }
}

/**
 * The same for a rank's spans.
 * @param {Float32Array} into
 * @param {Run["spans"][number]} spans
 * @param {Range} range
 * @param {number} weight
 */
function addSpans(into, spans, { from, to }, weight) {
  const columns = into.length / LAYERS;
  const scale = columns / (to - from);
  for (let at = firstAfter(spans, from); at < spans.length && spans[at].start < to; at++) {
    const { start, end, activity } = spans[at];
    if (activity >= LAYERS) continue;
    const left = Math.max(0, (start - from) * scale);
    const right = Math.min(columns, (end - from) * scale);
    for (let column = Math.floor(left); column < right; column++) {
      into[column * LAYERS + activity] +=
        weight * (Math.min(right, column + 1) - Math.max(left, column));
    }
  }
}

/**
 * The share of each activity among some ranks, by column and then by layer.
 * @param {Run} run
 * @param {Range} range
 * @param {number} first
 * @param {number} past
 * @param {number} columns
 */
export function rankShares(run, range, first, past, columns) {
  const shares = new Float32Array(columns * LAYERS);
  const steps = sumsFor(run, range)?.ranks;
  const perRow = steps?.perRow ?? 1;
  for (let row = Math.floor(first / perRow); row * perRow < past; row++) {
    const weight =
      (Math.min(past, (row + 1) * perRow) - Math.max(first, row * perRow)) / (past - first);
    if (steps) addSteps(shares, steps, row, range, weight);
    else addSpans(shares, run.spans[row], range, weight);
  }
  return shares;
}

/**
 * By host, the seconds that its ranks spend on each activity.
 * @param {Run} run
 * @param {Range} range
 */
export function hostTimes(run, range) {
  const seconds = range.to - range.from;
  const steps = sumsFor(run, range)?.hosts;
  const times = run.hosts.names.map(() => new Float32Array(LAYERS));
  if (steps) {
    for (const [row, ranks] of run.hosts.ranks.entries())
      addSteps(times[row], steps, row, range, ranks * seconds);
  } else {
    for (const [rank, row] of run.hosts.rowOfRank.entries())
      addSpans(times[row], run.spans[rank], range, seconds);
  }
  return times;
}

/**
 * By link, its mean load.
 * @param {Run} run
 * @param {Range} range
 */
export function linkLoads(run, range) {
  const { from, to } = range;
  const steps = sumsFor(run, range)?.links;
  const mean = new Float32Array(LAYERS);
  return run.loads.map((plateaus, link) => {
    if (steps) {
      addSteps(mean.fill(0), steps, link, range, 1);
      return mean[0];
    }
    let busy = 0;
    for (
      let at = firstAfter(plateaus, from);
      at < plateaus.length && plateaus[at].start < to;
      at++
    ) {
      const { start, end, load } = plateaus[at];
      busy += load * (Math.min(end, to) - Math.max(start, from));
    }
    return busy / (to - from);
  });
}

/** The channels of each activity's colour. */
export function palette() {
  return Float32Array.from(ACTIVITIES.flatMap(({ key }) => channels(key)));
}

/**
 * Writes a pixel for each column of shares, in which their colours are mixed.
 * @param {Uint8ClampedArray} pixels
 * @param {Float32Array} shares
 * @param {Float32Array} colours
 */
export function mixShares(pixels, shares, colours) {
  for (let column = 0; column < shares.length / LAYERS; column++) {
    let red = 0;
    let green = 0;
    let blue = 0;
    for (let layer = 0, left = 1; layer <= LAYERS; layer++) {
      const share = layer < LAYERS ? shares[column * LAYERS + layer] : left;
      red += share * colours[3 * layer];
      green += share * colours[3 * layer + 1];
      blue += share * colours[3 * layer + 2];
      left -= share;
    }
    pixels[4 * column] = red;
    pixels[4 * column + 1] = green;
    pixels[4 * column + 2] = blue;
    pixels[4 * column + 3] = 255;
  }
}

/**
 * Fills several rows of pixels, in which the shares are stacked from the bottom.
 * @param {Uint8ClampedArray} pixels
 * @param {Float32Array} shares
 * @param {Float32Array} colours
 */
export function stackShares(pixels, shares, colours) {
  const width = shares.length / LAYERS;
  const height = pixels.length / 4 / width;
  const covered = new Float32Array(shares.length);
  for (let level = 0; level < height; level++) {
    for (let at = 0, top = 0; at < shares.length; at++) {
      const bottom = at % LAYERS === 0 ? -level : top;
      top = bottom + shares[at] * height;
      covered[at] = clamp(top, 0, 1) - clamp(bottom, 0, 1);
    }
    mixShares(pixels.subarray(4 * width * (height - 1 - level)), covered, colours);
  }
}
