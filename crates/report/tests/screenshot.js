// Saves one part of a report as a picture, for the documentation:
//
//     node screenshot.js run.html '#when' timeline.png

import { execFileSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const [report, selector, path] = process.argv.slice(2);
const browser = await chromium.launch({
  executablePath: execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
  args: ["--disable-gpu", "--disable-quic"],
});
// Tall enough that nothing scrolls under the time slice, which sticks to the top.
const page = await browser.newPage({ viewport: { width: 1000, height: 2400 }, offline: true });
await page.goto(pathToFileURL(report).href);
await page.locator("#report").waitFor();
await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));
await page.locator("[aria-busy]").first().waitFor({ state: "detached" });
await page.locator(selector).screenshot({ path });
await browser.close();
