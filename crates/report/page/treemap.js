// Hosts as tiles, whose areas are the time that they spend.

import { painter } from "./canvas.js";
import { ACTIVITIES } from "./data.js";
import { choice, find, make } from "./dom.js";
import { formatPlural, formatTime } from "./format.js";
import { hostTimes, LAYERS } from "./shares.js";
import { colour } from "./theme.js";
import { activityLines, explain } from "./tooltip.js";

/** @import { Box, Pen } from "./canvas.js" */
/** @import { Run } from "./data.js" */
/** @import { Slice } from "./slice.js" */

/** The tiles of more hosts are too small to hold several activities. */
const MOST_STACKED_HOSTS = 512;

/**
 * @param {Run} run
 * @param {Slice} slice
 */
export function showTreemap(run, slice) {
  const all = [...Array(LAYERS).keys()];
  const views = all
    .filter((layer) => run.summary.time[ACTIVITIES[layer].key] > 0)
    .map((layer) => ({ label: `${ACTIVITIES[layer].label}`, layers: [layer] }));
  if (run.hosts.names.length <= MOST_STACKED_HOSTS || views.length === 0) {
    views.unshift({ label: "All activities", layers: all });
  }
  /** @type {{box: Box, host: number, times: Float32Array}[]} */
  let tiles = [];

  const repaint = painter("#treemap", (pen, width, height) => {
    const { layers } = views[chosen()];
    const hosts = hostTimes(run, slice)
      .map((times, host) => ({
        host,
        times,
        seconds: layers.reduce((sum, layer) => sum + times[layer], 0),
      }))
      .filter(({ seconds }) => seconds > 0);
    // Hosts that are nearly equal keep their order, so that tiles do not jump during a drag.
    const most = hosts.reduce((top, { seconds }) => Math.max(top, seconds), 0);
    const grade = (/** @type {number} */ seconds) => Math.round((20 * seconds) / most) / 20;
    hosts.sort((a, b) => grade(b.seconds) - grade(a.seconds));
    const boxes = squarify(
      hosts.map(({ seconds }) => seconds),
      { x: 0, y: 0, width, height },
    );
    tiles = hosts.map(({ host, times }, at) => ({ host, times, box: boxes[at] }));
    for (const [at, { host, times, seconds }] of hosts.entries()) {
      pen.globalAlpha = layers.length > 1 ? 1 : 0.25 + 0.75 * grade(seconds);
      paintTile(
        pen,
        boxes[at],
        layers.map((layer) => [layer, times[layer] / seconds]),
      );
      pen.globalAlpha = 1;
      if (boxes[at].height >= 30)
        labelTile(pen, boxes[at], [run.hosts.names[host], formatTime(seconds)]);
    }
    if (hosts.length > 0) return;
    pen.fillStyle = colour("soft");
    pen.textAlign = "center";
    pen.fillText("No host spends time on this during the slice.", width / 2, height / 2);
  });
  const chosen = choice(
    "#treemap-choice",
    views.map((view) => view.label),
    repaint,
  );
  slice.watch(repaint);

  explain(find("#treemap"), (x, y) => {
    const tile = tiles.find(
      ({ box: it }) => x >= it.x && x < it.x + it.width && y >= it.y && y < it.y + it.height,
    );
    if (!tile) return;
    const ranks = make("span.hint", formatPlural(run.hosts.ranks[tile.host], "rank"));
    return [
      make("span", make("b", run.hosts.names[tile.host]), " ", ranks),
      ...activityLines(tile.times, formatTime),
    ];
  });
}

/**
 * @param {Pen} pen
 * @param {Box} box
 * @param {number[][]} parts A layer and its share, from the bottom up.
 */
function paintTile(pen, { x, y, width, height }, parts) {
  const gap = Math.min(3, width / 10, height / 10);
  let bottom = y + height - gap;
  for (const [layer, share] of parts) {
    pen.fillStyle = colour(ACTIVITIES[layer].key);
    pen.fillRect(x, bottom, width - gap, -share * (height - gap));
    bottom -= share * (height - gap);
  }
}

/**
 * @param {Pen} pen
 * @param {Box} box
 * @param {string[]} lines
 */
function labelTile(pen, { x, y, width, height }, lines) {
  const shown = lines.slice(0, height < 80 ? 1 : 2);
  const needed = Math.max(...shown.map((line) => pen.measureText(line).width)) + 8;
  if (needed + 9 > width) return;
  pen.fillStyle = `${colour("card")}e0`;
  pen.beginPath();
  pen.roundRect(x + 3, y + 3, needed, 14 * shown.length + 3, 3);
  pen.fill();
  pen.fillStyle = colour("ink");
  for (const [at, line] of shown.entries()) pen.fillText(line, x + 7, y + 12 + 14 * at);
}

/**
 * Cuts a box into nearly square parts of the given weights: Bruls, Huizing and van Wijk, 2000.
 * @param {number[]} weights
 * @param {Box} whole
 */
function squarify(weights, whole) {
  const scale = (whole.width * whole.height) / weights.reduce((sum, weight) => sum + weight, 0);
  const areas = weights.map((weight) => weight * scale);
  /** @type {Box[]} */
  const boxes = [];
  let { x, y, width, height } = whole;
  while (boxes.length < areas.length) {
    const side = Math.max(1e-9, Math.min(width, height));
    const strip = areas.slice(boxes.length, endOfStrip(areas, boxes.length, side));
    const depth = strip.reduce((sum, area) => sum + area, 0) / side;
    const isColumn = width >= height;
    let along = 0;
    for (const length of strip.map((area) => area / depth)) {
      boxes.push(
        isColumn
          ? { x, y: y + along, width: depth, height: length }
          : { x: x + along, y, width: length, height: depth },
      );
      along += length;
    }
    if (isColumn) [x, width] = [x + depth, width - depth];
    else [y, height] = [y + depth, height - depth];
  }
  return boxes;
}

/**
 * A strip along `side` takes areas for as long as that makes its worst part more square.
 * @param {number[]} areas
 * @param {number} start
 * @param {number} side
 */
function endOfStrip(areas, start, side) {
  let [sum, least, most, worst] = [0, Infinity, 0, Infinity];
  for (let end = start; end < areas.length; end++) {
    [sum, least, most] = [
      sum + areas[end],
      Math.min(least, areas[end]),
      Math.max(most, areas[end]),
    ];
    const square = (sum / side) ** 2;
    const aspect = Math.max(most / square, square / least);
    if (aspect > worst) return end;
    worst = aspect;
  }
  return areas.length;
}
