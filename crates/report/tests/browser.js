// Reads reports in headless Chromium as a person would. `tests/areas/reports.rs` writes them into
// the working directory, says what happens in each, and runs this.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const ODD_HOST = "</script><b>";
/** The width of the timeline's rank axis, and the height of its time axis. */
const [LEFT, BOTTOM] = [62, 20];

const browser = await chromium.launch({
  executablePath: execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
  args: ["--disable-gpu", "--disable-quic"],
});

class Report {
  static async check(name, steps) {
    const url = pathToFileURL(`${name}.html`).href;
    const page = await browser.newPage({ viewport: { width: 1280, height: 900 }, offline: true });
    const faults = [];
    page.on("console", (message) => faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.stack));
    page.on("request", (request) => request.url() === url || faults.push(request.url()));
    try {
      await page.goto(url);
      await page.locator("#busiest > *").first().waitFor();
      await steps(Object.assign(new Report(), { page }), JSON.parse(readFileSync(`${name}.json`)));
    } finally {
      assert.deepEqual(faults, []);
    }
    await page.close();
  }

  /** Lets the page paint all that has changed. */
  async frame() {
    await this.page.evaluate(
      () => new Promise((done) => requestAnimationFrame(() => setTimeout(done))),
    );
    await this.page.locator("[aria-busy]").first().waitFor({ state: "detached" });
  }

  async text(selector) {
    await this.frame();
    return (await this.page.locator(selector).innerText()).replace(/\s+/g, " ").trim();
  }

  /** Puts the pointer on an element, at shares of its width and height. */
  async point(selector, across, down) {
    await this.frame();
    await this.page.locator(selector).evaluate((it) => it.scrollIntoView({ block: "center" }));
    const { x, y, width, height } = await this.page.locator(selector).boundingBox();
    const [left, bottom] = selector === "#timeline" ? [LEFT, BOTTOM] : [0, 0];
    await this.page.mouse.move(x + left + across * (width - left), y + down * (height - bottom));
  }

  async hover(selector, across, down) {
    await this.point(selector, across, down);
    return this.text("#tooltip");
  }

  async drag(selector, from, to) {
    await this.point(selector, from, 0.3);
    await this.page.mouse.down();
    await this.point(selector, to, 0.3);
    await this.page.mouse.up();
  }

  /** The mean load of each link that is listed. */
  async loads() {
    const items = (await this.text("#busiest")).matchAll(/(to_\w).*? ([\d.]+)%/g);
    return Object.fromEntries([...items].map(([, name, percent]) => [name, percent / 100]));
  }

  /** The colour of the timeline at a place, as the name of an activity. */
  async activityAt(across, down) {
    await this.frame();
    const look = (canvas, [across, down, left, bottom]) => {
      const [x, y] = [left + across * (canvas.width - left), down * (canvas.height - bottom)];
      const copy = new OffscreenCanvas(1, 1).getContext("2d");
      copy.drawImage(canvas, -Math.round(x), -Math.round(y));
      const [red, green, blue] = copy.getImageData(0, 0, 1, 1).data;
      const hex = `#${((red << 16) | (green << 8) | blue).toString(16).padStart(6, "0")}`;
      const names = ["computation", "communication", "waiting", "idle"];
      return names.find((name) => getComputedStyle(canvas).getPropertyValue(`--${name}`) === hex);
    };
    return this.page.locator("#timeline").evaluate(look, [across, down, LEFT, BOTTOM]);
  }
}

function assertNear(found, expected, tolerance) {
  assert.deepEqual(Object.keys(found).sort(), Object.keys(expected).sort());
  for (const [key, value] of Object.entries(expected)) {
    assert.ok(Math.abs(found[key] - value) <= tolerance, `${key} is ${found[key]}, not ${value}`);
  }
}

async function assertAgreesWith(report, summary) {
  const shown = async (selector) =>
    Number.parseFloat((await report.text(selector)).replaceAll(",", ""));
  const { simulated_seconds: seconds, ranks, time, balance, messages, links } = summary;
  assert.equal(await shown("#figure-time"), Number(seconds.toPrecision(3)));
  assert.equal(await shown("#figure-messages"), messages.count);
  const [found, expected] = [{}, {}];
  for (const key of ["computation", "communication", "waiting"]) {
    found[key] = (await shown(`#share-${key}`)) / 100;
    expected[key] = time[key] / ranks / seconds;
  }
  for (const key of ["imbalance", "efficiency"].filter((key) => balance[key] !== null)) {
    found[key] = (await shown(`#figure-${key}`)) / 100;
    expected[key] = balance[key];
  }
  assertNear(found, expected, 0.001);
  assertNear(
    await report.loads(),
    Object.fromEntries(links.map((it) => [it.name, it.mean_load])),
    0.001,
  );
}

await Report.check("relay", async (report, summary) => {
  const { page } = report;
  await assertAgreesWith(report, summary);
  assert.equal(await report.text("#figure-energy"), `${Math.round(summary.energy.hosts_joules)} J`);
  assert.equal(await page.locator("#failure:visible, #aggregated:visible").count(), 0);
  assert.match(await report.text("#calls tbody tr:first-child"), /^recv 2 4.5 s 6 s 40%$/);
  assert.match(await report.text("#path tbody tr:first-child"), /compute 3.5 s 70%$/);
  assert.equal(await report.hover("#matrix", 0.55, 0.2), "rank 0 → rank 1 1 message, 977 KiB");

  assert.ok(
    (await report.hover("#timeline", 0.2, 0.1)).startsWith(
      `Rank 0 on ${ODD_HOST} Computation for 2 s`,
    ),
  );
  assert.equal(await page.locator("#tooltip b").count(), 1);
  assert.ok((await report.text("#busiest")).includes(ODD_HOST));
  assert.equal(await page.locator("script").count(), 2);
  assert.match(
    await report.hover("#timeline", 0.45, 1 / 3),
    /^977 KiB from rank 0 to rank 1.* 500 ms/,
  );

  // From 3 to 4 s, of which the second message takes the second half.
  assert.equal(await report.activityAt(0.6, 0.95), "waiting");
  await report.drag("#overview", 0.6, 0.8);
  assert.match(await report.text("#slice-range"), /^3.00+ s to 4.00+ s/);
  assertNear(await report.loads(), { to_b: 0.25, to_c: 0.5 }, 0.005);
  assert.equal(await report.activityAt(0.6, 0.95), "communication");
  assert.match(
    await report.hover("#treemap", 0.1, 0.5),
    /^b 1 rank Computation (500|49\d|50\d) ms Communication/,
  );

  // Dragged by its inside to 1.75 to 2.75 s, and then by its end to 2.25 s.
  await report.drag("#overview", 0.7, 0.45);
  assertNear(await report.loads(), { to_a: 0.5, to_b: 0.5 }, 0.005);
  await report.drag("#overview", 0.552, 0.452);
  assert.match(await report.text("#slice-range"), /^1.75\d s to 2.25\d s/);

  await report.drag("#timeline", 0.6, 0.9);
  assertNear(await report.loads(), { to_a: 1, to_b: 1 }, 0);
  await page.keyboard.down("Control");
  await page.mouse.wheel(0, -100);
  await page.keyboard.up("Control");
  await page.getByText("(101 ms)").waitFor();

  await page.click("#zoom-reset");
  await page.click("#zoom-in");
  assert.match(await report.text("#slice-range"), /^1.25 s to 3.75 s/);
  await page.click("#theme");
  assert.equal(await report.activityAt(0.1, 0.95), "waiting");
});

await Report.check("long", async (report, summary) => {
  await assertAgreesWith(report, summary);
  assert.match(await report.text("#aggregated"), /history is aggregated.* the first 100 s/);
  assert.match(
    await report.hover("#timeline", 0.5, 0.7),
    /^Mean of rank 2 .* Waiting 100% typically in recv/,
  );
  await report.drag("#overview", 0.9, 0.95);
  assertNear(await report.loads(), { to_a: 0.5, to_c: 1 }, 0.001);
  await report.page.click("#aggregated button");
  assertNear(await report.loads(), { to_a: 1, to_b: 1 }, 0.001);
  assert.match(await report.hover("#timeline", 0.5, 0.7), /^Rank 2 on c Waiting for 101 s/);
});

await Report.check("stuck", async (report, summary) => {
  await assertAgreesWith(report, summary);
  assert.match(
    await report.text("#failure"),
    /did not finish .*deadlock.* Ranks 0, 1, 2 stood in MPI_Recv held_up.c:\d+/,
  );
  assert.match(
    await report.hover("#timeline", 0.8, 0.1),
    /Waiting for 2 s .* held_up.c:\d+ \(main\) MPI_Recv\(data, 1,/,
  );
});

await browser.close();
