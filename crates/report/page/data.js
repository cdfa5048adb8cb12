// What the simulator wrote into the page. `src/summary` and `src/page` are the other side.

import { find } from "./dom.js";

/** In the simulator's order. */
export const ACTIVITIES = /** @type {const} */ ([
  { key: "computation", label: "Computation", meaning: "The program's own work." },
  {
    key: "communication",
    label: "Communication",
    meaning: "In MPI, while an awaited message is under way.",
  },
  { key: "waiting", label: "Waiting", meaning: "In MPI, until another rank is ready, or polling." },
  { key: "io", label: "File access", meaning: "Reading and writing through MPI." },
  { key: "idle", label: "Idle", meaning: "Asleep, not yet started, or already ended." },
]);

/** @typedef {Record<typeof ACTIVITIES[number]["key"], number>} Times */
/** @typedef {{count: number, bytes: number}} Traffic */
/** @typedef {[number, number] | null} Bounds */

/**
 * @typedef {object} Call
 * @property {string} name
 * @property {string | null} file
 * @property {number | null} line
 * @property {string | null} function
 * @property {string | null} source
 * @property {number} count
 * @property {number} longest_seconds
 * @property {Times} time
 * @property {Times} time_after
 * @property {number} critical_seconds
 * @property {number} critical_seconds_after
 */

/**
 * @typedef {object} Summary
 * @property {string[]} command
 * @property {boolean} replay
 * @property {number} ranks
 * @property {number} simulated_seconds
 * @property {{cause: string, unfinished: {call: number, after: boolean, count: number,
 *   first_ranks: number[]}[]} | null} failure
 * @property {Times} time
 * @property {{busiest_rank: number, imbalance: number | null, efficiency: number | null}} balance
 * @property {{hosts_joules: number | null, links_joules: number | null}} energy
 * @property {{name: string, built_in: boolean, hosts: number, hosts_used: number, links: number,
 *   cores: Bounds, flops_per_second: Bounds, bytes_per_second: Bounds, latency_seconds: Bounds}} platform
 * @property {Record<string, string>} settings
 * @property {Traffic & {sizes: {least_bytes: number, point_to_point: Traffic, internal: Traffic}[]}} messages
 * @property {Call[]} calls
 * @property {object[] | null} links
 * @property {{time: Times}} critical_path
 */

/** @typedef {{step: number, perRow: number, full: number, rows: number[][][]}} Steps */
/** @typedef {{kind: string, name: string, at: number[], links: number[]}} DrawnNode */
/** @typedef {{ends: number[], bend: number[] | null, links: number[]}} DrawnEdge */

/**
 * @typedef {object} Written
 * @property {Summary} summary
 * @property {{ticks: number, horizon: number, fullLoad: number, spans: number[][],
 *   messages: number[][], loads: number[][]}} exact
 * @property {{ranks: Steps, hosts: Steps, links: Steps, sites: number[][]} | null} sums
 * @property {number[][]} path
 * @property {{perRow: number, cells: number[][]}} matrix
 * @property {{names: string[], ranks: number[], rowOfRank: number[]}} hosts
 * @property {{names: string[], bandwidths: number[], used: number}} links
 * @property {{nodes: DrawnNode[], edges: DrawnEdge[]} | null} drawing
 */

/**
 * A site is twice the position of a call, plus 1 for the time after it.
 * @typedef {{start: number, end: number, activity: number, site: number}} Span
 */
/** @typedef {Span & {rank: number, isFolded: boolean}} PathStep */
/** @typedef {{start: number, end: number, load: number}} Plateau */
/**
 * @typedef {{sent: number, started: number, arrived: number, from: number, to: number,
 *   bytes: number, tag: number, isInternal: boolean, site: number}} Message
 */

/**
 * Spans are by rank and loads by link. They and the messages are all there up to the horizon.
 * @typedef {Omit<Written, "exact" | "path"> & {duration: number, horizon: number, spans: Span[][],
 *   messages: Message[], loads: Plateau[][], path: PathStep[]}} Run
 */

/** @returns {Promise<Run>} */
export async function readRun() {
  const text = atob(find("#data").textContent ?? "");
  const packed = new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  const { exact, path, ...rest } = /** @type {Written} */ (await new Response(stream).json());
  // A run that took no time still needs an axis.
  const duration = rest.summary.simulated_seconds || 1e-9;
  const tick = duration / exact.ticks;
  return {
    ...rest,
    duration,
    horizon: rest.sums ? exact.horizon : duration,
    spans: readSpans(exact.spans, rest.hosts.rowOfRank.length, tick),
    messages: readMessages(exact.messages, tick),
    loads: readLoads(exact.loads, rest.links.names.length, tick, exact.fullLoad),
    path: readPath(path, tick),
  };
}

/**
 * @param {number[][]} columns
 * @param {number} ranks
 * @param {number} tick
 */
function readSpans([rank, length, activity, site], ranks, tick) {
  const spans = Array.from({ length: ranks }, () => /** @type {Span[]} */ ([]));
  for (let at = 0, ticks = 0; at < rank.length; at++) {
    const start = rank[at] === rank[at - 1] ? ticks : 0;
    ticks = start + length[at];
    spans[rank[at]].push({
      start: start * tick,
      end: ticks * tick,
      activity: activity[at],
      site: site[at],
    });
  }
  return spans;
}

/**
 * @param {number[][]} columns
 * @param {number} tick
 * @returns {Message[]}
 */
function readMessages([gaps, delay, length, from, to, bytes, tag, internal, site], tick) {
  let ticks = 0;
  return gaps.map((gap, at) => {
    ticks += gap;
    return {
      sent: (ticks - delay[at]) * tick,
      started: ticks * tick,
      arrived: (ticks + length[at]) * tick,
      from: from[at],
      to: to[at],
      bytes: bytes[at],
      tag: tag[at],
      isInternal: internal[at] > 0,
      site: site[at],
    };
  });
}

/**
 * @param {number[][]} columns
 * @param {number} links
 * @param {number} tick
 * @param {number} full
 */
function readLoads([link, gap, length, load], links, tick, full) {
  const loads = Array.from({ length: links }, () => /** @type {Plateau[]} */ ([]));
  for (let at = 0, ticks = 0; at < link.length; at++) {
    const start = gap[at] + (link[at] === link[at - 1] ? ticks : 0);
    ticks = start + length[at];
    loads[link[at]].push({ start: start * tick, end: ticks * tick, load: load[at] / full });
  }
  return loads;
}

/**
 * @param {number[][]} columns
 * @param {number} tick
 * @returns {PathStep[]}
 */
function readPath([ranks, length, activity, site, folded], tick) {
  let ticks = 0;
  return ranks.map((rank, at) => {
    const start = ticks * tick;
    ticks += length[at];
    return {
      rank,
      start,
      end: ticks * tick,
      activity: activity[at],
      site: site[at],
      isFolded: folded[at] > 0,
    };
  });
}

/**
 * The position of the first of some intervals, in order, that ends after a date.
 * @param {{end: number}[]} intervals
 * @param {number} date
 */
export function firstAfter(intervals, date) {
  let [low, high] = [0, intervals.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (intervals[middle].end > date) high = middle;
    else low = middle + 1;
  }
  return low;
}
