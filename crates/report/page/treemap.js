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

/**
 * @param {Run} run
 * @param {Slice} slice
 */
export function showTreemap(run, slice) {
  const all = [...Array(LAYERS).keys()];
  const present = all.filter((layer) => run.summary.time[ACTIVITIES[layer].key] > 0);
  const labels = ["All activities", ...present.map((layer) => ACTIVITIES[layer].label)];
  /** @type {(Box & {host: number, times: Float32Array})[]} */
  let tiles = [];

  const repaint = painter("#treemap", (pen, width, height) => {
    const layers = chosen() === 0 ? all : [present[chosen() - 1]];
    const hosts = hostTimes(run, slice)
      .map((times, host) => ({
        host,
        times,
        seconds: layers.reduce((sum, layer) => sum + times[layer], 0),
      }))
      .filter(({ seconds }) => seconds > 0);
    // Hosts that are nearly equal keep their order, so that tiles do not jump during a drag.
    const grain = hosts.reduce((most, { seconds }) => Math.max(most, seconds), 0) / 20;
    hosts.sort((a, b) => Math.round(b.seconds / grain) - Math.round(a.seconds / grain));
    const boxes = squarify(
      hosts.map(({ seconds }) => seconds),
      { x: 0, y: 0, width, height },
    );
    tiles = hosts.map((host, at) => ({ ...host, ...boxes[at] }));
    for (const [at, { host, times, seconds }] of hosts.entries()) {
      const parts = layers.map((layer) => ({ layer, share: times[layer] / seconds }));
      paintTile(pen, boxes[at], parts, [run.hosts.names[host], formatTime(seconds)]);
    }
    if (hosts.length > 0) return;
    pen.fillStyle = colour("soft");
    pen.textAlign = "center";
    pen.fillText("No host spends time on this during the slice.", width / 2, height / 2);
  });
  const chosen = choice("#treemap-choice", labels, repaint);
  slice.watch(repaint);

  explain(find("#treemap"), (x, y) => {
    const tile = tiles.find(
      (it) => x >= it.x && x < it.x + it.width && y >= it.y && y < it.y + it.height,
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
 * @param {{layer: number, share: number}[]} parts From the bottom up.
 * @param {string[]} lines
 */
function paintTile(pen, { x, y, width, height }, parts, lines) {
  const gap = Math.min(3, width / 10, height / 10);
  let bottom = y + height - gap;
  for (const { layer, share } of parts.filter((part) => part.share > 0)) {
    pen.fillStyle = colour(ACTIVITIES[layer].key);
    pen.fillRect(x, bottom, width - gap, -share * (height - gap));
    bottom -= share * (height - gap);
  }
  if (width < 40 || height < 30) return;
  const shown = lines.slice(0, height < 80 ? 1 : 2);
  const needed = Math.max(...shown.map((line) => pen.measureText(line).width)) + 8;
  if (needed + 6 + gap > width) return;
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
