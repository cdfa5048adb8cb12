// The platform's nodes and edges as shapes on a canvas.

import { clamp } from "./format.js";
import { distanceTo } from "./overlays.js";
import { colour } from "./theme.js";

/** @import { Pen } from "./canvas.js" */
/** @import { Run } from "./data.js" */

/**
 * An edge is a line through its points. Any other shape is drawn around its one point.
 * @typedef {{kind: string, name: string, points: number[][], size: number, links: number[]}} Shape
 */

const MOST_NAMED_NODES = 40;
/** A switch with more cables is drawn without them, and its hosts take their colours. */
const MOST_SPOKES = 100;

/**
 * @param {NonNullable<Run["drawing"]>} drawing
 * @param {number} width
 * @param {number} height
 * @returns {Shape[]} Edges first.
 */
export function layOut({ nodes, edges }, width, height) {
  if (nodes.length === 1 && nodes[0].kind === "cluster") return mosaic(nodes[0], width, height);
  const places = [
    ...nodes.map((node) => node.at),
    ...edges.flatMap((edge) => (edge.bend ? [edge.bend] : [])),
  ];
  const { place, scale } = fitInto(
    places,
    width,
    height,
    nodes.length <= MOST_NAMED_NODES ? 36 : 12,
  );
  const size = clamp(0.42 * scale, 1.2, 9);
  const degrees = nodes.map(() => 0);
  for (const end of edges.flatMap((edge) => edge.ends)) degrees[end]++;

  const spots = nodes.map(({ kind, name, at, links }) => {
    const own =
      kind === "cluster"
        ? 14
        : kind === "junction"
          ? size / 2
          : kind === "switch"
            ? Math.max(size, 3)
            : size;
    return { kind, name, points: [place(at)], size: own, links: [...links] };
  });
  const lines = edges.flatMap(({ ends, bend, links }) => {
    const leaf = ends.find((end) => degrees[end] === 1);
    if (leaf !== undefined && ends.some((end) => degrees[end] > MOST_SPOKES)) {
      spots[leaf].links.push(...links);
      spots[leaf].kind = "tip";
      spots[leaf].size = Math.min(0.5 * scale, 9);
      return [];
    }
    const [from, to] = ends.map((end) => nodes[end]);
    const points = (bend ? curve(from.at, bend, to.at) : [from.at, to.at]).map(place);
    const name = [from.name, to.name].filter(Boolean).join(" – ");
    return [{ kind: "edge", name, points, size: clamp(size / 2, 0.8, 4), links }];
  });
  return [...lines, ...spots];
}

/**
 * Centres places in an area. A wide drawing is also made taller.
 * @param {number[][]} places
 * @param {number} width
 * @param {number} height
 * @param {number} margin
 */
function fitInto(places, width, height, margin) {
  const [across, down] = [width, height].map((room, axis) => {
    const low = places.reduce((least, at) => Math.min(least, at[axis]), Infinity);
    const high = places.reduce((most, at) => Math.max(most, at[axis]), -Infinity);
    return { middle: (low + high) / 2, scale: Math.min(140, (room - 2 * margin) / (high - low)) };
  });
  const scale = Math.min(across.scale, down.scale);
  const taller = Math.min(down.scale, 3 * scale);
  const place = (/** @type {number[]} */ [x, y]) => [
    width / 2 + (x - across.middle) * scale,
    height / 2 + (y - down.middle) * taller,
  ];
  return { place, scale };
}

/**
 * @param {number[]} from
 * @param {number[]} bend
 * @param {number[]} to
 */
function curve(from, bend, to) {
  const PIECES = 12;
  return Array.from({ length: PIECES + 1 }, (_, piece) => {
    const [done, left] = [piece / PIECES, 1 - piece / PIECES];
    return [0, 1].map(
      (axis) => left * left * from[axis] + 2 * left * done * bend[axis] + done * done * to[axis],
    );
  });
}

/**
 * A cluster too large to draw is a square for each link.
 * @param {{name: string, links: number[]}} cluster
 * @param {number} width
 * @param {number} height
 */
function mosaic({ name, links }, width, height) {
  const rows = Math.ceil(Math.sqrt((links.length * height) / width));
  const columns = Math.ceil(links.length / rows);
  const side = Math.min(24, width / columns, height / rows);
  return links.map((link, at) => {
    const middle = [at % columns, Math.floor(at / columns)].map((place) => (place + 0.5) * side);
    return { kind: "tile", name, points: [middle], size: side / 2, links: [link] };
  });
}

/**
 * @param {Pen} pen
 * @param {Shape} shape
 * @param {string | null} heat The colour of its load, if it has links in use.
 */
export function paintShape(pen, { kind, points, size }, heat) {
  const [x, y] = points[0];
  if (kind === "tile") {
    pen.fillStyle = heat ?? colour("rule");
    pen.fillRect(x - size, y - size, 2 * size, 2 * size);
    return;
  }
  pen.beginPath();
  if (kind === "edge") {
    for (const point of points) pen.lineTo(point[0], point[1]);
    pen.strokeStyle = heat ?? colour("rule");
    pen.lineWidth = heat ? size : size / 2;
    pen.stroke();
    return;
  }
  if (kind === "switch" || kind === "cluster")
    pen.roundRect(x - size * 1.2, y - size * 0.85, size * 2.4, size * 1.7, size / 3);
  else pen.arc(x, y, size, 0, 2 * Math.PI);
  if (heat && kind !== "tip") {
    pen.strokeStyle = heat;
    pen.lineWidth = size;
    pen.stroke();
  }
  const plain = colour(
    kind === "spare" || kind === "tip" ? "rule" : kind === "host" ? "computation" : "soft",
  );
  pen.fillStyle = kind === "tip" && heat ? heat : plain;
  pen.fill();
}

/**
 * @param {Pen} pen
 * @param {Shape[]} shapes
 * @param {number} height
 */
export function paintNodeNames(pen, shapes, height) {
  const nodes = shapes.filter(({ kind }) => kind !== "edge" && kind !== "tile");
  pen.textAlign = "center";
  pen.lineJoin = "round";
  pen.lineWidth = 3;
  pen.strokeStyle = colour("card");
  pen.fillStyle = colour("ink");
  for (const { kind, name, points, size } of nodes) {
    if (nodes.length > MOST_NAMED_NODES && kind !== "cluster") continue;
    const label = name.replace(/^(\p{L}[^.]*)\..*/u, "$1");
    const [x, y] = points[0];
    const outwards = y + (y < height / 2 - 1 ? -1 : 1) * (size + 11);
    pen.strokeText(label, x, outwards);
    pen.fillText(label, x, outwards);
  }
}

/**
 * The shape near a point, a node rather than an edge.
 * @param {Shape[]} shapes
 * @param {number} x
 * @param {number} y
 */
export function shapeAt(shapes, x, y) {
  let [nearest, least] = [/** @type {Shape | undefined} */ (undefined), 5];
  for (const shape of shapes) {
    const { points, size } = shape;
    const distances = points.map((point, at) =>
      distanceTo(x, y, [...point, ...(points[at + 1] ?? point)]),
    );
    const distance = Math.min(...distances) - (shape.kind === "edge" ? 0 : size);
    if (distance < least) [nearest, least] = [shape, distance];
  }
  return nearest;
}
