// The names of calls, and the tables of the critical path and of lost time.

import { ACTIVITIES } from "./data.js";
import { find, make, segment } from "./dom.js";
import { formatCount, formatShare, formatTime } from "./format.js";
import { activityLines, explain } from "./tooltip.js";

/** @import { Call, Summary, Times } from "./data.js" */

const ROWS_AT_FIRST = 8;

/**
 * @param {Summary} summary
 * @param {number} site
 */
export function siteName(summary, site) {
  const { name, count } = summary.calls[site >> 1];
  if (count === 0) return "before the first call";
  return `${site % 2 ? "after" : "in"} ${name}`;
}

/**
 * `solver.c:42 (relax)`, or as much of that as is known.
 * @param {Call} call
 */
export function placeOf(call) {
  const line = call.file && `${call.file.split("/").pop()}:${call.line}`;
  return line && call.function ? `${line} (${call.function})` : (line ?? call.function ?? "");
}

/**
 * The lines of a tooltip that say where a site is.
 * @param {Summary} summary
 * @param {number} site
 */
export function siteLines(summary, site, lead = "") {
  const call = summary.calls[site >> 1];
  const where = make(
    "span",
    `${lead}${siteName(summary, site)} `,
    make("span.hint", placeOf(call)),
  );
  return call.source ? [where, make("code", call.source)] : [where];
}

/**
 * Fills a `.stack`, of which `whole` seconds would take the width.
 * @param {HTMLElement} stack
 * @param {Times} times
 * @param {number} whole
 */
export function fillStack(stack, times, whole) {
  const seconds = ACTIVITIES.map(({ key }) => times[key]);
  stack.append(...ACTIVITIES.map(({ key }) => segment(times[key] / whole || 0, `var(--${key})`)));
  explain(stack, () => activityLines(seconds, formatTime));
  return stack;
}

/** @param {Call} call */
function sourceCell(call) {
  const cell = make("td.name", placeOf(call), make("code", call.source ?? ""));
  cell.title = [call.file && `${call.file}:${call.line}`, call.source].join("\n").trim();
  return cell;
}

/**
 * @param {string} selector
 * @param {HTMLElement[][]} rows
 * @param {string} ifEmpty
 */
function fillTable(selector, rows, ifEmpty) {
  const table = find(selector);
  const lines = rows.map((cells) => make("tr", ...cells));
  const body = make("tbody", ...lines.slice(0, ROWS_AT_FIRST));
  table.append(body);
  if (rows.length === 0) table.replaceWith(make("p", ifEmpty));
  if (rows.length <= ROWS_AT_FIRST) return;
  const more = make("button", `Show all ${formatCount(rows.length)}`);
  more.addEventListener("click", () => {
    body.append(...lines);
    more.remove();
  });
  table.after(more);
}

/** @param {Summary} summary */
export function showCriticalPath(summary) {
  const whole = summary.simulated_seconds;
  fillStack(find("#path-breakdown"), summary.critical_path.time, whole);
  const parts = summary.calls
    .flatMap((call) => [call.critical_seconds, call.critical_seconds_after])
    .map((seconds, site) => ({ seconds, site }))
    .filter(({ seconds }) => seconds > 0)
    .sort((a, b) => b.seconds - a.seconds);
  const rows = parts.map(({ seconds, site }) => {
    const call = summary.calls[site >> 1];
    const isComputation = site % 2 === 1 && call.time_after.computation > call.time_after.idle;
    return [
      make("td", isComputation ? "computing " : "", siteName(summary, site)),
      sourceCell(call),
      make("td.number", formatTime(seconds)),
      make("td.number", formatShare(seconds / whole)),
      make("td.meter", make("div.stack", segment(seconds / parts[0].seconds, "var(--critical)"))),
    ];
  });
  fillTable("#path", rows, "No simulated time passed.");
}

/** @param {Summary} summary */
export function showCalls(summary) {
  const lostIn = (/** @type {Call} */ { time }) => time.communication + time.waiting + time.io;
  const calls = summary.calls.filter((call) => lostIn(call) > 0);
  const rows = calls.map((call) => [
    make("td", make("b", call.name)),
    sourceCell(call),
    make("td.number", formatCount(call.count)),
    make("td.number", formatTime(call.longest_seconds)),
    make("td.number", formatTime(lostIn(call))),
    make("td.number", formatShare(lostIn(call) / summary.ranks / summary.simulated_seconds)),
    make(
      "td.meter",
      fillStack(make("div.stack"), { ...call.time, computation: 0, idle: 0 }, lostIn(calls[0])),
    ),
  ]);
  fillTable("#calls", rows, "No call took any time.");
  if (calls.length > 0 && !summary.calls.some((call) => call.file)) {
    const hint = summary.replay
      ? "A trace has no source lines."
      : "Compile with -g to see source lines.";
    find("#calls").after(make("p.hint", hint));
  }
}
