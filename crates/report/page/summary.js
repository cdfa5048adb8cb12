// The heading, the figures of the whole run, and what it ran on.

import { fillStack, placeOf, siteName } from "./calls.js";
import { ACTIVITIES } from "./data.js";
import { find, make } from "./dom.js";
import {
  formatBytes,
  formatCount,
  formatPlural,
  formatQuantity,
  formatShare,
  formatTime,
} from "./format.js";
import { activityLabel } from "./tooltip.js";

/** @import { Bounds, Run, Summary } from "./data.js" */
/** @import { Slice } from "./slice.js" */

/** @param {Summary} summary */
export function showSummary(summary) {
  const { platform, ranks } = summary;
  const command = `${summary.replay ? "Replay of " : ""}${summary.command.join(" ")}`;
  const name = platform.built_in ? `the built-in ${platform.name} cluster` : platform.name;
  document.title = `${command} · ${formatPlural(ranks, "rank")}`;
  find("#command").append(command);
  find("#subtitle").append(
    `${formatPlural(ranks, "rank")} on ${formatPlural(platform.hosts_used, "host")} of ${name}`,
  );
  showFailure(summary);
  showFigures(summary);
  showActivities(summary);
  showContext(summary, name);
}

/** @param {Summary} summary */
function showFailure(summary) {
  if (!summary.failure) return;
  find("#failure").hidden = false;
  find("#cause").append(summary.failure.cause);
  for (const { call, after, count, first_ranks: named } of summary.failure.unfinished) {
    const others = count > named.length ? ` and ${formatCount(count - named.length)} more` : "";
    const ranks = `${count > 1 ? "Ranks" : "Rank"} ${named.join(", ")}${others}`;
    const where = siteName(summary, 2 * call + Number(after));
    const place = make("span.hint", placeOf(summary.calls[call]));
    find("#unfinished").append(make("li", `${ranks} stood ${where} `, place));
  }
}

/** @param {Summary} summary */
function showFigures({ balance, energy, failure, messages, simulated_seconds: seconds }) {
  const joules = (energy.hosts_joules ?? 0) + (energy.links_joules ?? 0);
  const metered = [
    energy.hosts_joules !== null && "hosts",
    energy.links_joules !== null && "links",
  ].filter(Boolean);
  const figures = [
    [
      "time",
      "Simulated time",
      formatTime(seconds),
      failure ? "until the run stopped" : "until the last rank ends",
    ],
    [
      "efficiency",
      "Efficiency",
      formatShare(balance.efficiency ?? 0),
      "of the ranks' time is computation",
    ],
    balance.imbalance === null
      ? ["imbalance", "Imbalance", "–", "no computation was simulated"]
      : [
          "imbalance",
          "Imbalance",
          formatShare(balance.imbalance),
          `over the mean work, on rank ${balance.busiest_rank}`,
        ],
    [
      "messages",
      "Messages",
      formatCount(messages.count),
      `that carry ${formatBytes(messages.bytes)}`,
    ],
    metered.length === 0
      ? ["energy", "Energy", "–", "needs --cfg=plugin:host_energy"]
      : [
          "energy",
          "Energy",
          formatQuantity(joules, "J"),
          `drawn by ${metered.join(" and ")}: ${formatQuantity(joules / seconds || 0, "W")}`,
        ],
  ];
  for (const [key, label, value, meaning] of figures) {
    const figure = make("dd.figure", value);
    figure.id = `figure-${key}`;
    find("#figures").append(make("div", make("dt", label), figure, make("dd.hint", meaning)));
  }
}

/** @param {Summary} summary */
function showActivities({ time, ranks, simulated_seconds: seconds }) {
  fillStack(find("#breakdown"), time, ranks * seconds);
  for (const [activity, { key, meaning }] of ACTIVITIES.entries()) {
    if (time[key] === 0 && (key === "io" || key === "idle")) continue;
    const share = make(
      "output",
      `${formatShare(time[key] / ranks / seconds)} · ${formatTime(time[key] / ranks)}`,
    );
    share.title = "The mean over the ranks";
    share.id = `share-${key}`;
    find("#activities").append(
      make("div", make("dt", activityLabel(activity), share), make("dd.hint", meaning)),
    );
  }
}

/**
 * @param {Summary} summary
 * @param {string} name
 */
function showContext({ platform, settings }, name) {
  /** @type {(bounds: Bounds, format: (value: number) => string) => string} */
  const range = (bounds, format) => [...new Set(bounds?.map(format))].join(" to ") || "–";
  const machine = {
    Name: name,
    Hosts: `${formatCount(platform.hosts)}, of which ${formatCount(platform.hosts_used)} run ranks`,
    "Cores of a host": range(platform.cores, formatCount),
    "Speed of a core": range(platform.flops_per_second, (speed) => formatQuantity(speed, "flop/s")),
    Links: formatCount(platform.links),
    Bandwidth: range(platform.bytes_per_second, (rate) => formatQuantity(rate, "B/s")),
    Latency: range(platform.latency_seconds, formatTime),
  };
  /** @param {Record<string, string>} facts */
  const list = (facts) =>
    Object.entries(facts).flatMap(([term, fact]) => [make("dt", term), make("dd", fact)]);
  find("#machine").append(...list(machine));
  find("#settings").append(...list(settings));
}

/**
 * @param {Run} run
 * @param {Slice} slice
 */
export function showAggregation({ sums, horizon }, slice) {
  if (!sums) return;
  const { ranks, hosts, links } = sums;
  const groups = ranks.perRow > 1 ? ` and groups of ${formatCount(ranks.perRow)} ranks` : "";
  find("#aggregated").hidden = false;
  find("#aggregated span").append(
    make("b", "This run is large, so its history is aggregated. "),
    `The timeline shows means over steps of ${formatTime(ranks.step)}${groups}; links have steps of `,
    `${formatTime(links.step)} and hosts of ${formatTime(hosts.step)}. All totals are exact`,
    horizon > 0 ? `, and so is any slice within the first ${formatTime(horizon)}.` : ".",
  );
  find("#aggregated button").hidden = horizon === 0;
  find("#aggregated button").addEventListener("click", () => slice.set(0, horizon));
}
