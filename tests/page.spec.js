import {
  button,
  centreOf,
  dragBy,
  errors,
  handles,
  hashOf,
  heightOfColour,
  nextFrames,
  open,
  sceneOf,
  settled,
  swipe,
  tab,
  verdicts,
  writtenLink,
} from "./support/explorer.js";
import { expect, test } from "./support/fixtures.js";

const VERMILION = [213, 94, 0];

test("dragging the eigenvalue into forward Euler's disc changes the verdict, the curve and the link", async ({
  page,
  context,
}) => {
  await open(page);
  await expect(verdicts(page)).toContainText(
    "Forward Euler grows 7.2% a step; the real motion shrinks 4.9%. Stable for h ≤ 0.2.",
  );
  expect(await heightOfColour(page, ".time", VERMILION)).toBeGreaterThan(0.5);

  await dragBy(page, handles(page).first(), -30, 0);
  await expect(verdicts(page)).toContainText(/Forward Euler shrinks \d+% a step/);
  await settled(page);
  expect(await heightOfColour(page, ".time", VERMILION)).toBeLessThan(0.05);
  expect(await hashOf(page), "the link waits for the end of the gesture").toBe("");

  await page.mouse.up();
  const link = await writtenLink(page);
  const { b, c } = Object.fromEntries(new URLSearchParams(link));
  // Forward Euler's gain is |1 + λh|, whose square is 1 − bh + ch².
  const shrinkage = 100 * (1 - Math.sqrt(1 - b * 0.5 + c * 0.25));
  await expect(verdicts(page)).toContainText(
    `Forward Euler shrinks ${Number(shrinkage.toPrecision(2))}% a step`,
  );

  const again = await context.newPage();
  await open(again, link);
  await settled(page);
  expect(await sceneOf(again)).toBe(link);
  expect(await verdicts(again).textContent()).toBe(await verdicts(page).textContent());
  expect(await centreOf(handles(again).first())).toEqual(await centreOf(handles(page).first()));
});

test("the first screen fits, is moving, and comes to rest", async ({ page }) => {
  await open(page);
  expect(
    await page.evaluate(() => [
      document.documentElement.scrollWidth,
      document.documentElement.scrollHeight,
    ]),
  ).toEqual([1280, 720]);
  const motion = page.getByRole("img", { name: /^The motion/ });
  const before = await motion.getAttribute("aria-label");
  await expect(motion).not.toHaveAttribute("aria-label", before);
  await page.getByLabel("Playback speed").selectOption("4");
  await expect(button(page, "Play")).toBeVisible({ timeout: 30_000 });
  await expect(motion).toHaveAttribute("aria-label", /at t = 30/);
});

test("the playhead steps and scrubs, and reduced motion starts paused", async ({ page }) => {
  await page.emulateMedia({ reducedMotion: "reduce" });
  await open(page);
  await expect(button(page, "Play")).toBeVisible();
  await page.getByRole("slider", { name: "Time" }).fill("0");
  await button(page, "One step forward").click();
  await button(page, "One step forward").click();
  // Two Euler steps from rest: θ = 0.8 − h²·sin 0.8.
  await expect(page.getByRole("img", { name: /^The motion/ })).toHaveAttribute(
    "aria-label",
    /at t = 1,.*Forward Euler: 0\.621\./,
  );
});

test("every verdict stays in sight during a drag that lengthens them", async ({ page }) => {
  await page.setViewportSize({ width: 1280, height: 720 });
  await open(page);
  await dragBy(page, handles(page).first(), -72, -32);
  await expect(verdicts(page)).toContainText("too short");
  await expect(page.locator(".verdict").last()).toBeInViewport({ ratio: 0.9 });
});

test("after a drag, a press on the slider's track begins one gesture, and Undo clears the note", async ({
  page,
}) => {
  await open(page);
  await dragBy(page, handles(page).first(), -20, 5);
  await page.mouse.up();
  const dragged = await sceneOf(page);
  await dragBy(page, page.getByRole("slider", { name: "Step size" }), -40, 0);
  await page.mouse.up();
  expect(await sceneOf(page)).not.toBe(dragged);
  await button(page, "Undo").click();
  expect(await sceneOf(page)).toBe(dragged);
  await nextFrames(page);
  expect(await page.locator(".saying .change").textContent()).toBe("");
});

test("keys move a handle, type it, and undo", async ({ page }) => {
  await open(page);
  await handles(page).first().focus();
  for (let press = 0; press < 3; press++) await page.keyboard.press("ArrowLeft");
  await expect(verdicts(page)).toContainText("Forward Euler shrinks");
  await expect(page.getByRole("status")).toContainText("Forward Euler shrinks");
  await page.keyboard.press("Enter");
  await page.keyboard.type("-1 ± 2i");
  await page.keyboard.press("Enter");
  await expect.poll(() => hashOf(page)).toBe("v=1&problem=pendulum&b=2&c=5");
  await expect(handles(page).first()).toBeFocused();
  for (let press = 0; press < 4; press++) await page.keyboard.press("Control+z");
  await expect.poll(() => hashOf(page)).toBe("v=1&problem=pendulum");
  await button(page, "Redo").click();
  await expect.poll(() => hashOf(page)).toContain("b=");
});

test("the slider moves h, and a band's edge sets it", async ({ page }) => {
  await open(page);
  await page.getByRole("slider", { name: "Step size" }).press("ArrowLeft");
  await expect.poll(() => hashOf(page)).toContain("h=0.49");
  await page.getByRole("button", { name: /edge of stability for Forward Euler/ }).click();
  await expect.poll(() => hashOf(page)).toContain("h=0.2");
  await expect(verdicts(page)).toContainText("Marginal");
});

test("the plane pans, zooms, reads out and fits", async ({ page }) => {
  await open(page);
  const start = await centreOf(handles(page).first());
  await page.mouse.move(100, 400);
  await expect(page.locator(".readout")).toContainText("True gain");
  await page.mouse.down();
  await page.mouse.move(160, 380);
  await page.mouse.up();
  await expect
    .poll(async () => Math.round((await centreOf(handles(page).first())).x - start.x))
    .toBe(60);
  await page.mouse.wheel(0, -2000);
  await page.mouse.wheel(0, -2000);
  await page.mouse.wheel(0, -2000);
  await expect(handles(page).first()).toHaveAttribute("aria-label", /out of view/);
  await button(page, "Fit the view").click();
  await expect.poll(() => hashOf(page)).toBe("v=1&problem=pendulum");
});

test("the bob, the parameters and the equilibrium change the problem", async ({ page }) => {
  await open(page);
  await dragBy(page, page.getByRole("button", { name: /^Start/ }), 20, -40);
  await page.mouse.up();
  expect(Number(/x0=([\d.]+)/.exec(await writtenLink(page))[1])).toBeGreaterThan(1.5);
  await button(page, "Settings").click();
  await page.getByRole("slider", { name: "Damping, b" }).fill("0.5");
  await page.getByLabel("Taken at").selectOption("upright");
  await expect(page.locator(".panel")).toContainText("0.78078, −1.2808");
  await expect(verdicts(page)).toContainText("True growth");
});

test("each view can be chosen, and draws", async ({ page }) => {
  // The convergence study gets a few milliseconds of each frame, so it takes long when frames are
  // slow.
  test.slow();
  await open(page, "rtol=1e-4&span=5");
  const described = {
    Phase: "θ′ against θ",
    Energy: "energy",
    Error: "error",
    Roots: "roots",
    Frequency: "gain",
    Convergence: "against the work",
    Steps: "size of each step",
    "One step": "One step",
  };
  for (const [name, words] of Object.entries(described)) {
    await tab(page, name).click();
    await settled(page);
    await expect(page.locator("#view [role=img]")).toHaveAttribute("aria-label", new RegExp(words));
  }
});

test("a bad link gets a message over a working page, and stays in the address bar", async ({
  page,
}) => {
  await open(page, "problem=spring&h=banana&method=rk4,<img src=x>");
  await expect(errors(page)).toContainText("“h”: “banana” is not a number");
  await expect(verdicts(page)).toContainText("RK4 shrinks");
  expect(await hashOf(page)).toContain("h=banana");
  await page.evaluate(() => (location.hash = "problem=scalar"));
  await expect(errors(page)).toHaveCount(0);
  await expect(handles(page)).toHaveCount(1);
});

test("a bad number gets a message, and stays in its field", async ({ page }) => {
  await open(page);
  const field = page.getByRole("textbox", { name: "Value of h" });
  for (const [text, words] of [
    ["-1", "positive"],
    ["1e999999999", "too large"],
    ["1e-9", "10⁷"],
  ]) {
    await field.fill(text);
    await field.press("Enter");
    await expect(errors(page)).toContainText(words);
    await expect(field).toHaveValue(text);
  }
  await field.fill("0,25");
  await field.press("Enter");
  await expect(errors(page)).toHaveCount(0);
  await expect.poll(() => hashOf(page)).toContain("h=0.25");
});

test("the theme follows the system, and projector mode enlarges", async ({ page }) => {
  await open(page);
  const look = () =>
    verdicts(page).evaluate((element) => [
      getComputedStyle(element).color,
      getComputedStyle(element).fontSize,
    ]);
  expect(await look()).toEqual(["rgb(27, 31, 39)", "14px"]);
  await page.emulateMedia({ colorScheme: "dark" });
  await button(page, "Projector mode").click();
  await expect.poll(look).toEqual(["rgb(233, 236, 242)", "18px"]);
  await expect.poll(() => heightOfColour(page, ".plane", [86, 180, 233])).toBeGreaterThan(0.1);
  await button(page, "Full screen").click();
  await expect
    .poll(() => page.evaluate(() => document.fullscreenElement?.localName))
    .toBe("stability-explorer");
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true });

  test("the plane and the pendulums show together, and fingers drag and pinch", async ({
    page,
  }) => {
    await open(page);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
    for (const part of [".plane", ".motion", ".step"])
      await expect(page.locator(part)).toBeInViewport({ ratio: 1 });
    expect((await handles(page).first().boundingBox()).width).toBeGreaterThanOrEqual(44);
    const from = await centreOf(handles(page).first());
    await swipe(page, [from], [{ x: from.x - 30, y: from.y }]);
    await expect(verdicts(page)).toContainText("Forward Euler shrinks");
    await swipe(
      page,
      [
        { x: 60, y: 300 },
        { x: 100, y: 300 },
      ],
      [
        { x: 40, y: 300 },
        { x: 120, y: 300 },
      ],
    );
    const [left, right] = /plane=([^&]*)/.exec(await writtenLink(page))[1].split(",");
    expect(right - left).toBeLessThan(5);
  });
});
