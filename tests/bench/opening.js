// The first seconds of the page on a slow phone, and its longest task on heavy scenes.

import { once } from "node:events";
import { readFileSync, readdirSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { chromium } from "@playwright/test";
import { DIST } from "../../web/build/paths.js";
import { launchOptions } from "../support/browser.js";
import { milliseconds, printTable, quantile } from "./report.js";

const SLOW_4G = {
  offline: false,
  latency: 150,
  downloadThroughput: 1.6e6 / 8,
  uploadThroughput: 7.5e5 / 8,
};
const TYPES = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};
const ROUNDS = 3;

/** Seeded entries of about 1/`size`, with `diagonal` more on the diagonal. */
function square(size, diagonal, places) {
  const entry = (i, j) =>
    (Math.abs(Math.sin(1 + i + j * j * (i + 1))) / size + (i === j ? diagonal : 0)).toFixed(places);
  const indices = [...Array(size).keys()];
  return `[${indices.map((i) => indices.map((j) => entry(i, j)).join(" ")).join(";")}]`;
}

const MATRIX = `matrix=${encodeURIComponent(square(200, -1, 4))}`;
const HEAVY = [
  ["The opening scene", ""],
  ["Heat on 200 points", "problem=heat&n=200"],
  ["pade(12,12) with rkc1(50)", "method=pade(12,12),rkc1(50)"],
  [
    "A full 64-stage tableau",
    `method=${encodeURIComponent(`A=${square(64, 0.03, 15)};b=[${"1/64 ".repeat(64)}]`)}`,
  ],
  [
    "A general linear method, 16 stages and 16 values",
    `method=${encodeURIComponent([..."AUBV"].map((name) => `${name}=${square(16, 0.03, 12)}`).join(";"))}`,
  ],
  ["Heat on 200 points, with the roots of BDF6", "problem=heat&n=200&method=bdf-6&main=roots"],
  ["A full 200×200 matrix", MATRIX],
  ["The same with Gauss 4 and BDF5", `${MATRIX}&method=gauss-4,bdf-5`],
];

/** Serves dist/ gzipped, as a web host would. */
async function serveGzipped() {
  const files = new Map(
    readdirSync(DIST).map((name) => [name, gzipSync(readFileSync(join(DIST, name)))]),
  );
  const site = {};
  site.server = createServer((request, response) => {
    const name = request.url.slice(1) || "index.html";
    const body = files.get(name);
    if (!body) return response.writeHead(404).end();
    response
      .writeHead(200, { "Content-Type": TYPES[extname(name)], "Content-Encoding": "gzip" })
      .end(body);
  });
  await once(site.server.listen(0, "127.0.0.1"), "listening");
  return Object.assign(site, { url: `http://127.0.0.1:${site.server.address().port}/` });
}

async function openSlowly(browser, site) {
  const page = await browser.newPage({ viewport: { width: 390, height: 844 } });
  const tools = await page.context().newCDPSession(page);
  await tools.send("Network.enable");
  await tools.send("Network.emulateNetworkConditions", SLOW_4G);
  await tools.send("Emulation.setCPUThrottlingRate", { rate: 4 });
  await page.goto(site.url, { waitUntil: "commit" });
  const ready = await page.waitForFunction(
    () =>
      document.querySelector("stability-explorer")?.shadowRoot?.querySelector(".handle") &&
      performance.now(),
    undefined,
    { polling: 20 },
  );
  const picture = await page.evaluate(
    () => performance.getEntriesByName("first-contentful-paint")[0].startTime,
  );
  // A download that is still under way has no entry.
  const sent = await page.evaluate(() =>
    performance.getEntries().reduce((sum, entry) => sum + (entry.encodedBodySize ?? 0), 0),
  );
  const result = { picture, ready: await ready.jsonValue(), sent };
  await page.close();
  return result;
}

/** Zero if none reaches 50 ms, the least that the browser reports. */
async function longestTask(browser, site, scene) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  await page.addInitScript(() => {
    window.tasks = [0];
    new PerformanceObserver((list) =>
      window.tasks.push(...list.getEntries().map((task) => task.duration)),
    ).observe({ type: "longtask" });
  });
  await page.goto(`${site.url}#${scene}`);
  await page.locator("[part=verdict]").first().waitFor();
  await page.waitForTimeout(500);
  await page.locator(".progress").waitFor({ state: "detached", timeout: 120_000 });
  const longest = await page.evaluate(() => Math.max(...window.tasks));
  await page.close();
  return longest;
}

async function rounds(measure) {
  const results = [];
  for (let round = 0; round < ROUNDS; round++) results.push(await measure());
  return results;
}

export async function benchOpening() {
  const [site, browser] = await Promise.all([serveGzipped(), chromium.launch(launchOptions)]);
  const openings = await rounds(() => openSlowly(browser, site));
  const median = (key) =>
    quantile(
      openings.map((opening) => opening[key]),
      0.5,
    );
  printTable(
    ["Slow 4G, CPU throttled 4×", "Median"],
    [
      ["First picture", milliseconds(median("picture"))],
      ["Until a handle can be dragged", milliseconds(median("ready"))],
      ["Download to that point, gzipped", `${(median("sent") / 1000).toFixed(0)} kB`],
    ],
  );
  const rows = [];
  for (const [name, scene] of HEAVY) {
    const longest = quantile(await rounds(() => longestTask(browser, site, scene)), 0.5);
    rows.push([name, longest ? milliseconds(longest) : "under 50 ms"]);
  }
  printTable(["Opening", "Longest task"], rows);
  await browser.close();
  site.server.close();
}
