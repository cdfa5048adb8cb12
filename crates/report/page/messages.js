// The communication matrix and the sizes of messages.

import { painter } from "./canvas.js";
import { choice, find, make, segment } from "./dom.js";
import { formatBytes, formatCount, formatPlural, formatRanks, roundStep } from "./format.js";
import { colour, colourScale } from "./theme.js";
import { explain } from "./tooltip.js";

/** @import { Pen } from "./canvas.js" */
/** @import { Run, Summary, Traffic } from "./data.js" */

/** The room for the axes, to the left of the matrix and above it. */
const MATRIX_MARGIN = 52;

/**
 * What the reader has chosen to count.
 * @typedef {{own: boolean, internal: boolean, unit: keyof Traffic}} Measure
 */

/** @param {Run} run */
export function showMessages({ matrix, summary }) {
  const { perRow } = matrix;
  const rows = Math.ceil(summary.ranks / perRow);
  /** @type {Map<number, Traffic>} */
  let cells = new Map();
  let side = 1;

  const repaint = painter("#matrix", (pen, width) => {
    /** @type {Measure} */
    const measure = {
      own: kind() !== 2,
      internal: kind() !== 1,
      unit: unit() === 0 ? "bytes" : "count",
    };
    cells = sumCells(matrix.cells, rows, measure);
    side = (width - MATRIX_MARGIN) / rows;
    const most = [...cells.values()].reduce((top, cell) => Math.max(top, cell[measure.unit]), 0);
    const scale = colourScale("traffic");
    const gap = side >= 12 ? 1 : 0;
    pen.translate(MATRIX_MARGIN, MATRIX_MARGIN - 14);
    paintMatrixAxes(pen, side * rows, side / perRow, summary.ranks);
    for (const [place, cell] of cells) {
      pen.fillStyle = scale(Math.sqrt(cell[measure.unit] / most));
      pen.fillRect(
        (place % rows) * side + gap,
        Math.floor(place / rows) * side + gap,
        side - 2 * gap,
        side - 2 * gap,
      );
    }
    find("#most-traffic").textContent = formatTraffic(most, measure);
    listSizes(summary, measure);
  });
  const kind = choice("#traffic-kind", ["All", "Point-to-point", "Internal"], repaint);
  const unit = choice("#traffic-unit", ["Bytes", "Count"], repaint);
  find("#matrix-note").append(
    perRow > 1 ? `A cell sums ${perRow} by ${perRow} ranks. ` : "",
    "Square-root scale.",
  );

  explain(find("#matrix"), (x, y) => {
    const [from, to] = [y + 14, x].map((at) => Math.floor((at - MATRIX_MARGIN) / side));
    if (Math.min(from, to) < 0 || Math.max(from, to) >= rows) return;
    const { count, bytes } = cells.get(from * rows + to) ?? { count: 0, bytes: 0 };
    const [senders, receivers] = [from, to].map((row) =>
      formatRanks(row * perRow, Math.min((row + 1) * perRow, summary.ranks)),
    );
    return [
      make("b", `${senders} → ${receivers}`),
      `${formatPlural(count, "message")}, ${formatBytes(bytes)}`,
    ];
  });
}

/**
 * @param {number} amount
 * @param {Measure} measure
 */
function formatTraffic(amount, { unit }) {
  return unit === "bytes" ? formatBytes(amount) : formatPlural(amount, "message");
}

/**
 * @param {number[][]} cells
 * @param {number} rows
 * @param {Measure} measure
 */
function sumCells(cells, rows, measure) {
  /** @type {Map<number, Traffic>} */
  const sums = new Map();
  for (const [from, to, isInternal, count, bytes] of cells) {
    if (!(isInternal ? measure.internal : measure.own)) continue;
    const sum = sums.get(from * rows + to) ?? { count: 0, bytes: 0 };
    sums.set(from * rows + to, { count: sum.count + count, bytes: sum.bytes + bytes });
  }
  return sums;
}

/**
 * @param {Pen} pen At the corner of the matrix.
 * @param {number} size
 * @param {number} perRank
 * @param {number} ranks
 */
function paintMatrixAxes(pen, size, perRank, ranks) {
  pen.strokeStyle = colour("rule");
  pen.strokeRect(-0.5, -0.5, size, size + 1);
  pen.fillStyle = colour("soft");
  const step = Math.max(1, roundStep((ranks > 1000 ? 56 : 24) / perRank));
  for (let rank = 0; rank < ranks; rank += step) {
    const at = (rank + 0.5) * perRank;
    pen.textAlign = "right";
    pen.fillText(`${rank}`, -6, at);
    pen.textAlign = at > size - 20 && perRank < 20 ? "right" : "center";
    pen.fillText(`${rank}`, at, -9);
  }
  pen.textAlign = "center";
  pen.fillText("receiver", size / 2, -27);
  pen.rotate(-Math.PI / 2);
  pen.fillText("sender", -size / 2, 7 - MATRIX_MARGIN);
  pen.rotate(Math.PI / 2);
}

/**
 * @param {Summary} summary
 * @param {Measure} measure
 */
function listSizes({ messages }, measure) {
  const sizes = messages.sizes
    .map(({ least_bytes: least, point_to_point: own, internal }) => {
      const chosen = [...(measure.own ? [own] : []), ...(measure.internal ? [internal] : [])];
      const sum = (/** @type {keyof Traffic} */ unit) =>
        chosen.reduce((all, it) => all + it[unit], 0);
      return { least, count: sum("count"), bytes: sum("bytes") };
    })
    .filter(({ count }) => count > 0);
  const most = Math.max(1, ...sizes.map((size) => size[measure.unit]));
  const rows = sizes.map((size) => {
    const { least, count, bytes } = size;
    return make(
      "tr",
      make(
        "td",
        least < 2 ? formatBytes(least) : `${formatBytes(least)} to under ${formatBytes(2 * least)}`,
      ),
      make("td.number", formatCount(count)),
      make("td.number", formatBytes(bytes)),
      make(
        "td.meter",
        make("div.stack", segment(size[measure.unit] / most, "var(--communication)")),
      ),
    );
  });
  const heading = make(
    "tr",
    make("th", "Size"),
    make("th.number", "Count"),
    make("th.number", "In all"),
  );
  find("#sizes").replaceChildren(
    rows.length > 0 ? heading : make("caption.hint", "There are no such messages."),
    ...rows,
  );
}
