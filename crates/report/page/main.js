// Reads the run, and sets up each part of the page.

import { showCalls, showCriticalPath } from "./calls.js";
import { readRun } from "./data.js";
import { find } from "./dom.js";
import { showMessages } from "./messages.js";
import { showOverview } from "./overview.js";
import { showPlatform } from "./platform.js";
import { Slice } from "./slice.js";
import { showAggregation, showSummary } from "./summary.js";
import { setUpTheme } from "./theme.js";
import { showTimeline } from "./timeline.js";
import { showTreemap } from "./treemap.js";

async function showReport() {
  const notice = find("#loading");
  if ("DecompressionStream" in window) notice.textContent = "Reading the run…";
  setUpTheme();
  const run = await readRun();
  const slice = new Slice(run.duration, run.summary.ranks);
  notice.remove();
  find("#report").hidden = false;
  showSummary(run.summary);
  showAggregation(run, slice);
  showOverview(run, slice);
  showTimeline(run, slice);
  showPlatform(run, slice);
  showTreemap(run, slice);
  showCriticalPath(run.summary);
  showCalls(run.summary);
  showMessages(run);
}

await showReport();
