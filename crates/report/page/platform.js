// The platform coloured by load, and the list of the busiest links.

import { painter } from "./canvas.js";
import { find, make, segment } from "./dom.js";
import { formatCount, formatQuantity, formatShare } from "./format.js";
import { layOut, paintNodeNames, paintShape, shapeAt } from "./scenery.js";
import { linkLoads } from "./shares.js";
import { colour, colourScale } from "./theme.js";
import { explain } from "./tooltip.js";

/** @import { Pen } from "./canvas.js" */
/** @import { Run } from "./data.js" */
/** @import { Shape } from "./scenery.js" */
/** @import { Slice } from "./slice.js" */

const LINKS_LISTED = 10;
const LINKS_MARKED = 3;

/**
 * @param {Run} run
 * @param {Slice} slice
 */
export function showPlatform(run, slice) {
  if (!run.summary.links) {
    find("#where .columns").replaceWith(make("p", "Left out by --cfg=report/link-loads:no."));
    return;
  }
  let layout = { width: 0, shapes: /** @type {Shape[]} */ ([]) };
  /** @type {number[]} */
  let loads = [];

  const repaint = painter("#platform", (pen, width, height) => {
    if (run.drawing && layout.width !== width) {
      layout = { width, shapes: layOut(run.drawing, width, height) };
    }
    loads = linkLoads(run, slice);
    const busiest = busiestOf([...loads.keys()], loads);

    const scale = colourScale("heat");
    const heat = (/** @type {number} */ load) => scale(Math.sqrt(load));
    paintLoads(pen, layout.shapes, loads, heat);
    paintNodeNames(pen, layout.shapes, height);
    markLinks(pen, layout.shapes, busiest.slice(0, LINKS_MARKED));
    listLinks(run, layout.shapes, busiest, loads, heat);

    find("#platform-note").textContent = platformNote(run, layout.shapes);
  });
  slice.watch(repaint);

  explain(find("#platform"), (x, y) => {
    const shape = shapeAt(layout.shapes, x, y);
    if (!shape) return;
    const lines = busiestOf(shape.links, loads).map((link) => {
      const bandwidth = formatQuantity(run.links.bandwidths[link], "B/s");
      return `${run.links.names[link]}: ${formatShare(loads[link])} of ${bandwidth}`;
    });
    const quiet = { edge: ["no traffic"], spare: ["runs no rank"] }[shape.kind] ?? [];
    return [make("b", shape.name || "junction"), ...(lines.length > 0 ? lines : quiet)];
  });
}

/**
 * The first few, by load. Loads that differ only by rounding keep their order.
 * @param {number[]} links
 * @param {number[]} loads
 */
function busiestOf(links, loads) {
  /** @type {number[]} */
  const busiest = [];
  for (const link of links) {
    let place = busiest.length;
    while (place > 0 && loads[link] > loads[busiest[place - 1]] * (1 + 1e-6)) place--;
    if (loads[link] > 0 && place < LINKS_LISTED) busiest.splice(place, 0, link);
    busiest.length = Math.min(busiest.length, LINKS_LISTED);
  }
  return busiest;
}

/**
 * A shape takes the load of its busiest link, and busy edges go on top.
 * @param {Pen} pen
 * @param {Shape[]} shapes
 * @param {number[]} loads
 * @param {(load: number) => string} heat
 */
function paintLoads(pen, shapes, loads, heat) {
  const loaded = shapes.map((shape) => {
    const load = shape.links.reduce((most, link) => Math.max(most, loads[link]), 0);
    return { shape, load, depth: shape.kind === "edge" ? load : 2 };
  });
  for (const { shape, load } of loaded.sort((a, b) => a.depth - b.depth)) {
    paintShape(pen, shape, load > 0 ? heat(load) : null);
  }
}

/**
 * Puts on each link its place in the list.
 * @param {Pen} pen
 * @param {Shape[]} shapes
 * @param {number[]} links
 */
function markLinks(pen, shapes, links) {
  const marked = new Set();
  pen.textAlign = "center";
  for (const [place, link] of links.entries()) {
    const shape = shapes.find((it) => it.links.includes(link));
    if (!shape || marked.has(shape)) continue;
    marked.add(shape);
    const { points, kind, size } = shape;
    const [from, to] = [points[(points.length - 1) >> 1], points[points.length >> 1]];
    const aside = kind === "edge" ? 0 : size + 6;
    const [x, y] = [(from[0] + to[0]) / 2 + aside, Math.max(9, (from[1] + to[1]) / 2 - aside)];
    pen.beginPath();
    pen.arc(x, y, 8, 0, 2 * Math.PI);
    pen.fillStyle = colour("ink");
    pen.fill();
    pen.fillStyle = colour("card");
    pen.fillText(`${place + 1}`, x, y + 0.5);
  }
}

/**
 * @param {Run} run
 * @param {Shape[]} shapes
 * @param {number[]} links
 * @param {number[]} loads
 * @param {(load: number) => string} heat
 */
function listLinks(run, shapes, links, loads, heat) {
  const items = links.map((link, place) => {
    const where = shapes.find((shape) => shape.links.includes(link))?.name ?? "";
    const name = make("span", run.links.names[link], " ", make("span.hint", where));

    const bar = make("div.stack", segment(loads[link], heat(loads[link])));
    return make(
      "li",
      make("span.hint", `${place + 1}`),
      name,
      make("span.number", formatShare(loads[link])),
      bar,
    );
  });
  find("#busiest").replaceChildren(
    ...(items.length > 0 ? items : [make("p.hint", "No link carries anything in this slice.")]),
  );
}

/**
 * @param {Run} run
 * @param {Shape[]} shapes
 */
function platformNote({ drawing, links }, shapes) {
  const has = (/** @type {string} */ kind) => shapes.some((shape) => shape.kind === kind);
  const left =
    links.used > links.names.length
      ? ` Only the ${formatCount(links.names.length)} busiest links are shown.`
      : "";
  if (!drawing) return `The platform is too large to draw.${left}`;
  if (has("tile"))
    return `Too large to draw: each square is a link in use, in the platform's order.${left}`;
  if (has("tip")) return `Each dot is a host, coloured by the load of its cable.${left}`;
  return `Dots are hosts and boxes are switches. A cable shows its busier direction.${left}`;
}
