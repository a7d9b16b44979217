import { readFileSync } from "node:fs";
import { freshBindings } from "../web/build/bindings.js";
import { rehearse } from "../web/build/starter/rehearsal.js";
import { button, dragBy, errors, handles, sceneOf, settled, verdicts } from "./support/explorer.js";
import { expect, test } from "./support/fixtures.js";

const WHOLE = "**/stability-explorer.wasm";
const notice = (page) => page.getByText("Loading the rest");

/** Opens the page as on a slow connection. Gives a way to answer the request for the whole module. */
async function openWithStarter(page) {
  await page.route("**/starter.wasm", (route) => setTimeout(() => route.continue(), 500));
  const requests = [];
  await page.route(WHOLE, (route) => requests.push(route));
  await page.goto("./", { waitUntil: "commit" });
  await settled(page);
  return async (answer = "continue") => {
    await expect.poll(() => requests.length).toBe(1);
    await requests.pop()[answer]();
  };
}

test("on visits that the build has not seen, the starter agrees with the whole module or traps", async () => {
  const load = (name) => freshBindings(readFileSync(new URL(`../dist/${name}`, import.meta.url)));
  const [whole, starter] = [await load("stability-explorer.wasm"), await load("starter.wasm")];
  const seeds = Array.from({ length: 30 }, (_, index) => 10_000 + index);
  let traps = 0;
  for (const seed of seeds) {
    const [expected, shown] = [[], []];
    rehearse(whole.bindings, seed, (...values) => expected.push(JSON.stringify(values)));
    try {
      rehearse(starter.bindings, seed, (...values) => shown.push(JSON.stringify(values)));
      expect(shown.length).toBe(expected.length);
    } catch (error) {
      if (!(error instanceof WebAssembly.RuntimeError)) throw error;
      traps++;
      starter.bindings.__wbg_reset_state();
    }
    const first = shown.findIndex((own, index) => own !== expected[index]);
    expect(shown[first], `visit ${seed}`).toBe(expected[first]);
  }
  expect(traps).toBeLessThan(seeds.length / 2);
});

for (const [width, height] of [
  [1280, 720],
  [390, 844],
]) {
  test(`at ${width} px a handle can be dragged before the whole module has come, and undone after`, async ({
    page,
  }) => {
    await page.setViewportSize({ width, height });
    const deliver = await openWithStarter(page);
    const [opening, sentence] = [await sceneOf(page), await verdicts(page).innerText()];
    await dragBy(page, handles(page).first(), -20, 5);
    await page.mouse.up();
    await settled(page);
    await expect(verdicts(page)).not.toHaveText(sentence, { useInnerText: true });
    await expect(notice(page)).toHaveCount(0);
    const dragged = await sceneOf(page);
    await button(page, "Settings").click();
    await expect(notice(page)).toBeVisible();
    await deliver();
    await expect(page.locator(".panel")).toBeVisible();
    await expect(notice(page)).toHaveCount(0);
    expect(await sceneOf(page)).toBe(dragged);
    await button(page, "Undo").click();
    expect(await sceneOf(page)).toBe(opening);
    await expect(errors(page)).toHaveCount(0);
  });
}

for (const [link, equation] of [
  ["", "sin"],
  ["problem=heat", "points"],
]) {
  test(`controls laid out before the starter has come stay unseen, and then suit "${link}"`, async ({
    page,
  }) => {
    const requests = [];
    await page.route("**/starter.wasm", (route) => requests.push(route));
    await page.goto("./", { waitUntil: "commit" });
    await expect(verdicts(page)).toBeAttached();
    await expect(verdicts(page)).toBeHidden();
    await expect(page.locator("[data-opening-scene]")).toBeVisible();
    await page.evaluate((hash) => (location.hash = hash), link);
    await requests.pop().continue();
    await settled(page);
    await expect(page.locator("[data-opening-scene]")).toBeHidden();
    await expect(page.locator(".frame")).toHaveCount(1);
    await expect(page.locator(".equation math")).toContainText(equation);
  });
}

test.describe("when a download fails", () => {
  test.use({ expectedErrors: /Failed to load resource/ });

  test("the whole module can be asked for again, and what was asked for meanwhile is then done", async ({
    page,
  }) => {
    const deliver = await openWithStarter(page);
    await button(page, "Remove RK4").click();
    await page.getByRole("combobox", { name: "Problem" }).selectOption("heat");
    await deliver("abort");
    await expect(errors(page)).toContainText("could not load");
    await button(page, "Try again").click();
    await deliver();
    await expect.poll(() => sceneOf(page)).toContain("problem=heat");
    await button(page, "Undo").click();
    expect(await sceneOf(page)).toContain("method=forward-euler,backward-euler");
    await expect(errors(page)).toHaveCount(0);
  });

  test("the page opens without the starter", async ({ page }) => {
    await page.route("**/starter.wasm", (route) => route.abort());
    await page.goto("./");
    await settled(page);
    await expect(handles(page)).toHaveCount(2);
  });
});
